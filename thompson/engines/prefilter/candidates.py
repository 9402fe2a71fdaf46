"""Searching with a prefilter."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, p_char, pointer
from cython.cimports.libc.string import memcmp
from cython.cimports.thompson.engines.machinery import (
    FOUND,
    NOT_FOUND,
    STRETCH,
    Scan,
    char_at,
    note_read,
    sift,
    tick,
)
from cython.cimports.thompson.engines.prefilter.candidates import (
    CHARS_PER_PERIOD_STEP,
    HIT_STEPS,
    Prefilter,
)
from cython.cimports.thompson.engines.prefilter.prefix import walk_back
from cython.cimports.thompson.syntax.charset import may_have


def next_candidates(
    prefilter: pointer[Prefilter], scan: pointer[Scan], at: Py_ssize_t
) -> Py_ssize_t:
    """The first of the next starts that the factor allows, which go up to `scan.candidates_end`.

    Past the end of the text if there are none.
    """
    stop = scan.end - prefilter.factor.width + 1
    hit = max(at + prefilter.factor_offset, 0)
    while hit < stop:
        hit = sift(scan, hit, stop, address(prefilter.factor))
        if tick(scan, HIT_STEPS) or hit >= stop or _passes_checks(prefilter, scan, hit):
            break
        hit += 1
    note_read(scan, min(hit, scan.end))
    is_to_come: bint = hit >= stop
    if scan.interrupted or (is_to_come and not scan.open_end):
        return scan.end + 1
    if is_to_come:
        hit = max(stop, at)
    latest_start = hit - prefilter.factor_offset
    scan.candidates_end = (scan.end if is_to_come else latest_start) + 1
    if not prefilter.prefix.count:
        return hit if is_to_come else max(latest_start, at)
    return walk_back(address(prefilter.prefix), scan, hit, at)


def _passes_checks(prefilter: pointer[Prefilter], scan: pointer[Scan], hit: Py_ssize_t) -> bint:
    for i in range(prefilter.check_count):
        if not may_have(prefilter.checks + i, char_at(scan, hit + i)):
            return False
    return True


def next_repetition(
    scan: pointer[Scan], at: Py_ssize_t, stop: Py_ssize_t, period: cython.int
) -> Py_ssize_t:
    """Go on towards `stop`, over characters that do not come again `period` further on."""
    start = at
    stop = min(stop, at + STRETCH, scan.end - period)
    while at < stop and char_at(scan, at) != char_at(scan, at + period):
        at += 1
    scan.steps += (at - start) // CHARS_PER_PERIOD_STEP
    return at


def find_literal(prefilter: pointer[Prefilter], scan: pointer[Scan], at: Py_ssize_t) -> cython.int:
    """The whole search for a plain literal, which needs no engine."""
    offset = prefilter.factor_offset
    size = prefilter.literal_length * scan.kind
    stop = scan.end - prefilter.literal_length + 1
    while at < stop:
        at = sift(scan, at + offset, stop + offset, address(prefilter.factor)) - offset
        note_read(scan, at)
        text = cast(p_char, scan.data) + at * scan.kind
        if at < stop and not memcmp(text, prefilter.literal, size):
            scan.match_start, scan.match_end = at, at + prefilter.literal_length
            return FOUND
        if tick(scan, HIT_STEPS):
            break
        at += 1
    return NOT_FOUND
