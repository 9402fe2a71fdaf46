"""The leaves of the tree: literals, escapes, classes and anchors."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

import cython

from thompson.syntax import tree
from thompson.syntax.casefold import folded
from thompson.syntax.charset import CATEGORIES, LAST_CODE, CharSet, complement
from thompson.syntax.flags import ASCII, IGNORECASE, UNICODE
from thompson.syntax.properties import read_property
from thompson.syntax.reader import CONTROL, DIGITS, OCTAL, Reader
from thompson.syntax.tree import Anchor, Chars, Node

_ASCII_CLASSES: dict[str, tuple[tuple[int, int], ...]] = {
    "d": ((48, 57),),
    "s": ((9, 13), (32, 32)),
    "w": ((48, 57), (65, 90), (95, 95), (97, 122)),
}
_ASCII_CLASSES |= {name.upper(): complement(ranges) for name, ranges in _ASCII_CLASSES.items()}
_HEX_WIDTHS = {"x": 2, "u": 4, "U": 8}
_SET_OPERATORS = {
    "-": "difference",
    "&": "intersection",
    "~": "symmetric difference",
    "|": "union",
}
_SET_FLAGS = cython.declare(cython.int, IGNORECASE | UNICODE | ASCII)
_USUAL_FLAGS = cython.declare(cython.int, UNICODE)
_MOST_KEPT = 4096  # shared leaves, of about 250 bytes each

ANYTHING = Chars(CharSet(negated=True), "(?s:.)")
DOT = Chars(CharSet([(10, 10)], negated=True), ".")
TEXT_START = Anchor(tree.NOT_BEHIND, ANYTHING.chars, "^")
LINE_START = Anchor(tree.NOT_BEHIND, DOT.chars, "(?m:^)")
TEXT_END = Anchor(tree.NOT_AHEAD, ANYTHING.chars, "\\Z")
LINE_END = Anchor(tree.NOT_AHEAD, DOT.chars, "(?m:$)")
LAST_LINE_END = Anchor(tree.LAST_LINE_END, DOT.chars, "$")

# Leaves are immutable and recur from pattern to pattern, so they are shared.
_kept = cython.declare(dict[object, Node], {})


def _keep(key: object, node: Node) -> Node:
    if len(_kept) >= _MOST_KEPT:
        _kept.clear()
    _kept[key] = node
    return node


def _charset(
    ranges: list[tuple[int, int]],
    classes: Iterable[str],
    negated: bool,
    flags: int,
    exact: Iterable[tuple[int, int]] = (),
) -> CharSet:
    if flags & IGNORECASE:
        ranges = folded(ranges, bool(flags & UNICODE))
    ranges += exact
    categories = 0
    for name in classes:
        if flags & UNICODE:
            categories |= CATEGORIES[name]
        else:
            ranges += _ASCII_CLASSES[name]
    return CharSet(ranges, categories, negated)


def literal(code: cython.int, flags: cython.int) -> Node:
    key: cython.int = code << 9 | flags & _SET_FLAGS
    node: Node | None = _kept.get(key)
    if node is not None:
        return node
    char: str = chr(code)
    label = "\\" + char if char in "\\.^$*+?{}[]|()" else char
    if not char.isprintable():
        label = ascii(char)[1:-1]
    return _keep(key, Chars(_charset([(code, code)], "", False, flags), label))


def named_class(name: str, flags: int) -> Node:
    r"""`\d`, `\w` and their like; `b` and `B` give the word boundaries."""
    key = (name, flags & UNICODE)
    node: Node | None = _kept.get(key)
    if node is not None:
        return node
    if name in "bB":
        test = tree.BOUNDARY if name == "b" else tree.NOT_BOUNDARY
        return _keep(key, Anchor(test, _charset([], "w", False, flags), "\\" + name))
    return _keep(key, Chars(_charset([], name, False, flags), "\\" + name))


def property_class(reader: Reader, start: int, flags: int) -> Node:
    r"""`\p{L}` and its like, whose first two characters have been read."""
    ranges = read_property(reader, start, flags, False)
    label = reader.text[start : reader.at]
    key = (label, flags & _SET_FLAGS)
    return _kept.get(key) or _keep(key, Chars(CharSet(ranges), label))


def escaped_code(reader: Reader, letter: str, start: int) -> int:
    """The character that an escape stands for; its backslash and `letter` have been read."""
    if letter in CONTROL:
        return CONTROL[letter]
    if letter == "x" or (reader.is_text and letter in "uU"):
        digits = reader.run("0123456789abcdefABCDEF", _HEX_WIDTHS[letter])
        if len(digits) < _HEX_WIDTHS[letter]:
            raise reader.error(f"incomplete escape \\{letter}{digits}", start)
        if int(digits, 16) > LAST_CODE:
            raise reader.error(f"bad escape \\{letter}{digits}", start)
        return int(digits, 16)
    if letter == "N" and reader.is_text:
        return _named_code(reader, start)
    if letter in OCTAL:
        return reader.octal(letter + reader.run(OCTAL, 2), start)
    if letter in DIGITS or (letter.isascii() and letter.isalpha()):
        raise reader.error(f"bad escape \\{letter}", start)
    return ord(letter)


def _named_code(reader: Reader, start: int) -> int:
    if not reader.take("{"):
        raise reader.error("missing {", reader.at)
    name = reader.name("}", "character name")
    try:
        return ord(unicodedata.lookup(name))
    except (KeyError, TypeError, ValueError):  # also the name of a sequence of characters
        raise reader.error(f"undefined character name {name!r}", start) from None


def _member(reader: Reader, token: str, flags: int, properties: list[tuple[int, int]]) -> int:
    r"""The code of one member of a class, or -1 for `\d` and its like."""
    if len(token) == 1:
        return ord(token)
    if token[1] in "pP":
        properties += read_property(reader, reader.at - 2, flags, True)
        return -1
    return -1 if token[1] in CATEGORIES else escaped_code(reader, token[1], reader.at - 2)


def bracketed(reader: Reader, flags: cython.int) -> Node:
    """A class whose `[` has been read."""
    start = reader.at - 1
    # Only classes that end at their first "]" are kept, so the text up to there identifies one.
    stop: cython.Py_ssize_t = reader.text.find("]", start) + 1
    key: object = reader.text[start:stop]
    if flags & _SET_FLAGS != _USUAL_FLAGS or not reader.is_text:
        key = (key, flags & _SET_FLAGS, reader.is_text)
    node: Node | None = _kept.get(key)
    if node is not None:
        reader.at = stop
        return node
    chars, plain = _read_class(reader, flags)
    node = Chars(chars, reader.text[start : reader.at])
    return _keep(key, node) if plain and reader.at == stop else node


def _read_class(reader: Reader, flags: int) -> tuple[CharSet, bool]:
    """The set, and whether it was read without a warning."""
    start = reader.at - 1
    doubts = []
    if reader.text.startswith("[", reader.at):
        doubts.append(("Possible nested set", reader.at))
    negated = reader.take("^")
    first_member = reader.at
    ranges: list[tuple[int, int]] = []
    properties: list[tuple[int, int]] = []  # folded already
    classes: set[str] = set()
    try:
        while True:
            position = reader.at
            token = reader.token()
            if not token:
                raise reader.error("unterminated character set", start)
            if position > first_member:
                if token == "]":
                    break
                if token in _SET_OPERATORS and reader.text.startswith(token, reader.at):
                    doubts.append((f"Possible set {_SET_OPERATORS[token]}", position))
            first = last = _member(reader, token, flags, properties)
            if not reader.text.startswith("-]", reader.at) and reader.take("-"):
                other = reader.token()
                if not other:
                    raise reader.error("unterminated character set", start)
                if other == "-":
                    doubts.append(("Possible set difference", reader.at - 2))
                last = _member(reader, other, flags, properties)
                if not 0 <= first <= last:
                    shown = f"{token}-{other}"
                    raise reader.error(f"bad character range {shown}", reader.at - len(shown))
            if first >= 0:
                ranges.append((first, last))
            elif token[1] in CATEGORIES:
                classes.add(token[1])
    finally:
        for message, place in doubts:
            reader.warn(message, place, FutureWarning)
    return _charset(ranges, classes, negated, flags, properties), not doubts
