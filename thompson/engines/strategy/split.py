"""The alternation of a set whose members cannot all share one search.

One member that needs BACKREFS would put the whole union on its budget, where a harmless-looking
neighbour could use it up. So the linear members are searched apart, with their guarantee. The
budgeted ones are tried only where the alternation would try them: before the next linear match,
and at its start if they come earlier in the list.

The linear members may be in several parts too, if one program for them all would be too large. And
where the longest match wins, each member whose length varies is a part of its own.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, address, bint, pointer, sizeof
from cython.cimports.libc.string import memcpy
from cython.cimports.thompson.engines.machinery import (
    FOUND,
    NOT_FOUND,
    Input,
    Meter,
    copy_deadline,
    count_steps,
    has_one_start,
    slot_count,
    starts_between,
)
from cython.cimports.thompson.engines.strategy.scan import (
    Scan,
    close_scan,
    make_slots,
    notes_of,
    open_scan,
)

from thompson.engines.strategy.search import Strategy
from thompson.syntax.tree import Tree


class PartCursor:
    """The next match of one part.

    It has a scan of its own, and so its own budget. That holds however many of its matches are
    passed over, since it covers any searches whose starts do not go back.
    """

    strategy: Strategy
    first_member: int
    scan: Scan
    is_reusable: bool
    open_end: bool
    found: bool

    def __dealloc__(self) -> None:
        close_scan(address(self.scan))

    def catch_up(self, input: pointer[Input], whole: pointer[Meter]) -> cython.int:
        """Answer the question, unless the last answer still does."""
        if self.is_current(input):
            return 0
        scan = address(self.scan)
        copy_deadline(address(scan.meter), whole)
        steps_before = scan.meter.steps
        self.is_reusable = False
        self.found = self.strategy.find(input, scan) == FOUND
        if self.found and not scan.answer.has_groups:
            self.strategy.resolve(input, scan)
        self.is_reusable = not has_one_start(input)
        self.open_end = input.open_end
        copy_deadline(whole, address(scan.meter))  # which the search may have started
        steps = scan.meter.steps - steps_before
        whole.steps += steps  # a stream must know of them, but its meter has counted them itself
        whole.counted_steps += steps
        whole.exempt_steps += steps
        return 0

    def is_current(self, input: pointer[Input]) -> bint:
        if not self.is_reusable or self.open_end != input.open_end or has_one_start(input):
            return False
        is_void: bint = self.found and self.scan.answer.end < input.least_end
        return self.start() >= input.starts.first and not is_void

    def start(self) -> Py_ssize_t:
        """Where it matches, or may yet. Past the end of the text if it surely does not."""
        return self.scan.answer.start if self.found else self.scan.undecided

    def member(self) -> cython.int:
        """The member that matches there, or the first that may."""
        return self.scan.answer.slots[2 * self.strategy.groups] if self.found else self.first_member

    def beats(self, other: PartCursor, longest: bint) -> bint:
        if self.start() != other.start():
            return self.start() < other.start()
        if longest and self.found != other.found:
            return other.found  # one that is undecided may yet be longer
        if longest and self.found and self.scan.answer.end != other.scan.answer.end:
            return self.scan.answer.end > other.scan.answer.end
        return self.member() < other.member()


class SplitSearch:
    """What the searches in one text share."""

    cursors: list[PartCursor]
    budgeted_from: int


class SplitStrategy(Strategy):
    """A part or a member is the number of its first member, and the strategy for its union.

    The budgeted members spend from one budget, which is that of their union.
    """

    def __init__(
        self,
        tree: Tree,
        parts: list[Any],
        budgeted_union: Any,
        budgeted_members: list[Any],
        longest: bint = False,
    ) -> None:
        self.set_tree(tree)
        self.linear = budgeted_union is None and False not in [part.linear for _, part in parts]
        self.parts = parts
        self.longest = longest
        self.budgeted_union = budgeted_union
        self.budgeted_members = budgeted_members

    def find(self, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        search = self.search_of(input, scan)
        best = self.best_part(search, input, scan)
        start = best.start()
        scan.undecided = input.end + 1
        if self.budgeted_union is not None:
            found = self.budgeted_before(search, input, scan, start)
            is_open: bint = not found and scan.undecided > input.end
            if is_open and search.budgeted_from <= start <= input.end:
                found = self.budgeted_at(input, scan, start, best.member())
            if found or scan.undecided <= input.end:
                return found
        if not best.found:
            scan.undecided = start
            return NOT_FOUND
        answer = address(scan.answer)
        answer.start, answer.end = start, best.scan.answer.end
        memcpy(answer.slots, best.scan.answer.slots, slot_count(self.groups) * sizeof(Py_ssize_t))
        answer.has_groups = True
        return FOUND

    def search_of(self, input: pointer[Input], scan: pointer[Scan]) -> SplitSearch:
        notes = notes_of(scan)
        if notes.split is not None:
            return notes.split
        search: SplitSearch = SplitSearch()
        search.cursors = []
        for first_member, strategy in self.parts:
            cursor: PartCursor = PartCursor()
            open_scan(address(cursor.scan), input, 0)
            cursor.strategy = strategy
            cursor.first_member = first_member
            search.cursors.append(cursor)
        make_slots(scan, self.groups)
        notes.split = search
        return search

    def best_part(
        self, search: SplitSearch, input: pointer[Input], scan: pointer[Scan]
    ) -> PartCursor:
        meter = address(scan.meter)
        best: PartCursor = search.cursors[0]
        cursor: PartCursor
        for cursor in search.cursors:
            cursor.catch_up(input, meter)
            if cursor.beats(best, self.longest):
                best = cursor
        meter.steps += len(search.cursors)
        meter.exempt_steps += len(search.cursors)
        count_steps(meter, b"split_steps")
        return best

    def budgeted_before(
        self, search: SplitSearch, input: pointer[Input], scan: pointer[Scan], limit: Py_ssize_t
    ) -> bint:
        """Search for a budgeted member that starts before `limit`."""
        if has_one_start(input):
            search.budgeted_from = input.starts.first
        if max(input.starts.first, search.budgeted_from) >= limit:
            return False
        earlier: Input = input[0]
        earlier.starts.last = min(input.starts.last, limit - 1)
        found: bint = self.budgeted_union.find(address(earlier), scan)
        if not found and not has_one_start(input) and scan.undecided > input.end:
            search.budgeted_from = scan.answer.resume
        return found

    def budgeted_at(
        self, input: pointer[Input], scan: pointer[Scan], at: Py_ssize_t, rival: cython.int
    ) -> bint:
        """Try at one position the budgeted members that come before the member `rival`."""
        there: Input = input[0]
        there.starts = starts_between(at, at)
        member: Strategy
        for number, member in self.budgeted_members:
            if number > rival or scan.undecided <= input.end:
                break
            scan.meter.steps += 1
            if member.find(address(there), scan):
                return True
        return False
