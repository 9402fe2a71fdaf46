"""A set's filter, which finds the factors of all its members in one scan.

The factors are dealt to eight buckets, and shift_or.h finds the windows that a bucket accepts. Such
a window is then tested against every factor at once, with a bit for each.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, address, cast, cfunc, double, p_int, pointer, sizeof
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.limits import CHAR_BIT
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.machinery import (
    MOST_WINDOWS,
    NARROW,
    PAIR_ENTRIES,
    PAIR_ENTRY,
    WINDOW,
    WINDOW_BYTE,
    Block,
    FilterNotes,
    Input,
    Meter,
    Prefilter,
    Starts,
    Windows,
    accept_windows,
    char_at,
    check_limits,
    starts_between,
)
from cython.cimports.thompson.engines.prefilter.columns import BUCKETS
from cython.cimports.thompson.engines.prefilter.frequencies import estimate_frequencies
from cython.cimports.thompson.engines.prefilter.prefix import describe_prefix, walk_back
from cython.cimports.thompson.engines.prefilter.set_factors import Factor, FactorFinder
from cython.cimports.thompson.engines.prefilter.set_filter import (
    CONFIRM_STEPS,
    DEALING_ROUNDS,
    MOST_FACTORS,
    Lead,
)
from cython.cimports.thompson.syntax.charset import (
    LOW_WORDS,
    WORD_BITS,
    Mask,
    Word,
    add_bit,
    fill_all,
    has_all_narrow,
    has_bit,
    lowest_bit,
)


def set_filter_of(
    roots: list[Any], input: pointer[Input], meter: pointer[Meter]
) -> SetFilter | None:
    """For texts like the input's. None if a member has no factor, or if they are too many."""
    finder: FactorFinder = FactorFinder(False)
    estimate_frequencies(address(finder.frequencies), input)
    factors: list[Any] = []
    for member in range(len(roots)):
        own = finder.factors_of(roots[member], member)
        factors += own
        if not own or len(factors) > MOST_FACTORS:
            return None
        PyErr_CheckSignals()
        check_limits(meter)
    return SetFilter(factors)


class SetFilter(Prefilter):
    leads: pointer[Lead]
    accepting_any: Word
    windows: Windows

    def __init__(self, factors: list[Any]) -> None:
        self.words = (len(factors) + WORD_BITS - 1) // WORD_BITS
        self.table_memory, self.allowing_memory, self.lead_memory = Block(), Block(), Block()
        self.table = cast(pointer[Word], self.table_memory.zeroed(PAIR_ENTRIES * sizeof(Word)))
        allowing = self.allowing_memory.zeroed(WINDOW * NARROW * self.words * sizeof(Word))
        self.allowing = cast(pointer[Word], allowing)
        self.leads = cast(pointer[Lead], self.lead_memory.zeroed(len(factors) * sizeof(Lead)))
        for number, bucket in enumerate(_buckets_of(factors)):
            self.add(factors[number], number, bucket)
        for entry in range(PAIR_ENTRIES):  # so far it has the buckets that accept
            self.table[entry] = ~(self.table[entry] | self.accepting_any)

    def add(self, factor: Factor, number: cython.int, bucket: cython.int) -> cython.void:
        self.leads[number].member = factor.member
        describe_prefix(address(self.leads[number].prefix), factor.prefix)
        previous = cython.declare(Mask)
        fill_all(address(previous))
        for place in range(WINDOW):
            own = address(factor.columns[place].bytes)
            for byte in range(NARROW):
                if has_bit(own.low, byte):
                    add_bit(self.allowing + (place * NARROW + byte) * self.words, number)
            bit: Word = cast(Word, 1) << (CHAR_BIT * (WINDOW - 1 - place) + bucket)
            if has_all_narrow(address(previous)) and has_all_narrow(own):
                self.accepting_any |= bit
            else:
                self.accept_pairs(address(previous), own, bit)
            previous = own[0]

    def accept_pairs(self, firsts: pointer[Mask], seconds: pointer[Mask], bit: Word) -> cython.void:
        for second in range(NARROW):
            if has_bit(seconds.low, second):
                row = self.table + PAIR_ENTRY(0, second)
                for word in range(LOW_WORDS):
                    rest = firsts.low[word]
                    while rest:
                        row[word * WORD_BITS + lowest_bit(rest)] |= bit
                        rest &= rest - 1

    def begin(self, last_found: p_int, search: cython.int) -> cython.void:
        """Start on a text. Members whose `last_found` becomes `search` are of no more interest."""
        self.last_found = last_found
        self.search = search
        self.windows_until = self.windows.count = self.next_window = 0

    def next_candidates(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        starts: Starts,
        notes: pointer[FilterNotes],
    ) -> Starts:
        """The starts of the matches that have their factor in the next window, from `starts` on.

        They may lie before `starts`, so they do not come in order. It looks at one stretch at most.
        """
        if starts.first >= self.windows_until:
            self.windows_from = starts.first
            self.windows_until = min(starts.first + MOST_WINDOWS, starts.last + 1)
            windows = address(self.windows)
            accept_windows(input, meter, starts.first, self.windows_until, self.table, windows)
            self.next_window = 0
        if self.next_window == self.windows.count:
            return starts_between(self.windows_until, self.windows_until - 1)
        window: Py_ssize_t = self.windows_from + self.windows.offsets[self.next_window]
        self.next_window += 1
        return starts_between(self.earliest_start(input, meter, window), window)

    def earliest_start(
        self, input: pointer[Input], meter: pointer[Meter], at: Py_ssize_t
    ) -> Py_ssize_t:
        """Of a match that has its factor at `at`. It is past `at` if there can be none."""
        rows = cython.declare(cython.int[WINDOW])  # type: ignore
        for place in range(WINDOW):
            code: cython.int = max(char_at(input, at + place), 0)
            rows[place] = (place * NARROW + WINDOW_BYTE(code)) * self.words
        meter.steps += CONFIRM_STEPS + self.words
        earliest = at + 1
        for word in range(self.words):
            factors: Word = ~cast(Word, 0)
            for place in range(WINDOW):
                factors &= self.allowing[rows[place] + word]
            while factors:
                lead = self.leads + word * WORD_BITS + lowest_bit(factors)
                factors &= factors - 1
                meter.steps += 1
                if self.last_found[lead.member] != self.search:
                    start = walk_back(address(lead.prefix), input, meter, at, input.pos)
                    earliest = min(earliest, start)
        return earliest


@cfunc
def _buckets_of(factors: list[Any]) -> list[int]:
    """Each goes where it adds least to the chance that a window is accepted."""
    loads = cython.declare(double[BUCKETS][WINDOW])  # type: ignore  # the chances of their pairs
    own = cython.declare(double[WINDOW])  # type: ignore
    memset(loads, 0, sizeof(loads))
    buckets: list[int] = [0] * len(factors)
    for turn in range(DEALING_ROUNDS):
        for number in range(len(factors)):
            bucket: cython.int = buckets[number]
            factor: Factor = factors[number]
            for place in range(WINDOW):
                own[place] = factor.chances[place] * (factor.chances[place - 1] if place else 1)
                loads[bucket][place] -= own[place] if turn else 0
            least: double = 1
            for other in range(BUCKETS):
                without: double = 1
                with_it: double = 1
                for place in range(WINDOW):
                    without *= min(loads[other][place], 1)
                    with_it *= min(loads[other][place] + own[place], 1)
                if with_it - without < least:
                    least, bucket = with_it - without, other
            buckets[number] = bucket
            for place in range(WINDOW):
                loads[bucket][place] += own[place]
    return buckets
