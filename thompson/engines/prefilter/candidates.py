"""Skip the text where no match can start.

What: a vector scan for a factor that every match contains: byte compares for one literal, nibble
tables after Teddy for several, or a run of one set. From a hit, a walk back over the elements
before the factor bounds where the match can start.
When: before the attempts of a search, once their cost would have paid for planning it.
Cost: linear, since it only moves forward and never walks back past its last position.
"""

from __future__ import annotations

from cython import Py_ssize_t, address, p_Py_ssize_t, pointer
from cython.cimports.thompson.engines.machinery.scan import (
    BY_VECTOR,
    Scan,
    note_work,
    sift,
    skip_back,
)
from cython.cimports.thompson.engines.prefilter.candidates import Prefilter


def next_window(
    prefilter: pointer[Prefilter], scan: pointer[Scan], at: Py_ssize_t, last: p_Py_ssize_t
) -> Py_ssize_t:
    """The first of the next positions where a match may start, up to `last`; -1 for none."""
    stop = scan.end - prefilter.factor.width + 1
    hit = at + prefilter.shortest_lead
    if hit >= stop:
        return -1
    hit = sift(scan, hit, stop, address(prefilter.factor))
    note_work(scan, hit, (hit - at) >> BY_VECTOR)
    if hit >= stop:
        return -1
    last[0] = hit - prefilter.shortest_lead
    for i in range(prefilter.lead_count - 1, -1, -1):  # the earliest that each can begin
        lead = address(prefilter.leads[i])
        hit = skip_back(
            scan, hit, max(at, hit - lead.longest), lead.chars.low, lead.chars.wide != 0, True
        )
    return hit
