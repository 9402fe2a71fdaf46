"""A class in brackets. It is read into terms, and those are then worked out to one set."""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, bint, cfunc

from thompson.syntax import atoms, full_case
from thompson.syntax import flags as flag
from thompson.syntax.atoms import keep, kept
from thompson.syntax.casefold import fold_of, folded
from thompson.syntax.charset import CATEGORIES, CharSet, Ranges, complement, intersection, merged
from thompson.syntax.dialects import RE
from thompson.syntax.reader import Reader
from thompson.syntax.tree import Chars, Node

MOST_NESTED_SETS = 50  # the reading recurses
_SET_FLAGS = cython.declare(cython.int, atoms.SET_FLAGS | flag.FULLCASE)
_FOLDS_FULLY = cython.declare(cython.int, flag.FOLDS_FULLY)
_USUAL_FLAGS = cython.declare(cython.int, flag.UNICODE)
_NO_CHARACTER = -1
_UNION = "||"
_OPERATIONS = {"-": "difference", "&": "intersection", "~": "symmetric difference", "|": "union"}
_NARROWER_IN_POSIX = ("ALNUM", "DIGIT", "PUNCT", "XDIGIT")
_POSIX_NAMES = "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit"


@cython.final
@cython.cclass
class _Term:
    """An `operator` on `parts`, or a property. A union also has characters and `re`'s classes."""

    operator: str
    parts: list[_Term]
    ranges: list[tuple[int, int]]
    classes: str
    property: Any  # its name, position and flags; or None
    negated: bint

    def __init__(self, operator: str, parts: list[_Term]) -> None:
        self.operator = operator
        self.parts = parts
        self.ranges = []
        self.classes = ""

    @cfunc
    def size(self) -> Py_ssize_t:
        return len(self.parts) + len(self.ranges) + len(self.classes)


def bracketed(reader: Reader, flags: cython.int) -> Node:
    """A class whose `[` has been read. Under full case folding, it may be the first of a choice."""
    start = reader.at - 1
    # Only classes that end at their first "]" are kept, so the text up to there identifies one.
    stop: Py_ssize_t = reader.text.find("]", start) + 1
    key: object = reader.text[start:stop]
    if flags & _SET_FLAGS != _USUAL_FLAGS or not reader.is_text or reader.dialect is not RE:
        key = (key, flags & _SET_FLAGS, reader.is_text, reader.dialect.name)
    node: Node | None = kept(key)
    if node is not None:
        reader.at = stop
        return node
    spaces, reader.spaces = reader.spaces, ""
    parser: _ClassParser = _ClassParser(reader, flags)
    try:
        term = parser.bracket()
    finally:
        for message, place in parser.doubts:
            reader.warn(message, place, FutureWarning)
    reader.spaces = spaces
    node = Chars(parser.whole_set(term), reader.text[start : reader.at])
    if flags & _FOLDS_FULLY == _FOLDS_FULLY and term.property is None and not term.negated:
        node = full_case.with_expansions(node)
    return keep(key, node) if not parser.is_doubtful and reader.at == stop else node


