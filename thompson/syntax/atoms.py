"""The leaves of the tree, but for classes in brackets: literals, escapes and anchors."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint

from thompson.syntax import tree
from thompson.syntax.casefold import fold_of, folded
from thompson.syntax.charset import CATEGORIES, CharSet, Ranges, complement
from thompson.syntax.flags import FULLCASE, IGNORECASE, REGEX, UNICODE, WHOLLY_UNICODE
from thompson.syntax.properties import members, names_a_case
from thompson.syntax.reader import Reader
from thompson.syntax.tree import Alternation, Anchor, Atomic, Chars, Group, Node, Sequence

ASCII_CLASSES: dict[str, Ranges] = {
    "d": ((48, 57),),
    "s": ((9, 13), (32, 32)),
    "w": ((48, 57), (65, 90), (95, 95), (97, 122)),
}
ASCII_CLASSES |= {name.upper(): complement(ranges) for name, ranges in ASCII_CLASSES.items()}
PROPERTIES_OF_CLASSES = {"d": "gc=Nd", "h": "Blank=Y", "s": "Space=Y", "w": "Word=Y"}  # in `regex`
SET_FLAGS = IGNORECASE | UNICODE | REGEX | WHOLLY_UNICODE  # all that a set's members depend on
_LITERAL_FLAGS = cython.declare(cython.int, SET_FLAGS | FULLCASE)
_IGNORECASE = cython.declare(cython.int, IGNORECASE)
_CODE_BITS = cython.declare(cython.int, 21)
_MOST_KEPT = 4096  # shared leaves, of about 250 bytes each
_NEWLINES = [(10, 13)]
_WIDE_NEWLINES = [(0x85, 0x85), (0x2028, 0x2029)]

ANYTHING = Chars(CharSet(negated=True), "(?s:.)")
DOT = Chars(CharSet([(10, 10)], negated=True), ".")
TEXT_START = Anchor(tree.NOT_BEHIND, ANYTHING.chars, "^")
LINE_START = Anchor(tree.NOT_BEHIND, DOT.chars, "(?m:^)")
TEXT_END = Anchor(tree.NOT_AHEAD, ANYTHING.chars, "\\Z")
LINE_END = Anchor(tree.NOT_AHEAD, DOT.chars, "(?m:$)")
LAST_LINE_END = Anchor(tree.LAST_LINE_END, DOT.chars, "$")
NEVER = Anchor(tree.AHEAD, CharSet(), "(?!)")
# To the engines these two are empty. api/regex/forms.py gives them their meaning.
KEEP = Sequence(())  # \K
SEARCH_START = Sequence(())  # \G

# Leaves are immutable and recur from pattern to pattern, so they are shared.
_kept = cython.declare(dict[object, Node], {})


def is_anchored(node: Node) -> bool:
    """Whether it is plain to see that every match starts at the start of the text."""
    while isinstance(node, (Sequence, Group, Atomic)) and node.children:
        node = node.children[0]
    return node is TEXT_START


def kept(key: object) -> Node | None:
    node: Node | None = _kept.get(key)
    return node


def keep(key: object, node: Node) -> Node:
    if len(_kept) >= _MOST_KEPT:
        _kept.clear()
    _kept[key] = node
    return node


def literal(code: cython.int, flags: cython.int) -> Node:
    key: cython.longlong = flags & _LITERAL_FLAGS if flags & _IGNORECASE else 0
    key = key << _CODE_BITS | code
    node: Node | None = _kept.get(key)
    if node is not None:
        return node
    char: str = chr(code)
    label = "\\" + char if char in "\\.^$*+?{}[]|()" else char
    if not char.isprintable():
        label = ascii(char)[1:-1]
    return keep(key, Chars(CharSet(folded([(code, code)], fold_of(flags))), label))


def named_class(name: str, flags: int) -> Node:
    r"""`\d`, `\w` and their like; `b` and `B` give the word boundaries."""
    flags = for_escape(name, flags) & (UNICODE | REGEX)
    key = (name, flags)
    node: Node | None = _kept.get(key)
    if node is not None:
        return node
    if name in "bB":
        test = tree.BOUNDARY if name == "b" else tree.NOT_BOUNDARY
        return keep(key, Anchor(test, _word_characters(flags), "\\" + name))
    if flags & REGEX:
        property = PROPERTIES_OF_CLASSES[name.lower()]
        chars = CharSet(members(property, name.islower(), flags, False, "table") or ())
    else:
        chars = CharSet((), CATEGORIES[name]) if flags & UNICODE else CharSet(ASCII_CLASSES[name])
    return keep(key, Chars(chars, "\\" + name))


def for_escape(name: str, flags: int) -> int:
    r"""In `regex`, `\h`, `\m`, `\M` and POSIX classes ignore a group's own `a` or `u`."""
    if name not in ("h", "m", "posix"):
        return flags
    return flags | UNICODE if flags & WHOLLY_UNICODE else flags & ~UNICODE


