"""Counters of what the engines do, by which the tests hold them to linear time without a clock.

They cover every scan that is opened between `start_counting` and `stop_counting`. They are exact
only while one thread is searching.
"""

from __future__ import annotations

import cython
from cython import NULL, bint, longlong, pointer
from cython.cimports.thompson.engines.machinery.scan import NEVER, Scan
from cython.cimports.thompson.engines.machinery.stats import COUNTERS, STEP_COUNTERS

_NAMES = """
    prefilter_steps single_run_steps backtrack_steps dfa_steps backward_steps group_steps
    first_path_steps memo_steps literal_steps union_steps split_steps stream_steps partial_steps
    to_backtrack to_anchored_dfa to_unanchored_dfa to_backward dfa_gave_up
    prefilters gap_filters dfa_states dfa_clears backward_windows
"""
_counters = cython.declare(longlong[COUNTERS])  # type: ignore
_counting = cython.declare(bint, False)
_step_limit = cython.declare(longlong, NEVER)


def start_counting(step_limit: int | None = None) -> None:
    """Count from zero. Past `step_limit` steps in all, a search raises `AssertionError`."""
    global _counting, _step_limit
    for counter in range(COUNTERS):
        _counters[counter] = 0
    _counting = True
    _step_limit = NEVER if step_limit is None else step_limit


def stop_counting() -> dict[str, int]:
    global _counting, _step_limit
    _counting = False
    _step_limit = NEVER
    values = [_counters[counter] for counter in range(COUNTERS)]
    return dict(zip(_NAMES.split(), values, strict=True))


def active_counters() -> pointer[longlong]:
    return cython.address(_counters[0]) if _counting else NULL


def is_past_step_limit(scan: pointer[Scan]) -> bint:
    steps: longlong = scan.steps - scan.counted_steps
    for counter in range(STEP_COUNTERS):
        steps += _counters[counter]
    return steps > _step_limit
