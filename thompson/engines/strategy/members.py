"""Which members of a set occur in a text. The DFA of their union decides that.

Once it has read enough to pay for one, a filter goes in front, and the DFA reads only around the
members' factors. It may read a stretch again, so the filter has a budget of its own: what the DFA
would take alone. Past that, the DFA starts again and reads the whole text.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, address, bint, longlong, pointer
from cython.cimports.cpython.pyport import PY_SSIZE_T_MAX
from cython.cimports.thompson.engines.dfa import UNANCHORED, WHOLE, Union, note_chars_read
from cython.cimports.thompson.engines.machinery import (
    DFA_GAVE_UP,
    GAVE_UP,
    INTERRUPTED,
    MOST_WINDOWS,
    NEVER,
    NO_MEMORY,
    PREFILTER_STEPS,
    PREFILTERS,
    STOPPED,
    UNION_STEPS,
    Program,
    Scan,
    Windows,
    accept_windows,
    check_limits,
    close_scan,
    count_event,
    count_steps,
    open_scan,
    raise_failure,
    take_gil,
    tick,
)
from cython.cimports.thompson.engines.prefilter import SetFilter, set_filter_of
from cython.cimports.thompson.engines.strategy.config import (
    CHARS_PER_FILTERED_STEP,
    MEMBERS_PER_SECOND,
    SET_FILTER_RETRY,
    Config,
)

from thompson.engines.machinery import seconds_until


class MemberSearch:
    """The program is the union of `roots`, and its marks number them."""

    filter: SetFilter
    spare: MemberSearch | None
    busy: bool

    def __init__(
        self,
        program: Program,
        roots: list[Any],
        is_text: bint,
        capacity: Py_ssize_t,
        always_searches: bint,
        config: Config,
    ) -> None:
        self.dfa = Union(program, len(roots), capacity)
        self.roots = roots
        self.is_text = is_text
        self.always_searches = always_searches
        self.config = config
        self.chars_until_filter = config.set_filter_setup * len(roots)

    def occurring(self, text: object, mode: object, deadline: cython.double) -> Any:
        """The numbers of the members that occur, in order; None if the DFA gave up."""
        if mode != "search" and mode != "match" and mode != "fullmatch":
            raise ValueError(f"mode must be search, match or fullmatch, not {mode!r}")
        if self.busy:  # each thread has states of its own
            self.spare = self.spare or MemberSearch(
                self.dfa.cache.stepper.program,
                self.roots,
                self.is_text,
                self.dfa.cache.capacity,
                self.always_searches,
                self.config,
            )
            return self.spare.occurring(text, mode, deadline)
        flags: cython.int = UNANCHORED
        if mode != "search" and not self.always_searches:
            flags = WHOLE if mode == "fullmatch" else 0
        scan = cython.declare(Scan)
        open_scan(address(scan), text, self.is_text, 0, PY_SSIZE_T_MAX, deadline)
        self.busy = True
        try:
            if not self.config.use_vectors:
                scan.vector_from = NEVER
            if deadline:
                check_limits(address(scan))
            status = self.run(address(scan), flags)
            take_gil(address(scan))
            count_steps(address(scan), UNION_STEPS)
            if status == GAVE_UP:
                count_event(address(scan), DFA_GAVE_UP)
                note_chars_read(self.dfa.cache, scan.end // 2)  # so that a later text gets a try
                return None
            if status < 0:
                raise_failure(address(scan), status)
            numbers = [self.dfa.found[i] for i in range(self.dfa.found_count)]
        finally:
            self.busy = False
            close_scan(address(scan))
        if len(numbers) > 1:
            numbers.sort()
        return numbers

    def run(self, scan: pointer[Scan], flags: cython.int) -> cython.int:
        if not self.dfa.begin(scan):
            return NO_MEMORY
        if flags != UNANCHORED or scan.end < self.config.shortest_filtered:
            return self.dfa.read_all(scan, flags)
        self.chars_until_filter = max(self.chars_until_filter - scan.end, 0)
        if not self.chars_until_filter and self.filter is None:
            self.plan_filter(scan)
        if self.chars_until_filter:
            return self.dfa.read_all(scan, flags)
        status = self.run_filtered(scan)
        if status != STOPPED:
            return status
        self.chars_until_filter = scan.end + SET_FILTER_RETRY * scan.steps
        return self.dfa.read_all(scan, flags)

    def plan_filter(self, scan: pointer[Scan]) -> cython.void:
        """Unless that might use up the caller's timeout."""
        self.chars_until_filter = 1
        if scan.deadline and seconds_until(scan.deadline) * MEMBERS_PER_SECOND < len(self.roots):
            return
        self.filter = set_filter_of(self.roots, scan)
        count_event(scan, PREFILTERS)
        self.chars_until_filter = NEVER if self.filter is None else 0

    def run_filtered(self, scan: pointer[Scan]) -> cython.int:
        """STOPPED if it has used up its budget."""
        windows = cython.declare(Windows)
        self.earlier_state_steps = self.dfa.cache.state_steps
        self.tried_from = self.tried_until = 0
        at: Py_ssize_t = 0
        while at < scan.end and self.dfa.found_count < self.dfa.size:
            stop: Py_ssize_t = min(at + MOST_WINDOWS, scan.end)
            accept_windows(scan, at, stop, self.filter.table, address(windows))
            note_chars_read(self.dfa.cache, stop - at)
            count_steps(scan, PREFILTER_STEPS)
            for i in range(windows.count):
                if self.is_over_filter_budget(scan, stop):
                    return STOPPED
                status = self.read_around(scan, at + windows.offsets[i])
                if status < 0:
                    return status
            if tick(scan, 0):
                return INTERRUPTED
            if stop < scan.end and self.is_over_filter_budget(scan, stop):
                return STOPPED
            at = stop
        return 0

    def is_over_filter_budget(self, scan: pointer[Scan], at: Py_ssize_t) -> bint:
        """New states do not count, since the DFA alone would need them too."""
        spent: longlong = scan.steps - (self.dfa.cache.state_steps - self.earlier_state_steps)
        return spent > self.config.set_filter_head_start + at // CHARS_PER_FILTERED_STEP

    def read_around(self, scan: pointer[Scan], window: Py_ssize_t) -> cython.int:
        """Find the matches that have their factor in the window."""
        start = self.filter.earliest_start(scan, window, self.dfa.last_found, self.dfa.search)
        count_steps(scan, PREFILTER_STEPS)
        if tick(scan, 0):
            return INTERRUPTED
        if start > window:
            return 0
        if self.tried_from <= start <= self.tried_until:
            start = self.tried_until
        else:
            self.tried_from = start
        if start > window:
            return 0
        status = self.dfa.read_part(scan, start, window + 1)
        self.tried_until = scan.resume
        count_steps(scan, UNION_STEPS)
        return status
