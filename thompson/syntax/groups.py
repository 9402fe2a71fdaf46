"""A pattern's capturing groups while it is read: their numbers and names, and what recalls them.

In some dialects a reference can depend on a group that comes later. The parser then reads the
pattern twice, and the first reading is a *survey* for the second.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, bint, cast

from thompson.syntax import flags as flag
from thompson.syntax.atoms import ANYTHING
from thompson.syntax.casefold import BY_TABLE, fold_of, has_case
from thompson.syntax.reader import Reader
from thompson.syntax.tree import (
    UNBOUNDED,
    Chars,
    Conditional,
    Group,
    Look,
    Node,
    Reference,
    Repeat,
    Sequence,
    descendants,
    holders,
)

NO_LOOKBEHIND = -1
NEVER_SET = 0  # in place of the group that a conditional asks about
_TOO_MANY_GROUPS = 2**30 - 1  # as in `re`
_ANY_TEXT = Repeat(ANYTHING, 0, UNBOUNDED)


class Groups:
    count: int
    last_number: int
    needs_survey: bool
    nests_a_number: bool

    def __init__(self, reader: Reader, surveyed: Groups | None) -> None:
        self.reader = reader
        self.surveyed = surveyed
        self.names: dict[str, int] = {}
        self.recalls: dict[int, Node] = {}
        self.closed: dict[int, Group] = {}
        self.open: set[int] = set()
        self.named: set[int] = set()
        self.taken_ahead: set[int] = set()  # numbers past the last, taken by names in this branch
        # Those whose text cannot be foreseen from one node, read from left to right.
        self.unsteady: set[int] = set()
        self.cased: dict[Node, bool] = {}

    # Numbers

    def open_group(self, name: Any, position: Py_ssize_t) -> cython.int:
        """Its number."""
        index = None if name is None else self.names.get(name)
        if index is not None and self.reader.dialect.same_names != "mean the first":
            if self.reader.dialect.same_names == "refused":
                was = f"as group {self.count + 1}; was group {index}"
                raise self.reader.error(f"redefinition of group name {name!r} {was}", position)
            self.taken_ahead.add(index)
            return index
        self.last_number += 1
        while self.last_number <= self.count and (
            self.last_number in self.taken_ahead
            or (name is not None and self.last_number in self.named)
        ):
            self.last_number += 1
        self.count = max(self.count, self.last_number)
        if name is not None and index is None:
            self.names[name] = self.last_number
            self.named.add(self.last_number)
        return self.last_number

    def enter(self, index: cython.int) -> bint:
        """Whether no group with the same number is open already."""
        if index in self.open:
            self.nests_a_number = True
            return False
        self.open.add(index)
        return True

    def close_group(
        self, body: Node, index: cython.int, is_outermost: bint, is_leftward: bint
    ) -> Node:
        group = Group(body, index)
        if is_leftward or index in self.closed:
            self.unsteady.add(index)
        if is_outermost:
            self.open.remove(index)
        self.closed[index] = group
        return group

    def place(self) -> tuple[int, frozenset[int]]:
        """Where the numbering stands, for a branch reset to `go_back` to."""
        return self.last_number, frozenset([n for n in self.taken_ahead if n > self.last_number])

    def go_back(self, place: tuple[int, frozenset[int]]) -> None:
        self.last_number = place[0]
        self.taken_ahead = set(place[1])

    def go_on_from(self, places: list[tuple[int, frozenset[int]]]) -> None:
        """After a branch reset whose branches have ended there."""
        self.last_number = max([number for number, _ in places])
        self.taken_ahead = {number for _, taken in places for number in taken}

    # Recalling

    def number_of(self, name: str, position: int) -> int:
        """That of a group which is recalled by its name, or by its number in digits."""
        number = self.reader.group_number(name, position)
        if number is not None:
            if number == 0 and self.reader.dialect.names == "or numbers":
                raise self.reader.error(f"bad character in group name {name!r}", position)
            if not 0 < number < _TOO_MANY_GROUPS:
                message = f"invalid group reference {number}" if number else "bad group number"
                raise self.reader.error(message, position)
            return number
        names = (self.surveyed or self).names
        if name in names:
            return names[name]
        if self.surveyed is None and self.reader.dialect.references != "to closed groups":
            self.needs_survey = True
            return NEVER_SET
        if name == "DEFINE" and self.reader.dialect.conditions_may_look:
            return NEVER_SET
        raise self.reader.error(f"unknown group name {name!r}", position)

    def exists(self, key: int | str) -> bool:
        """Whether the whole pattern has a group of that number or name. In a survey, false."""
        self.needs_survey = True
        if self.surveyed is None:
            return False
        return key in self.surveyed.names if isinstance(key, str) else key <= self.surveyed.count

    def reference(
        self, index: int, flags: int, start: int, name_start: int, before_lookbehind: int
    ) -> Node:
        """`before_lookbehind` counts the groups before the outermost one that it lies in."""
        manner = self.reader.dialect.references
        if manner == "to any group":
            return self.reference_to_any(index, flags, start, name_start)
        if index not in self.closed:
            if manner == "empty until set":
                return Sequence(())
            if index > self.count:
                raise self.reader.error(f"invalid group reference {index}", start + 1)
            raise self.reader.error("cannot refer to an open group", name_start)
        self.check_lookbehind(index, before_lookbehind)
        reference = self.recalls[start] = Reference(self.closed[index], fold_of(flags), start)
        if manner == "to closed groups":
            return reference
        return self.conditional(index, reference, Sequence(()), start + 1)

    def may_not_recall(self, index: int) -> bool:
        return index in self.open and not self.reader.dialect.open_groups_may_be_recalled

    def reference_to_any(self, index: int, flags: int, start: int, name_start: int) -> Node:
        if self.may_not_recall(index):
            raise self.reader.error("cannot refer to an open group", name_start)
        if index in self.open:
            message = "a reference to a group from inside that group is not supported"
            raise self.reader.unsupported(message, start)
        if self.surveyed is not None and not 0 < index <= self.surveyed.count:
            raise self.reader.error(f"invalid group reference {index}", start + 1)
        group = self.closed.get(index)
        self.needs_survey |= group is None
        is_steady = not (index in (self.surveyed or self).unsteady or flags & flag.REVERSE)
        if group is None or not is_steady:
            group = Group(_ANY_TEXT, index)
        fold = fold_of(flags) if self.has_case(group) else 0
        if fold and flags & flag.FULLCASE:
            message = (
                "a backreference under full case folding is not supported; "
                "(?-f) turns that off, and leaves simple case folding"
            )
            raise self.reader.unsupported(message, start)
        if fold == BY_TABLE:  # which is no equivalence, as unfolding would need
            group = Group(_ANY_TEXT, index)
        reference = self.recalls[start] = Reference(group, fold, start)
        return reference

    def has_case(self, group: Node) -> bool:
        """Whether its text may hold a letter that has other cases."""
        if group not in self.cased:
            self.cased[group] = any(
                isinstance(node, Reference)
                or (isinstance(node, Chars) and has_case(cast(Chars, node).chars.spans(), BY_TABLE))
                for node in descendants(group)
            )
        return self.cased[group]

    def check_condition(self, index: int, position: int, before_lookbehind: int) -> None:
        if self.reader.dialect.references != "to any group":
            self.check_lookbehind(index, before_lookbehind)
        elif index in self.open:
            message = "a conditional on a group from inside that group is not supported"
            raise self.reader.unsupported(message, position)

    def conditional(self, index: int, yes: Node, no: Node, position: int) -> Node:
        if index == NEVER_SET:  # the first branch stays, for the sake of its groups
            return Sequence((Repeat(yes, 0, 0), no))
        conditional = self.recalls[position] = Conditional(index, yes, no, position)
        return conditional

    def check_lookbehind(self, index: int, before_lookbehind: int) -> None:
        """In `re`, a lookbehind may recall only the groups that closed before it."""
        if before_lookbehind == NO_LOOKBEHIND:
            return
        if index not in self.closed:
            raise self.reader.error("cannot refer to an open group", self.reader.at)
        if index > before_lookbehind:
            message = "cannot refer to group defined in the same lookbehind subpattern"
            raise self.reader.error(message, self.reader.at)

    def must_read_again(self, has_full_case: bint) -> bint:
        """At the end of the pattern. It also checks what could not be checked sooner."""
        for recall in self.recalls.values():
            index = recall.index  # type: ignore[attr-defined]
            if isinstance(recall, Conditional):
                if index > self.count:
                    message = f"invalid group reference {index}"
                    raise self.reader.error(message, cast(Conditional, recall).position + 3)
            elif self.reader.dialect.references == "to any group":
                if has_full_case and index in self.closed and self.has_case(self.closed[index]):
                    self.unsteady.add(index)
                self.needs_survey |= index in self.unsteady
        return self.needs_survey and self.surveyed is None


def check_empty_loops(reader: Reader, root: Node, recalls: list[Any]) -> None:
    """`regex` goes round a loop again after an empty iteration that changes a recalled group.

    That finds nothing new only if the group is all of the loop, and holds no other.
    """
    nodes = descendants(root)
    numbers = {recall.index for recall in recalls}
    groups = [node for node in nodes if isinstance(node, Group)]
    recalled: set[Node] = {group for group in groups if group.index in numbers}
    holds_recalled = holders(root, recalled)
    holds_group_or_recall = holders(root, {*groups, *recalls})
    may_change: set[Node] = set()  # a recalled group, without taking a character
    for node in reversed(nodes):
        looks_at_one = isinstance(node, Look) and node in holds_recalled
        changes = node in recalled or looks_at_one or not may_change.isdisjoint(node.children)
        if changes and node.shortest == 0:
            may_change.add(node)
        if not isinstance(node, Repeat) or node.most <= max(node.least, 1):
            continue
        body = node.children[0]
        is_one_group = isinstance(body, Group) and body.children[0] not in holds_group_or_recall
        if body in may_change and not is_one_group:
            message = "recalling a group that an empty iteration can set is not supported"
            raise reader.unsupported(message, recalls[0].position)
