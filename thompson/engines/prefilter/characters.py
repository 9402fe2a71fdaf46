"""Filters that look at one or two characters of each start."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, pointer
from cython.cimports.thompson.engines.machinery import (
    STRETCH,
    FilterNotes,
    Input,
    Meter,
    Prefilter,
    Program,
    Starts,
    char_at,
    sift,
    skip,
    starts_between,
)
from cython.cimports.thompson.engines.prefilter.characters import (
    CHARS_PER_PERIOD_STEP,
    STARTS_IN_ONE_GO,
    only_start,
)
from cython.cimports.thompson.syntax.charset import Mask, may_have


class FirstCharFilter(Prefilter):
    """It needs no planning, so every pattern begins with it."""

    def __init__(self, program: Program) -> None:
        self.first = program.insts.first

    def __str__(self) -> str:
        return "a vector scan for a possible first character"

    def next_candidates(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        starts: Starts,
        notes: pointer[FilterNotes],
    ) -> Starts:
        at = next_first_char(input, meter, address(self.first), starts)
        return starts_between(at, min(at + STARTS_IN_ONE_GO, starts.last))


class PairFilter(FirstCharFilter):
    """The planner fills in its `pair`."""

    def __str__(self) -> str:
        neighbour = "after" if self.offset else "before"
        return f"a vector scan for a possible first character and the one {neighbour} it"

    def next_candidates(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        starts: Starts,
        notes: pointer[FilterNotes],
    ) -> Starts:
        at = starts.first
        if not 0 < at < min(starts.last, input.end):
            return only_start(next_first_char(input, meter, address(self.first), starts), starts)
        # The sieve finds the pair's right character. If it runs into the text's end, the result is
        # the last start that it could not test, so that is tried.
        stop = min(starts.last + 1 + self.offset, input.end)
        at = sift(input, meter, at + self.offset, stop, address(self.pair)) - self.offset
        return only_start(at, starts)


class PeriodFilter(Prefilter):
    r"""For a pattern such as `(..)\1`, whose first character comes again a `period` further on."""

    def __init__(self, inner: Prefilter, period: cython.int) -> None:
        self.inner = inner
        self.period = period

    def __str__(self) -> str:
        return f"a scan for a character that comes again {self.period} further on"

    def next_candidates(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        starts: Starts,
        notes: pointer[FilterNotes],
    ) -> Starts:
        first = at = self.inner.next_candidates(input, meter, starts, notes).first
        stop = min(starts.last + 1, at + STRETCH, input.end - self.period)
        while at < stop and char_at(input, at) != char_at(input, at + self.period):
            at += 1
        meter.steps += (at - first) // CHARS_PER_PERIOD_STEP
        return only_start(at, starts)


def next_first_char(
    input: pointer[Input], meter: pointer[Meter], first: pointer[Mask], starts: Starts
) -> Py_ssize_t:
    """The first start whose character can begin a match, or the text's end; else one past them."""
    at = starts.first
    stop = min(starts.last + 1, input.end)
    if at >= stop or may_have(first, char_at(input, at)):
        return at
    return skip(input, meter, at + 1, stop, first.low, first.wide != 0, False)
