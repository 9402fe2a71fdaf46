"""A bit-parallel filter for a pattern with a gap of varying length, such as `G.{18,24}CC`.

A DFA for that must remember where each G was, so it has too many states. Here a word has a bit for
each of 64 positions in the text. The pattern is read from right to left, keeping the positions from
which the rest of it matches. A character is then a shift, and a gap is a few shifts.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, pointer
from cython.cimports.thompson.engines.machinery import (
    ANCHOR,
    CHAR,
    RUN,
    SAVE,
    WORD_CHARS,
    Program,
    Scan,
    as_run,
    first_position,
    member_bits,
    tick,
)
from cython.cimports.thompson.engines.prefilter.gaps import (
    MOST_SEGMENTS,
    SEGMENT_STEPS,
    Gaps,
    Window,
    leading_to,
)
from cython.cimports.thompson.syntax.charset import Word


def plan_gaps(gaps: pointer[Gaps], program: Program) -> cython.void:
    inst = program.insts
    room: cython.int = WORD_CHARS - 1
    count: cython.int = 0
    has_gap: bint = False
    gaps.count = 0
    while inst.op in (CHAR, RUN, SAVE, ANCHOR) and count < MOST_SEGMENTS and room > 0:
        if inst.op in (CHAR, RUN):
            segment = gaps.segments + count
            most: cython.int = as_run(inst).most if inst.op == RUN else 1
            segment.chars = address(inst.chars.mask)
            segment.least = min(as_run(inst).least if inst.op == RUN else 1, room)
            segment.most = most if most <= room else segment.least
            room -= min(most, room)
            count += 1
            gaps.count = count if has_gap and segment.least else gaps.count
            has_gap |= segment.least < segment.most
        inst = program.insts + inst.next


def next_gap_start(
    gaps: pointer[Gaps], scan: pointer[Scan], at: Py_ssize_t, last: Py_ssize_t
) -> Py_ssize_t:
    """The first position from which the segments may match; past `last` if none up to there can."""
    ahead = cython.declare(Word[MOST_SEGMENTS])  # each one's members in the next word
    members = cython.declare(Window)
    rest = cython.declare(Window)
    for i in range(gaps.count):
        ahead[i] = member_bits(scan, at, gaps.segments[i].chars)
    while at <= last and not tick(scan, SEGMENT_STEPS * gaps.count):
        rest.low = rest.high = ~cast(Word, 0)
        for i in range(gaps.count - 1, -1, -1):
            segment = gaps.segments + i
            members.low = ahead[i]
            members.high = ahead[i] = member_bits(scan, at + WORD_CHARS, segment.chars)
            covered: cython.int = 0  # optional characters; each round doubles them
            while covered < segment.most - segment.least:
                length = min(covered + 1, segment.most - segment.least - covered)
                longer = _before_run(members, length, rest)
                rest.low, rest.high = rest.low | longer.low, rest.high | longer.high
                covered += length
            rest = _before_run(members, segment.least, rest)
        if rest.low:
            return min(at + first_position(rest.low), last + 1)
        at += WORD_CHARS
    return min(at, last + 1)


def _before_run(members: Window, length: cython.int, after: Window) -> Window:
    """The positions from which that many members lead to one of `after`."""
    power: cython.int = 1  # `members` now has the positions where that many are in a row
    while length:
        if length & 1:
            after = leading_to(members, power, after)
        length >>= 1
        if length:
            members = leading_to(members, power, members)
            power *= 2
    return after
