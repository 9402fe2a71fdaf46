"""Skip the text where no match can start.

What: a vector scan for a factor that every match contains: byte compares for one literal, nibble
tables after Teddy for several, or a run of one set. From a hit, a walk back over the elements
before the factor bounds where the match can start.
When: before the attempts of a search, once their cost would have paid for planning it.
Cost: linear, since it only moves forward and never walks back past its last position.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, cast, p_char, p_Py_ssize_t, pointer
from cython.cimports.libc.string import memcmp
from cython.cimports.thompson.engines.machinery.scan import (
    BY_VECTOR,
    FOUND,
    NOT_FOUND,
    Scan,
    char_at,
    note_work,
    sift,
    skip_back,
    tick,
)
from cython.cimports.thompson.engines.prefilter.candidates import Prefilter
from cython.cimports.thompson.syntax.charset import may_have


def next_window(
    prefilter: pointer[Prefilter], scan: pointer[Scan], at: Py_ssize_t, last: p_Py_ssize_t
) -> Py_ssize_t:
    """The first of the next positions where a match may start, up to `last`; -1 for none."""
    stop = scan.end - prefilter.factor.width + 1
    hit = max(at + prefilter.shortest_lead, 0)
    passed: cython.int = -1
    while passed < 0 or passed < prefilter.check_count:
        before = hit if passed < 0 else hit + 1
        hit = sift(scan, before, stop, address(prefilter.factor)) if before < stop else stop
        note_work(scan, hit, 4 + (max(hit - before, 0) >> BY_VECTOR))
        if tick(scan, 0) or (hit >= stop and not scan.open_end):
            return -1
        if hit >= stop:  # the factor may be still to come
            hit = max(stop, at)
            break
        passed = 0
        while passed < prefilter.check_count and may_have(
            prefilter.checks + passed, char_at(scan, hit + passed)
        ):
            passed += 1
    first = hit - prefilter.shortest_lead
    last[0] = first if hit < stop else scan.end
    for i in range(prefilter.lead_count - 1, -1, -1):  # the earliest that each can begin
        lead = address(prefilter.leads[i])
        hit = skip_back(
            scan, hit, max(at, hit - lead.longest), lead.chars.low, lead.chars.wide != 0, True
        )
    return hit if prefilter.lead_count else max(first, at) if hit < stop else hit


def next_literal(prefilter: pointer[Prefilter], scan: pointer[Scan], at: Py_ssize_t) -> cython.int:
    """The whole search for a plain literal, which needs no engine."""
    lead, size = prefilter.shortest_lead, prefilter.literal_length * scan.kind
    stop = scan.end - prefilter.literal_length + 1
    while at < stop:
        start, at = at, sift(scan, at + lead, stop + lead, address(prefilter.factor)) - lead
        if at < stop and not memcmp(
            cast(p_char, scan.data) + at * scan.kind, prefilter.literal, size
        ):
            scan.match_start, scan.match_end = at, at + prefilter.literal_length
            return FOUND
        if tick(scan, 8 + ((at - start) >> BY_VECTOR)):
            break
        at += 1
    return NOT_FOUND
