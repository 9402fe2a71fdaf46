"""Groups. A path appends its saves to a log, and going back cuts the log short.

References and conditionals need a group's latest span. For them alone the log is indexed by slot.
"""

from __future__ import annotations

import cython
from cython import NULL, Py_ssize_t, bint, pointer, sizeof
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.backtrack.groups import Span
from cython.cimports.thompson.engines.backtrack.walk import (
    CHARS_PER_COMPARE_STEP,
    Place,
    Walk,
    place,
)
from cython.cimports.thompson.engines.machinery import (
    RIGHTWARD,
    STRETCH,
    Inst,
    Scan,
    as_recall,
    char_at,
    closes_group,
    group_of,
    slot_count,
    tick,
)
from cython.cimports.thompson.syntax.charset import Py_UNICODE_TOLOWER

from thompson.syntax.flags import UNICODE

_UNICODE = cython.declare(cython.int, UNICODE)
_LAST_ASCII = cython.declare(cython.int, 0x7F)


def cut_log(walk: pointer[Walk], kept: cython.int) -> cython.void:
    walk.logged = kept
    while walk.indexed > kept:
        walk.indexed -= 1
        walk.latest[walk.log[walk.indexed].slot] = walk.log[walk.indexed].earlier


def reverse_log(walk: pointer[Walk], first: cython.int) -> cython.void:
    """Turn round the entries from `first` on."""
    count = walk.logged
    cut_log(walk, first)  # which takes them out of the index
    walk.logged = count
    last = count - 1
    while first < last:
        walk.log[first], walk.log[last] = walk.log[last], walk.log[first]
        first += 1
        last -= 1


def report_groups(walk: pointer[Walk], groups: cython.int) -> cython.void:
    """Play the log into the scan's slots."""
    log = walk.log
    slots = walk.scan.slots
    lastindex = slot_count(groups) - 1
    memset(slots, -1, slot_count(groups) * sizeof(Py_ssize_t))
    for i in range(walk.logged):
        slots[log[i].slot] = log[i].value
        if closes_group(log[i].slot):
            slots[lastindex] = group_of(log[i].slot)


def follow_condition(walk: pointer[Walk], inst: pointer[Inst], at: Py_ssize_t) -> Place:
    has_matched: bint = _span_of(walk, as_recall(inst).group).length >= 0
    return place(walk.insts + (inst.next if has_matched else inst.other), at)


def follow_reference(walk: pointer[Walk], inst: pointer[Inst], at: Py_ssize_t) -> Place:
    span = _span_of(walk, as_recall(inst).group)
    if span.length <= 0:
        return place(walk.insts + inst.other if span.length == 0 else NULL, at)
    first = at if inst.direction == RIGHTWARD else at - span.length
    walk.saw_end |= first + span.length > walk.scan.end
    if first < 0 or first + span.length > walk.limit:
        return place(NULL, at)
    if not _same_text(walk.scan, span.start, first, span.length, as_recall(inst).fold):
        return place(NULL, at)
    return place(walk.insts + inst.next, at + inst.direction * span.length)


def index_log(walk: pointer[Walk]) -> cython.void:
    log = walk.log
    latest = walk.latest
    for i in range(walk.indexed, walk.logged):
        log[i].earlier = latest[log[i].slot]
        latest[log[i].slot] = i + 1
    walk.indexed = walk.logged


def latest_save(walk: pointer[Walk], slot: cython.int) -> Py_ssize_t:
    """A slot's value, or -1, once the log is indexed."""
    return walk.log[walk.latest[slot] - 1].value if walk.latest[slot] else -1


def _span_of(walk: pointer[Walk], group: cython.int) -> Span:
    index_log(walk)
    span = cython.declare(Span)
    span.start = latest_save(walk, 2 * group)
    span.length = latest_save(walk, 2 * group + 1) - span.start if span.start >= 0 else -1
    return span


def _same_text(
    scan: pointer[Scan], one: Py_ssize_t, other: Py_ssize_t, length: Py_ssize_t, fold: cython.int
) -> bint:
    same: Py_ssize_t = 0
    while True:
        counted = same
        stop = min(length, same + STRETCH)
        while same < stop:
            left, right = char_at(scan, one + same), char_at(scan, other + same)
            if left != right and _folded(left, fold) != _folded(right, fold):
                break
            same += 1
        scan.steps += (same - counted) // CHARS_PER_COMPARE_STEP
        if same < stop or same == length or tick(scan, 0):
            return same == length


def _folded(code: cython.int, fold: cython.int) -> cython.int:
    return Py_UNICODE_TOLOWER(code) if fold == _UNICODE or (fold and code <= _LAST_ASCII) else code
