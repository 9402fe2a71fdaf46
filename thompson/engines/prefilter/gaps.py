"""A bit-parallel filter for a pattern with a gap of varying length, such as `G.{18,24}CC`.

A DFA for that must remember where each G was, so it has too many states. Here a word has a bit for
each of 64 positions in the text. The pattern is read from right to left, keeping the positions from
which the rest of it matches. A character is then a shift, and a gap is a few shifts.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, p_ulonglong, pointer, sizeof
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.machinery import (
    ANCHOR,
    CHAR,
    GAP_WORDS,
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
    add_leading_to,
    keep_leading_to,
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
    while at <= last:
        if not scan.gap_from <= at < scan.gap_until and not _judge_starts(gaps, scan, at, last):
            break
        offset: cython.uint = at - scan.gap_from
        passing = scan.gap_starts[offset // WORD_CHARS] >> offset % WORD_CHARS
        if passing:
            return min(at + first_position(passing), last + 1)
        at += WORD_CHARS - offset % WORD_CHARS
    return min(at, last + 1)


def _judge_starts(
    gaps: pointer[Gaps], scan: pointer[Scan], at: Py_ssize_t, last: Py_ssize_t
) -> bint:
    """Fill `scan.gap_starts` from `at` on. False if the scan has been interrupted."""
    words: cython.int = min((last - at) // WORD_CHARS + 1, GAP_WORDS - 1)
    if tick(scan, SEGMENT_STEPS * gaps.count * (words + 1)):
        return False
    scan.gap_from, scan.gap_until = at, at + words * WORD_CHARS
    words += 1  # into which the segments of the last starts reach
    members = cython.declare(Word[GAP_WORDS])
    room = cython.declare(Word[GAP_WORDS])
    rest = cast(p_ulonglong, scan.gap_starts)
    memset(rest, -1, words * sizeof(Word))
    for i in range(gaps.count - 1, -1, -1):
        segment = gaps.segments + i
        member_bits(scan, at, segment.chars, members, words)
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
