"""Reading whatever stands between the operators of a pattern: a character, a class or an escape."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, Py_UCS4, bint
from cython.cimports.thompson.syntax.atoms import literal
from cython.cimports.thompson.syntax.classes import bracketed

from thompson.errors import MAX_PARTS
from thompson.syntax import atoms, full_case, tree
from thompson.syntax import flags as flag
from thompson.syntax.groups import Groups
from thompson.syntax.reader import DIGITS, Reader
from thompson.syntax.tree import Alternation, Node, Sequence

A_CLUSTER = Sequence(())  # stands for `\X`, which the parser reads as a pattern of its own
_ASCII = cython.declare(cython.int, flag.ASCII)
_UNICODE = cython.declare(cython.int, flag.UNICODE)
_REGEX = cython.declare(cython.int, flag.REGEX)
_FULLCASE = cython.declare(cython.int, flag.FULLCASE)
_WHOLLY_UNICODE = cython.declare(cython.int, flag.WHOLLY_UNICODE)
_FOLDS_FULLY = cython.declare(cython.int, flag.FOLDS_FULLY)
_LAST_BYTE = 255


@cython.no_gc
@cython.cclass
class Surroundings:
    """What a leaf depends on of the groups that it lies in."""

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        flags: int
        groups_before_lookbehind: int
        is_in_lookaround: bool
        is_leftward: bool


class Leaves:
    around: Surroundings

    def __init__(self, reader: Reader, groups: Groups, named_lists: Any, has_spans: bint) -> None:
        self.reader = reader
        self.dialect = reader.dialect
        self.groups = groups
        self.named_lists = named_lists
        self.has_spans = has_spans
        self.features: set[str] = set()
        self.used_lists: dict[str, Any] = {}
        self.fully_folded: dict[Node, int] = {}

    def flags_in_force(self) -> cython.int:
        """With UNICODE just where classes are Unicode's, and FULLCASE where it has an effect."""
        flags: cython.int = self.around.flags
        if not flags & _REGEX:
            flags |= _UNICODE if self.reader.is_text and not flags & _ASCII else 0
        elif flags & _ASCII:
            flags &= ~(_UNICODE | _FULLCASE)
        elif flags & _WHOLLY_UNICODE:
            flags |= _UNICODE
        else:
            flags &= ~_FULLCASE
        return flags

    def read(self, char: Py_UCS4, start: Py_ssize_t, around: Surroundings) -> Node:
        """The leaf whose first character has been read."""
        self.around = around
        flags = self.flags_in_force()
        if char == "[":
            return self.bracketed(flags)
        if char == ".":
            return atoms.ANYTHING if flags & flag.DOTALL else atoms.DOT
        if char == "^":
            return atoms.LINE_START if flags & flag.MULTILINE else atoms.TEXT_START
        if char == "$":
            return atoms.LINE_END if flags & flag.MULTILINE else atoms.LAST_LINE_END
        if char != "\\":
            return self.literal(ord(char), flags)
        self.reader.at = start
        letter: str = self.reader.token()[1:]
        if letter in self.dialect.escapes:
            return self.special_escape(letter, start, flags)
        if letter in DIGITS:
            return self.numbered_escape(letter, start, flags)
        return self.literal(self.reader.escaped_code(letter, start), flags)

    def literal(self, code: cython.int, flags: cython.int) -> Node:
        node: Node = literal(code, flags)
        if flags & _FOLDS_FULLY == _FOLDS_FULLY:
            self.fully_folded[node] = code
        return node

    def bracketed(self, flags: cython.int) -> Node:
        node: Node
        if flags & _FOLDS_FULLY != _FOLDS_FULLY:
            node = bracketed(self.reader, flags)
            return node
        start = self.reader.at
        as_written: Any = bracketed(self.reader, flags & ~flag.IGNORECASE)
        members = as_written.chars.spans()
        if len(members) == 1 and members[0][0] == members[0][1]:  # it folds with its neighbours
            return self.literal(members[0][0], flags)
        self.reader.at = start
        node = bracketed(self.reader, flags)
        return self.fully_folded_form(node.children[0], node) if node.children else node

    def special_escape(self, letter: str, start: Py_ssize_t, flags: cython.int) -> Node:
        if (
            letter == "B"
            and self.dialect.empty_text_is_inside_word > tree.EMPTY_TEXT_IS_INSIDE_WORD
        ):
            return atoms.inside_word_or_empty(flags)
        if letter in "dDsSwWhbB":
            return atoms.named_class(letter, flags)
        if letter in "pP":
            return atoms.property_class(self.reader, start, flags)
        if letter in "AZz":
            return atoms.TEXT_START if letter == "A" else atoms.TEXT_END
        if letter in "mM":
            return atoms.word_edge(letter == "m", flags)
        if letter in "gk":
            return self.named_reference(letter, start, flags)
        if letter == "L":
            return self.named_list(start, flags)
        if letter == "X":
            is_unicode = flags & (_WHOLLY_UNICODE if flags & _REGEX else _UNICODE)
            if is_unicode and flags & _REGEX and self.around.is_leftward:
                message = "\\X in a lookbehind or in reverse is not supported"
                raise self.reader.unsupported(message, start)
            return A_CLUSTER if is_unicode else atoms.ANYTHING
        if letter == "R":
            return atoms.line_break(self.reader.is_text)
        if letter == "K" and self.around.is_in_lookaround:
            raise self.reader.unsupported("\\K in a lookaround is not supported", start)
        self.features.add(tree.KEEPS if letter == "K" else tree.TESTS_SEARCH_START)
        return atoms.KEEP if letter == "K" else atoms.SEARCH_START

    def numbered_escape(self, digit: str, start: int, flags: int) -> Node:
        reader = self.reader
        if self.dialect.references == "empty until set":  # it is one only if the group exists
            after = reader.at
            digits = digit + reader.run(DIGITS, len(str(MAX_PARTS)))
            if digit != "0" and self.groups.exists(int(digits)):
                return self.reference(int(digits), start, start, self.around)
            reader.at = after
            return self.literal(reader.escaped_code(digit, start), flags)
        is_group, code = reader.numbered_escape(digit, start)
        if is_group:
            return self.reference(code, start, start, self.around)
        return self.literal(code & _LAST_BYTE if flags & _ASCII else code, flags)

    def named_reference(self, letter: str, start: int, flags: int) -> Node:
        r"""`\g<name>` or `\k<name>`. Anything else leaves the letter plain."""
        reader = self.reader
        after = reader.at
        name = reader.identifier() if reader.take("<") else ""
        if letter == "k":
            is_known = reader.is_name(name) and self.groups.exists(name)
        else:
            is_known = name.isidentifier() or bool(name.isdecimal() and name.strip("0"))
        if is_known and reader.take(">"):
            index = self.groups.number_of(name, after + 1)
            if not (letter == "g" and self.groups.may_not_recall(index)):
                return self.reference(index, start, after + 1, self.around)
        reader.at = after
        return self.literal(ord(letter), flags)

    def reference(self, index: int, start: int, name_start: int, around: Surroundings) -> Node:
        self.around = around
        before_lookbehind = around.groups_before_lookbehind
        flags = self.flags_in_force()
        return self.groups.reference(index, flags, start, name_start, before_lookbehind)

    def named_list(self, start: int, flags: int) -> Node:
        r"""`\L<name>`: any of the words in that list, the longest first."""
        if not self.reader.take("<"):
            raise self.reader.error("missing <", self.reader.at)
        name = self.reader.name(">", "list name")
        if name not in self.named_lists:
            raise self.reader.error(f"undefined named list {name!r}", start)
        words = self.used_lists[name] = self.named_lists[name]
        if sum(map(len, words)) > MAX_PARTS:  # before they are made
            raise self.reader.too_many_parts(start)
        branches = []
        for word in sorted(words, key=len, reverse=True):
            codes = map(ord, word) if isinstance(word, str) else word
            branches.append(Sequence(tuple([self.literal(code, flags) for code in codes])))
        return Alternation(tuple(branches)) if len(branches) > 1 else (*branches, Sequence(()))[0]

    def with_full_case(self, root: Node) -> Node:
        """The whole tree, once its literals are all read."""
        return self.fully_folded_form(root, full_case.with_full_case(root, self.fully_folded))

    def fully_folded_form(self, node: Node, form: Node) -> Node:
        """The new nodes would have no spans, so whoever wants those gets a notice instead."""
        if form.size == node.size:
            return node
        if form.size - node.size > MAX_PARTS:
            raise self.reader.too_many_parts(0)
        self.features.add(tree.FULL_CASE)
        return node if self.has_spans else form