@cython.final
@cython.cclass
class _ClassParser:
    reader: Reader
    dialect: Any
    flags: Any
    operators: tuple[str, ...]
    doubts: list[tuple[str, int]]
    is_doubtful: bint  # it gives a warning, which a kept class would not give again
    depth: cython.int

    def __init__(self, reader: Reader, flags: int) -> None:
        self.reader = reader
        self.dialect = reader.dialect
        self.flags = flags
        self.operators = sum(self.dialect.set_operators, ())
        self.doubts = []

    @cfunc
    def bracket(self) -> _Term:
        """From after a `[` to after its `]`."""
        reader = self.reader
        start = reader.at - 1
        self.depth += 1
        if self.depth > MOST_NESTED_SETS:
            raise reader.unsupported(f"sets are nested more than {MOST_NESTED_SETS} deep", start)
        if reader.sees("[") and "[" in self.dialect.reserved_in_sets:
            self.doubt("Possible nested set", reader.at)
        negated = reader.take("^")
        if self.dialect.class_may_be_empty and reader.sees("]"):
            term = _Term(_UNION, [])
        else:
            term = self.operation(0, start, False)
        reader.at += 1
        term.negated ^= negated
        self.depth -= 1
        return term

    @cfunc
    def operation(self, level: Py_ssize_t, start: Py_ssize_t, follows_operator: bint) -> _Term:
        """Operands, joined from left to right by the operators of that level of precedence."""
        if level == len(self.dialect.set_operators):
            return self.union(start, follows_operator)
        reader = self.reader
        term = self.operation(level + 1, start, follows_operator)
        is_chain: bint = False
        while (operator := reader.text[reader.at : reader.at + 2]) in self.dialect.set_operators[
            level
        ]:
            reader.at += 2
            operand = self.operation(level + 1, start, True)
            if is_chain and operator == term.operator:
                term.parts.append(operand)
                continue
            term = _Term(operator, [term, operand])
            is_chain = True
        return term

    @cfunc
    def union(self, start: Py_ssize_t, follows_operator: bint) -> _Term:
        """Members side by side. The first may be a `]`, or look like an operator."""
        reader = self.reader
        if (
            follows_operator
            and self.dialect.nested_sets == "after an operator"
            and reader.take("[")
        ):
            nested = self.bracket()
            if not self.ends_union(start):
                raise reader.error("unsupported nested set operand", reader.at)
            return nested
        term = _Term(_UNION, [])
        self.member(term, start)
        while not self.ends_union(start):
            char = reader.text[reader.at]
            if (
                char in _OPERATIONS
                and char in self.dialect.reserved_in_sets
                and reader.sees(2 * char)
            ):
                self.doubt(f"Possible set {_OPERATIONS[char]}", reader.at)
            self.member(term, start)
        return term.parts[0] if term.parts and term.size() == 1 else term

    @cfunc
    def ends_union(self, start: Py_ssize_t) -> bint:
        reader = self.reader
        if reader.done():
            raise reader.error("unterminated character set", start)
        if reader.text[reader.at] == "]":
            return True
        return bool(self.operators) and reader.text.startswith(self.operators, reader.at)

    @cfunc
    def member(self, union: _Term, start: Py_ssize_t) -> cython.void:
        """One item, or a range."""
        reader = self.reader
        position = reader.at
        is_strict: bint = self.dialect.ranges_must_be_of_characters
        first = self.item(union, start)
        may_start_range: bint = first != _NO_CHARACTER or not self.dialect.has_posix_classes
        is_operator: bint = bool(self.operators) and reader.sees("--")
        if not may_start_range or is_operator or reader.sees("-]") or not reader.take("-"):
            if first != _NO_CHARACTER:
                union.ranges.append((first, first))
            return
        hyphen = reader.at - 1
        if reader.sees("-") and "-" in self.dialect.reserved_in_sets:
            self.doubt("Possible set difference", hyphen)
        last = self.item(union, start)
        if _NO_CHARACTER < first <= last:
            union.ranges.append((first, last))
        elif is_strict or min(first, last) != _NO_CHARACTER:
            shown = f"{self.token_at(position)}-{self.token_at(hyphen + 1)}"
            raise reader.error(f"bad character range {shown}", reader.at - len(shown))
        else:
            union.ranges += [(code, code) for code in (first, ord("-"), last) if code >= 0]

    @cfunc
    def token_at(self, position: Py_ssize_t) -> str:
        text = self.reader.text
        return text[position : position + 1 + (text[position] == "\\")]

    @cfunc
    def item(self, union: _Term, start: Py_ssize_t) -> cython.int:
        """A character's code. Anything else is added to the union, and gives _NO_CHARACTER."""
        reader = self.reader
        position = reader.at
        token = reader.token()
        if not token:
            raise reader.error("unterminated character set", start)
        if token == "[":
            inner = self.posix_class(position)
            if inner is None and self.dialect.nested_sets == "anywhere":
                inner = self.bracket()
            if inner is None:
                return ord("[")
            if not inner.negated and inner.size() == 1 and inner.ranges:
                first, last = inner.ranges[0]
                if first == last:  # which can then begin or end a range
                    return first
            union.parts.append(inner)
            return _NO_CHARACTER
        if len(token) == 1:
            return ord(token)
        letter = token[1:]
        if letter not in self.dialect.class_escapes:
            return reader.escaped_code(letter, position)
        if letter in "pP":
            named = atoms.property_name(reader, position)
            if named is None:
                return ord(letter)
            union.parts.append(self.property(named[0], named[1], position, self.flags))
        elif self.dialect.properties == "table":
            name = atoms.PROPERTIES_OF_CLASSES[letter.lower()]
            flags = atoms.for_escape(letter, self.flags)
            union.parts.append(self.property(name, letter.islower(), position, flags))
        else:
            union.classes += letter
        return _NO_CHARACTER

    @cfunc
    def posix_class(self, position: Py_ssize_t) -> _Term | None:
        """`[:alpha:]`, if that is what follows the `[` just read, and the dialect has it."""
        reader = self.reader
        name = reader.property_name() if reader.take(":") else None
        if name is not None and reader.sees(":]"):
            wanted = not name.startswith("^")
            name = name.removeprefix("^")
            if self.dialect.has_posix_classes:
                reader.at += 2
                is_narrower = name.upper().translate(str.maketrans("", "", " _-"))
                name = "Posix" + name if is_narrower in _NARROWER_IN_POSIX else name
                return self.property(name, wanted, position, atoms.for_escape("posix", self.flags))
            if name.lower() in _POSIX_NAMES.split():
                self.is_doubtful = True
                reader.warn_of_regex_syntax("POSIX class", position, reader.at + 2)
        reader.at = position + 1
        return None

    @cfunc
    def property(self, name: str, wanted: bint, position: Py_ssize_t, flags: Any) -> _Term:
        term = _Term("", [])
        term.property = name, position, flags
        term.negated = not wanted
        self.property_members(term, False, False)  # so that an unknown name is reported in turn
        return term

    @cfunc
    def doubt(self, message: str, position: Py_ssize_t) -> cython.void:
        self.doubts.append((message, position))
        self.is_doubtful = True

    # The meaning

    @cfunc
    def whole_set(self, term: _Term) -> CharSet:
        fold = fold_of(self.flags)
        if term.property is not None:
            among_others: bint = self.dialect.properties != "table"
            return CharSet(self.property_members(term, fold, among_others), 0, term.negated)
        if term.operator != _UNION:
            return CharSet(self.positive_members(term, fold), 0, term.negated)
        ranges = folded(term.ranges, fold) if fold else list(term.ranges)
        for part in term.parts:
            ranges += self.as_part_of(term, part, fold)
        categories = 0
        for name in term.classes:
            if self.flags & flag.UNICODE:
                categories |= CATEGORIES[name]
            else:
                ranges += atoms.ASCII_CLASSES[name]
        return CharSet(ranges, categories, term.negated)

    @cfunc
    def property_members(self, term: _Term, fold: Any, among_others: bint) -> Any:
        name, position, flags = term.property
        flags = flags if fold else flags & ~flag.IGNORECASE
        return atoms.property_members(self.reader, position, (name, True), flags, among_others)

    @cfunc
    def positive_members(self, term: _Term, fold: Any) -> Any:
        """As if it were not negated."""
        if term.property is not None:
            return self.property_members(term, fold, True)
        operands = [self.as_part_of(term, part, fold) for part in term.parts]
        if term.operator == _UNION:
            operands.append(folded(term.ranges, fold))
            for name in term.classes:
                operands.append(
                    cython.cast(Chars, atoms.named_class(name, self.flags)).chars.spans()
                )
            return merged([span for operand in operands for span in operand])
        result = operands[0]
        for operand in operands[1:]:
            result = _combined(term.operator, result, operand)
        return result

    @cfunc
    def as_part_of(self, whole: _Term, part: _Term, fold: Any) -> Any:
        """`re` ignores case in each member. `regex` works out a nested set, and widens that."""
        is_merged: bint = part.operator == whole.operator != "--" and not part.negated
        if fold and self.flags & flag.REGEX and part.property is None and not is_merged:
            ranges = merged(folded(self.positive_members(part, 0), fold))
        else:
            ranges = self.positive_members(part, fold)
        return complement(ranges) if part.negated else ranges


def _combined(operator: str, one: Ranges, other: Ranges) -> Ranges:
    if operator == "&&":
        return intersection(one, other)
    only_one = intersection(one, complement(other))
    return only_one if operator == "--" else merged(only_one + _combined("--", other, one))
