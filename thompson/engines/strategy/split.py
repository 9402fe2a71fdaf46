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
from cython import NULL, Py_ssize_t, address, bint, cast, pointer, sizeof
from cython.cimports.cpython.object import PyObject
from cython.cimports.cpython.ref import Py_INCREF
from cython.cimports.libc.string import memcpy
from cython.cimports.thompson.engines.machinery import (
    FEW_SLOTS,
    FOUND,
    MATCH,
    NEVER,
    NOT_FOUND,
    SEARCH,
    SPLIT_STEPS,
    Scan,
    close_scan,
    count_steps,
    make_slots,
    slot_count,
)

from thompson.engines.strategy.search import CoreStrategy, Strategy
from thompson.syntax.tree import Tree


class PartCursor:
    """The next match of one part.

    It has a scan of its own, and so its own budget. That holds however many of its matches are
    passed over, since it covers any searches whose starts do not go back.
    """

    strategy: Strategy
    first_member: int
    scan: Scan
    has_searched: bool
    found: bool

    def __dealloc__(self) -> None:
        close_scan(address(self.scan))

    def catch_up(self, whole: pointer[Scan]) -> cython.int:
        """Answer the whole scan's question, unless the last answer still does."""
        if self.is_current(whole):
            return 0
        scan = address(self.scan)
        scan.call = whole.call
        scan.start = whole.start
        scan.must_advance = whole.must_advance
        scan.open_end = whole.open_end
        scan.deadline = whole.deadline
        steps_before = scan.steps
        self.has_searched = False
        self.found = self.strategy.find(scan) == FOUND
        if self.found and not scan.resolved:
            self.strategy.resolve(scan)
        self.has_searched = True
        steps = scan.steps - steps_before
        whole.steps += steps  # a stream must know of them, but its scan has counted them itself
        whole.counted_steps += steps
        whole.exempt_steps += steps
        return 0

    def is_current(self, whole: pointer[Scan]) -> bint:
        scan = address(self.scan)
        if not self.has_searched or scan.open_end != whole.open_end:
            return False
        if scan.call != SEARCH or whole.call != SEARCH:
            return False
        is_void: bint = whole.must_advance and self.found and scan.match_end == whole.start
        return self.start() >= whole.start and not is_void

    def start(self) -> Py_ssize_t:
        """Where it matches, or may yet. Past the end of the text if it surely does not."""
        return self.scan.match_start if self.found else self.scan.undecided

    def member(self) -> cython.int:
        """The member that matches there, or the first that may."""
        return self.scan.slots[2 * self.strategy.groups] if self.found else self.first_member

    def beats(self, other: PartCursor, longest: bint) -> bint:
        if self.start() != other.start():
            return self.start() < other.start()
        if longest and self.found != other.found:
            return other.found  # one that is undecided may yet be longer
        if longest and self.found and self.scan.match_end != other.scan.match_end:
            return self.scan.match_end > other.scan.match_end
        return self.member() < other.member()


class SplitSearch:
    """What the searches in one text share."""

    cursors: list[PartCursor]
    budgeted_from: int


class SplitStrategy(Strategy):
    """A part or a member is the number of its first member, and the strategy for its union."""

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
        for _, member in budgeted_members:  # they spend from one budget, which is for them all
            rate = cast(CoreStrategy, budgeted_union).facts.budget_rate
            cast(CoreStrategy, member).facts.budget_rate = rate

    def find(self, scan: pointer[Scan]) -> cython.int:
        search = self.search_of(scan)
        best = self.best_part(search, scan)
        start = best.start()
        scan.undecided = scan.end + 1
        if self.budgeted_union is not None:
            found = self.budgeted_before(search, scan, start)
            if (
                not found
                and scan.undecided > scan.end
                and search.budgeted_from <= start <= scan.end
            ):
                found = self.budgeted_at(scan, start, best.member())
            if found or scan.undecided <= scan.end:
                return found
        if not best.found:
            scan.undecided = start
            return NOT_FOUND
        scan.match_start, scan.match_end = start, best.scan.match_end
        memcpy(scan.slots, best.scan.slots, slot_count(self.groups) * sizeof(Py_ssize_t))
        scan.resolved = True
        return FOUND

    def search_of(self, scan: pointer[Scan]) -> SplitSearch:
        if scan.kept:
            return cast(SplitSearch, scan.kept)
        search: SplitSearch = SplitSearch()
        search.cursors = []
        for first_member, strategy in self.parts:
            cursor: PartCursor = PartCursor()
            cursor.scan = scan[0]
            cursor.scan.view = NULL  # the whole scan holds it, and outlives this one
            cursor.scan.memos = NULL
            cursor.scan.slots = cursor.scan.few_slots
            cursor.strategy = strategy
            cursor.first_member = first_member
            search.cursors.append(cursor)
        if slot_count(self.groups) > FEW_SLOTS:
            make_slots(scan, self.groups)
        Py_INCREF(search)
        scan.kept = cast(pointer[PyObject], search)
        return search

    def best_part(self, search: SplitSearch, scan: pointer[Scan]) -> PartCursor:
        best: PartCursor = search.cursors[0]
        cursor: PartCursor
        for cursor in search.cursors:
            cursor.catch_up(scan)
            if cursor.beats(best, self.longest):
                best = cursor
        scan.steps += len(search.cursors)
        scan.exempt_steps += len(search.cursors)
        count_steps(scan, SPLIT_STEPS)
        return best

    def budgeted_before(self, search: SplitSearch, scan: pointer[Scan], limit: Py_ssize_t) -> bint:
        """Search for a budgeted member that starts before `limit`."""
        if scan.call != SEARCH:
            search.budgeted_from = scan.start
        if max(scan.start, search.budgeted_from) >= limit:
            return False
        scan.last_start = limit - 1
        try:
            found: bint = self.budgeted_union.find(scan)
        finally:
            scan.last_start = NEVER
        if not found and scan.call == SEARCH and scan.undecided > scan.end:
            search.budgeted_from = scan.resume
        return found

    def budgeted_at(self, scan: pointer[Scan], at: Py_ssize_t, rival: cython.int) -> bint:
        """Try at one position the budgeted members that come before the member `rival`."""
        call = scan.call
        start = scan.start
        must_advance = scan.must_advance
        scan.call = MATCH if call == SEARCH else call
        scan.start = at
        scan.must_advance = must_advance and at == start
        member: Strategy
        try:
            for number, member in self.budgeted_members:
                if number > rival or scan.undecided <= scan.end:
                    break
                scan.steps += 1
                if member.find(scan):
                    return True
            return False
        finally:
            scan.call = call
            scan.start = start
            scan.must_advance = must_advance
