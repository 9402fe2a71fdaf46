"""Searching for a factor. planning.py chooses it."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, longlong, p_char, pointer
from cython.cimports.libc.limits import CHAR_BIT
from cython.cimports.libc.string import memcmp
from cython.cimports.thompson.engines.machinery import (
    FOUND,
    INTERRUPTED,
    NOT_FOUND,
    NOTHING,
    STOPPED,
    Answer,
    Engine,
    FilterNotes,
    Input,
    Meter,
    Prefilter,
    Program,
    PyUnicode_WRITE,
    Starts,
    char_at,
    note_read,
    sift,
    tick,
)
from cython.cimports.thompson.engines.prefilter.factor import HIT_STEPS
from cython.cimports.thompson.engines.prefilter.prefix import Prefix, walk_back
from cython.cimports.thompson.syntax.charset import Members, contains, may_have


class FactorFilter(Prefilter):
    check_count: int
    prefix: Prefix

    def __str__(self) -> str:
        if self.prefix.count:
            return "a vector scan for a piece that every match contains, and a walk back from it"
        return "a vector scan for a piece with which every match starts"

    def next_candidates(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        starts: Starts,
        notes: pointer[FilterNotes],
    ) -> Starts:
        if starts.first >= notes.passed_until:
            starts.first = self.first_allowed(input, meter, starts.first, notes)
        starts.last = min(starts.last, notes.passed_until - 1)
        if starts.first >= starts.last:
            return starts
        return self.inner.next_candidates(input, meter, starts, notes)

    def first_allowed(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        at: Py_ssize_t,
        notes: pointer[FilterNotes],
    ) -> Py_ssize_t:
        """The first of the starts that the next hit allows, which go up to `passed_until`.

        Past the end of the text if there are none.
        """
        stop = input.end - self.sieve.width + 1
        hit = max(at + self.offset, 0)
        while hit < stop:
            hit = sift(input, meter, hit, stop, address(self.sieve))
            if tick(meter, HIT_STEPS) or hit >= stop or self.passes_checks(input, hit):
                break
            hit += 1
        note_read(meter, min(hit, input.end))
        is_to_come: bint = hit >= stop
        if meter.interrupted or (is_to_come and not input.open_end):
            return input.end + 1
        if is_to_come:
            hit = max(stop, at)
        latest_start = hit - self.offset
        notes.passed_until = (input.end if is_to_come else latest_start) + 1
        if not self.prefix.count:
            return hit if is_to_come else max(latest_start, at)
        return walk_back(address(self.prefix), input, meter, hit, at)

    def passes_checks(self, input: pointer[Input], hit: Py_ssize_t) -> bint:
        for i in range(self.check_count):
            if not may_have(self.checks + i, char_at(input, hit + i)):
                return False
        return True


class LiteralSearch(Engine):
    """The whole search for a program that `is_literal`, on an input with many starts."""

    def __init__(self, filter: FactorFilter, program: Program, kind: cython.int) -> None:
        self.counter = b"prefilter_steps"
        self.filter = filter
        self.program = program
        self.spelled_kind = kind
        for i in range(program.count - 1):
            letter: pointer[Members] = program.insts[i].chars
            code: longlong = letter.bounds[0] if letter.count == 1 else NOTHING
            if code == NOTHING or code != letter.bounds[1] or code >> CHAR_BIT * kind:
                self.spelled_kind = 0
                break
            PyUnicode_WRITE(kind, self.spelling, i, code)

    def __str__(self) -> str:
        return "a vector scan for the literal"

    def search(
        self, input: pointer[Input], meter: pointer[Meter], starts: Starts, answer: pointer[Answer]
    ) -> cython.int:
        length: Py_ssize_t = self.program.count - 1
        offset = self.filter.offset
        stop = input.end - length + 1
        at = starts.first
        while at < stop:
            at = sift(input, meter, at + offset, stop + offset, address(self.filter.sieve)) - offset
            note_read(meter, at)
            if at >= stop:
                break
            if self.stands_at(input, at):
                answer.start, answer.end = at, at + length
                return FOUND
            if tick(meter, HIT_STEPS + length):
                return INTERRUPTED
            at += 1
        answer.resume = at
        return STOPPED if input.open_end else NOT_FOUND  # a part of it may be there

    def stands_at(self, input: pointer[Input], at: Py_ssize_t) -> bint:
        length: Py_ssize_t = self.program.count - 1
        if input.kind == self.spelled_kind:
            text = cast(p_char, input.data) + at * input.kind
            return not memcmp(text, self.spelling, length * input.kind)
        for i in range(length):
            if not contains(self.program.insts[i].chars, char_at(input, at + i)):
                return False
        return True