@cython.cfunc
def _word_characters(flags: int) -> CharSet:
    chars: CharSet = cython.cast(Chars, named_class("w", flags)).chars
    return chars


def word_edge(is_start: bint, flags: int) -> Node:
    r"""`\m` or `\M`."""
    word = _word_characters(for_escape("m", flags))
    behind = Anchor(
        tree.NOT_BEHIND if is_start else tree.BEHIND, word, "\\m" if is_start else "\\M"
    )
    return Sequence((behind, Anchor(tree.AHEAD if is_start else tree.NOT_AHEAD, word, "")))


def inside_word_or_empty(flags: int) -> Node:
    r"""A `\B` that holds in an empty text, on a Python whose own does not."""
    return Alternation((named_class("B", flags), Sequence((TEXT_START, TEXT_END))))


def line_break(is_text: bint) -> Node:
    r"""`\R`."""
    one = Chars(CharSet(_NEWLINES + _WIDE_NEWLINES if is_text else _NEWLINES), "\\R")
    return Atomic(Alternation((Sequence((literal(13, 0), literal(10, 0))), one)))


def property_name(reader: Reader, start: Py_ssize_t) -> tuple[str, bool] | None:
    r"""After a `\p` or `\P`: the name, and whether it is wanted. None if the letter is plain."""
    after = reader.at
    letter = reader.text[start + 1]
    if letter in reader.dialect.plain_if_incomplete:
        has_braces = reader.take("{")
        name = reader.property_name() if has_braces else reader.run("CLMNPSZ", 1)
        if not (reader.take("}") if has_braces else name):
            reader.at = after
            return None
    else:
        name = reader.name("}", "property name") if reader.take("{") else reader.run("CLMNPSZ", 1)
        if not name:
            raise reader.error(f"bad escape \\{letter}", start)
    wanted = (letter == "p") != name.startswith("^")
    return name.removeprefix("^"), wanted


def property_members(
    reader: Reader, start: int, named: tuple[str, bool], flags: int, among_others: bool
) -> Ranges:
    name, wanted = named
    is_ascii_case = flags & REGEX and flags & IGNORECASE and not flags & UNICODE
    if is_ascii_case and not among_others and names_a_case(name):
        message = (  # `regex` has three answers to that, by where in the pattern it stands
            f"ignoring the case of the property {name!r} is not supported in bytes or under ASCII"
        )
        raise reader.unsupported(message, start)
    ranges = members(name, wanted, flags & SET_FLAGS, among_others, reader.dialect.properties)
    if ranges is None:
        raise reader.error(f"unknown property {name!r}", start)
    return ranges


def property_class(reader: Reader, start: int, flags: int) -> Node:
    r"""`\p{L}` and its like, whose first two characters have been read."""
    named = property_name(reader, start)
    if named is None:
        return literal(ord(reader.text[start + 1]), flags)
    label = reader.text[start : reader.at]
    key = (label, flags & SET_FLAGS, reader.dialect.properties)
    return _kept.get(key) or keep(
        key, Chars(CharSet(property_members(reader, start, named, flags, False)), label)
    )
