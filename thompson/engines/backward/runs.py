"""A repeat of one set, in constant time for each position whatever its count.

It keeps the outcomes that follow it in a ring, and the distance to the preferred one. That end only
ever moves towards the sweep, so finding it again costs one step for each position in all.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, cast, p_int, pointer
from cython.cimports.thompson.engines.backward.runs import RunCounters, RunOutcomes
from cython.cimports.thompson.engines.backward.saves import failure_at
from cython.cimports.thompson.engines.machinery import ENDLESS, LAZY, Inst, as_run, invariant
from cython.cimports.thompson.syntax.charset import contains


def ring_size(run: pointer[Inst], window: Py_ssize_t) -> Py_ssize_t:
    """An endless run never looks further back than its least count."""
    counts = as_run(run)
    return min(max(counts.least, 1) if counts.most == ENDLESS else counts.most, window) + 1


def start_run(
    run: pointer[Inst],
    outcomes: pointer[RunOutcomes],
    counters: pointer[RunCounters],
    outside: cython.int,
) -> cython.void:
    """Begin at the window's edge. Beyond it, the run's set may go on for ever."""
    outcomes.best = outside
    counters.distance = counters.members = max(as_run(run).least, 1)
    counters.newest = 0


def advance_run(
    run: pointer[Inst],
    outcomes: pointer[RunOutcomes],
    counters: pointer[RunCounters],
    size: Py_ssize_t,
    code: cython.int,
    after: cython.int,
    outside: cython.int,
) -> cython.void:
    """Put the character `code` in front. `after` is the outcome of what follows it there."""
    counts = as_run(run)
    least: cython.int = max(counts.least, 1)
    failure = failure_at(run)
    ring = cast(p_int, outcomes.ring)
    invariant(0 <= counters.newest < size, b"a run's newest entry is in its ring")
    counters.newest = counters.newest + 1 if counters.newest + 1 < size else 0
    ring[counters.newest] = after
    if not contains(run.chars, code):
        outcomes.best = failure
        counters.members = 0
        return
    counters.members = min(counters.members + 1, least)
    if counters.members < least:
        return
    distance: cython.int = counters.distance + (counts.most != ENDLESS)
    if counts.manner == LAZY or outcomes.best == failure:
        nearest = _outcome_after(ring, size, counters.newest, least, outside)
        if nearest != failure:
            outcomes.best = nearest
            distance = least
    if distance > counts.most and outcomes.best != failure:  # that end is now too far away
        outcomes.best = failure
        while counts.manner != LAZY and outcomes.best == failure and distance > least:
            distance -= 1
            outcomes.best = _outcome_after(ring, size, counters.newest, distance, outside)
    counters.distance = min(distance, counts.most)


def _outcome_after(
    ring: p_int, size: Py_ssize_t, newest: cython.int, distance: cython.int, outside: cython.int
) -> cython.int:
    """The outcome after a run that takes `distance` characters."""
    if distance > size:
        return outside
    entry: Py_ssize_t = newest - (distance - 1)
    return ring[entry if entry >= 0 else entry + size]
