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
    NARROW,
    PAIR_ENTRIES,
    PAIR_ENTRY,
    WINDOW,
    WINDOW_BYTE,
    Block,
    Scan,
    char_at,
    check_limits,
)
from cython.cimports.thompson.engines.prefilter.columns import BUCKETS
from cython.cimports.thompson.engines.prefilter.factors import (
    Column,
    Factor,
    FactorFinder,
    any_column,
    chance_after,
)
from cython.cimports.thompson.engines.prefilter.frequencies import estimate_frequencies
from cython.cimports.thompson.engines.prefilter.prefix import describe_prefix, walk_back
from cython.cimports.thompson.engines.prefilter.set_filter import (
    CONFIRM_STEPS,
    DEALING_ROUNDS,
    MOST_FACTORS,
    Lead,
)
from cython.cimports.thompson.syntax.charset import (
    LOW_WORDS,
    WORD_BITS,
    Word,
    add_bit,
    has_bit,
    lowest_bit,
)


def set_filter_of(roots: list[Any], scan: pointer[Scan]) -> SetFilter | None:
    """For texts like the scan's. None if a member has no factor, or if they are too many."""
    finder: FactorFinder = FactorFinder()
    estimate_frequencies(address(finder.frequencies), scan)
    factors: list[Any] = []
    for member in range(len(roots)):
        own = finder.factors_of(roots[member], member)
        factors += own
        if not own or len(factors) > MOST_FACTORS:
            return None
        PyErr_CheckSignals()
        check_limits(scan)
    return SetFilter(factors)


class SetFilter:
    leads: pointer[Lead]
    accepting_any: Word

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
        previous = any_column()
        for place in range(WINDOW):
            column = _column_at(factor, place)
            for byte in range(NARROW):
                if has_bit(column.bytes.low, byte):
                    add_bit(self.allowing + (place * NARROW + byte) * self.words, number)
            bit: Word = cast(Word, 1) << (CHAR_BIT * (WINDOW - 1 - place) + bucket)
            if previous is column is any_column():
                self.accepting_any |= bit
            else:
                self.accept_pairs(previous, column, bit)
            previous = column

    def accept_pairs(self, firsts: Column, seconds: Column, bit: Word) -> cython.void:
        for second in range(NARROW):
            if has_bit(seconds.bytes.low, second):
                row = self.table + PAIR_ENTRY(0, second)
                for word in range(LOW_WORDS):
                    rest = firsts.bytes.low[word]
                    while rest:
                        row[word * WORD_BITS + lowest_bit(rest)] |= bit
                        rest &= rest - 1

    def earliest_start(
        self, scan: pointer[Scan], at: Py_ssize_t, last_found: p_int, search: cython.int
    ) -> Py_ssize_t:
        """Of a match that has its factor at `at`. It is past `at` if there can be none.

        Members whose `last_found` is `search` are of no more interest.
        """
        rows = cython.declare(cython.int[WINDOW])  # type: ignore
        for place in range(WINDOW):
            code: cython.int = max(char_at(scan, at + place), 0)
            rows[place] = (place * NARROW + WINDOW_BYTE(code)) * self.words
        scan.steps += CONFIRM_STEPS + self.words
        earliest = at + 1
        for word in range(self.words):
            factors: Word = ~cast(Word, 0)
            for place in range(WINDOW):
                factors &= self.allowing[rows[place] + word]
            while factors:
                lead = self.leads + word * WORD_BITS + lowest_bit(factors)
                factors &= factors - 1
                scan.steps += 1
                if last_found[lead.member] != search:
                    earliest = min(earliest, walk_back(address(lead.prefix), scan, at, 0))
        return earliest


@cfunc
def _column_at(factor: Factor, place: cython.int) -> Column:
    return factor.columns[place] if place < len(factor.columns) else any_column()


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
            previous = any_column()
            for place in range(WINDOW):
                column = _column_at(factors[number], place)
                own[place] = previous.chance * chance_after(previous, column)
                previous = column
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
