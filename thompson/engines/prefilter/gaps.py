"""A bit-parallel filter for a pattern with a gap of varying length, such as `G.{18,24}CC`.

A DFA for that must remember where each G was, so it has too many states. Here a word has a bit for
each of 64 positions in the text. The pattern is read from right to left, keeping the positions from
which the rest of it matches. A character is then a shift, and a gap is a few shifts.
"""

from __future__ import annotations

import cython
from cython import address, bint, cast, p_ulonglong, pointer, sizeof
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.machinery import (
    ANCHOR,
    CHAR,
    JUDGED_WORDS,
    RUN,
    SAVE,
    WORD_CHARS,
    FilterNotes,
    Input,
    Meter,
    Program,
    Starts,
    as_run,
    member_bits,
    tick,
)
from cython.cimports.thompson.engines.prefilter.characters import (
    FirstCharFilter,
    next_first_char,
    only_start,
)
from cython.cimports.thompson.engines.prefilter.gaps import (
    MOST_SEGMENTS,
    SEGMENT_STEPS,
    add_leading_to,
    keep_leading_to,
)
from cython.cimports.thompson.syntax.charset import Word, lowest_bit


class GapFilter(FirstCharFilter):
    count: int

    def __init__(self, program: Program) -> None:
        self.first = program.insts.first
        inst = program.insts
        room: cython.int = WORD_CHARS - 1
        count: cython.int = 0
        has_gap: bint = False
        while inst.op in (CHAR, RUN, SAVE, ANCHOR) and count < MOST_SEGMENTS and room > 0:
            if inst.op in (CHAR, RUN):
                segment = self.segments + count
                most: cython.int = as_run(inst).most if inst.op == RUN else 1
                segment.chars = address(inst.chars.mask)
                segment.least = min(as_run(inst).least if inst.op == RUN else 1, room)
                segment.most = most if most <= room else segment.least
                room -= min(most, room)
                count += 1
                self.count = count if has_gap and segment.least else self.count
                has_gap |= segment.least < segment.most
            inst = program.insts + inst.next

    def __str__(self) -> str:
        return "bit operations that test 64 starts at once across the pattern's gap"

    def next_candidates(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        starts: Starts,
        notes: pointer[FilterNotes],
    ) -> Starts:
        if input.end - starts.first <= WORD_CHARS:
            return only_start(next_first_char(input, meter, address(self.first), starts), starts)
        while starts.first <= starts.last:
            is_judged: bint = notes.bits_from <= starts.first < notes.bits_until
            if not is_judged and not self.judge(input, meter, starts, notes):
                break
            offset: cython.uint = starts.first - notes.bits_from
            passing = notes.bits[offset // WORD_CHARS] >> offset % WORD_CHARS
            if passing:
                starts.first += lowest_bit(passing)
                break
            starts.first += WORD_CHARS - offset % WORD_CHARS
        return only_start(min(starts.first, starts.last + 1), starts)

    def judge(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        starts: Starts,
        notes: pointer[FilterNotes],
    ) -> bint:
        """Fill `notes.bits` for the first of `starts`. False if it is interrupted."""
        at = starts.first
        words: cython.int = min((starts.last - at) // WORD_CHARS + 1, JUDGED_WORDS - 1)
        if tick(meter, SEGMENT_STEPS * self.count * (words + 1)):
            return False
        notes.bits_from, notes.bits_until = at, at + words * WORD_CHARS
        words += 1  # into which the segments of the last starts reach
        members = cython.declare(Word[JUDGED_WORDS])
        room = cython.declare(Word[JUDGED_WORDS])
        rest = cast(p_ulonglong, notes.bits)
        memset(rest, -1, words * sizeof(Word))
        for i in range(self.count - 1, -1, -1):
            segment = self.segments + i
            member_bits(input, at, segment.chars, members, words)
            covered: cython.int = 0  # optional characters; each round doubles them
            while covered < segment.most - segment.least:
                length = min(covered + 1, segment.most - segment.least - covered)
                add_leading_to(rest, _runs_of(members, length, room, words), length, words)
                covered += length
            if segment.least:
                runs = _runs_of(members, segment.least, room, words)
                keep_leading_to(rest, runs, segment.least, rest, words)
        return True


def _runs_of(
    members: p_ulonglong, length: cython.int, room: p_ulonglong, words: cython.int
) -> p_ulonglong:
    """The positions at which that many members are in a row. They may be written into `room`."""
    runs = members
    known: cython.int = 1
    while known < length:
        more = min(known, length - known)
        keep_leading_to(room, runs, more, runs, words)
        runs = room
        known += more
    return runs
