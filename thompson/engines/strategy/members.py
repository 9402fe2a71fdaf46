"""Which members of a set occur in a text. The DFA of their union decides that.

Once it has read enough to pay for one, a filter goes in front, and the DFA reads only around the
members' factors. It may read a stretch again, so the filter has a budget of its own: what the DFA
would take alone. Past that, the DFA starts again and reads the whole text.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import NULL, Py_ssize_t, address, bint, cast, longlong, pointer
from cython.cimports.cpython.object import PyObject
from cython.cimports.thompson.engines.dfa import UNANCHORED, WHOLE, Union, note_chars_read
from cython.cimports.thompson.engines.machinery import (
    FULLMATCH,
    GAVE_UP,
    INTERRUPTED,
    MATCH,
    NEVER,
    NO_MEMORY,
    SEARCH,
    STOPPED,
    Input,
    Meter,
    Pool,
    Pooled,
    Program,
    call_of,
    check_limits,
    count_event,
    count_steps,
    give_back,
    open_input,
    raise_failure,
    start_meter,
    starts_between,
    stop_pacing,
    take_from,
    tick,
)
from cython.cimports.thompson.engines.prefilter import SetFilter, set_filter_of
from cython.cimports.thompson.engines.strategy.config import (
    CHARS_PER_ATTEMPT,
    CHARS_PER_FILTERED_STEP,
    MEMBERS_PER_SECOND,
    SET_FILTER_RETRY,
    Config,
)

from thompson.engines.machinery import seconds_until


class MemberSearch:
    """The program is the union of `roots`, and its marks number them."""

    def __init__(
        self,
        program: Program,
        roots: list[Any],
        is_text: bint,
        capacity: Py_ssize_t,
        always_searches: bint,
        config: Config,
    ) -> None:
        self.program = program
        self.roots = roots
        self.is_text = is_text
        self.capacity = capacity
        self.always_searches = always_searches
        self.config = config
        self.caches = Pool()
        give_back(self.caches.add(MemberCache(self)))  # now, since a first call may have a timeout

    def occurring(
        self,
        text: object,
        mode: object,
        deadline: cython.double,
        pos: Py_ssize_t,
        endpos: Py_ssize_t,
    ) -> Any:
        """The numbers of the members that occur, in order; None if the DFA gave up."""
        call = call_of(mode)
        input = cython.declare(Input)
        meter = cython.declare(Meter)
        _view = open_input(address(input), text, self.is_text, pos, endpos)
        length = input.end - input.pos
        if length < 0:
            return []
        if self.always_searches and call == MATCH and length > CHARS_PER_ATTEMPT * len(self.roots):
            return list(range(len(self.roots)))  # or a lexer would read the rest for each token
        start_meter(address(meter), address(input), deadline)
        if not self.config.use_vectors:
            input.vector_from = NEVER
        if deadline:
            check_limits(address(meter))
        taken = self.take_cache()
        cache = cast(MemberCache, taken)
        try:
            status = cache.run(address(input), address(meter), self.flags_for(call))
            count_steps(address(meter), b"union_steps")
            stop_pacing(address(meter))
            if status == GAVE_UP:
                count_event(address(meter), b"dfa_gave_up")
                note_chars_read(cache.dfa.cache, length // 2)  # so that a later text gets a try
                return None
            if status < 0:
                raise_failure(address(meter), status)
            numbers = [cache.dfa.found[i] for i in range(cache.dfa.found_count)]
        finally:
            give_back(taken)
        if len(numbers) > 1:
            numbers.sort()
        return numbers

    def flags_for(self, call: cython.int) -> cython.int:
        """Those of the DFA's first state."""
        if call == SEARCH or self.always_searches:
            return UNANCHORED
        return WHOLE if call == FULLMATCH else 0

    def take_cache(self) -> pointer[PyObject]:
        """The caller must give it back."""
        taken = take_from(cast(pointer[PyObject], self.caches))
        return taken if taken else self.caches.add(MemberCache(self))


class MemberCache(Pooled):
    """One thread's states and filter."""

    filter: SetFilter

    def __init__(self, search: MemberSearch) -> None:
        self.dfa = Union(search.program, len(search.roots), search.capacity)
        self.roots = search.roots
        self.config = search.config
        self.chars_until_filter = self.config.set_filter_setup * len(self.roots)

    def run(self, input: pointer[Input], meter: pointer[Meter], flags: cython.int) -> cython.int:
        if not self.dfa.begin(meter):
            return NO_MEMORY
        length = input.end - input.pos
        if flags != UNANCHORED or length < self.config.shortest_filtered:
            return self.dfa.read_all(input, meter, flags)
        self.chars_until_filter = max(self.chars_until_filter - length, 0)
        if not self.chars_until_filter and self.filter is None:
            self.plan_filter(input, meter)
        if self.chars_until_filter:
            return self.dfa.read_all(input, meter, flags)
        status = self.run_filtered(input, meter)
        if status != STOPPED:
            return status
        self.chars_until_filter = length + SET_FILTER_RETRY * meter.steps
        return self.dfa.read_all(input, meter, flags)

    def plan_filter(self, input: pointer[Input], meter: pointer[Meter]) -> cython.void:
        """Unless that might use up the caller's timeout."""
        self.chars_until_filter = 1
        if not has_time_for(len(self.roots), meter.deadline):
            return
        self.filter = set_filter_of(self.roots, input, meter)
        count_event(meter, b"prefilters")
        self.chars_until_filter = NEVER if self.filter is None else 0

    def run_filtered(self, input: pointer[Input], meter: pointer[Meter]) -> cython.int:
        """STOPPED if it has used up its budget.

        New states do not count towards that, since the DFA alone would need them too.
        """
        allowed: longlong = self.config.set_filter_head_start - self.dfa.cache.state_steps
        tried = starts_between(input.pos, input.pos - 1)  # by the DFA
        windows = starts_between(input.pos, input.end - 1)
        self.filter.begin(self.dfa.last_found, self.dfa.search)
        while windows.first <= windows.last and self.dfa.found_count < self.dfa.size:
            earned = (self.filter.windows_until - input.pos) // CHARS_PER_FILTERED_STEP
            has_begun: bint = windows.first > input.pos
            if has_begun and meter.steps - self.dfa.cache.state_steps > allowed + earned:
                return STOPPED
            starts = self.filter.next_candidates(input, meter, windows, NULL)
            note_chars_read(self.dfa.cache, starts.last + 1 - windows.first)
            windows.first = starts.last + 1
            count_steps(meter, b"prefilter_steps")
            if tick(meter, 0):
                return INTERRUPTED
            if starts.first > starts.last:
                continue
            if tried.first <= starts.first <= tried.last + 1:
                starts.first = tried.last + 1
            else:
                tried.first = starts.first
            if starts.first <= starts.last:
                status = self.dfa.read_part(input, meter, starts.first, starts.last + 1)
                tried.last = self.dfa.stopped_at - 1
                count_steps(meter, b"union_steps")
                if status < 0:
                    return status
        return 0


def has_time_for(members: Py_ssize_t, deadline: cython.double) -> Any:
    """Whether something that is only for speed can be built for that many before the deadline."""
    return not deadline or seconds_until(deadline) * MEMBERS_PER_SECOND >= members
