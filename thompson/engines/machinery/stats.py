"""Counters of what the engines do, by which the tests hold them to linear time without a clock.

They cover every meter that is started between `start_counting` and `stop_counting`, and are exact
only while one thread is searching. A counter is made when its name is first used.
"""

from __future__ import annotations

import cython
from cython import bint, longlong, pointer
from cython.cimports.libc.string import strcmp
from cython.cimports.thompson.engines.machinery.input import NEVER
from cython.cimports.thompson.engines.machinery.meter import Meter
from cython.cimports.thompson.engines.machinery.stats import MOST_COUNTERS, Counter

_counters = cython.declare(Counter[MOST_COUNTERS])
_counters_in_use = cython.declare(cython.int, 0)
_all_steps = cython.declare(longlong, 0)
_step_limit = cython.declare(longlong, NEVER)


def start_counting(step_limit: int | None = None) -> None:
    """Count from zero. Past `step_limit` steps in all, a search raises `AssertionError`."""
    global counting, _counters_in_use, _all_steps, _step_limit
    _counters_in_use = _all_steps = 0
    _step_limit = NEVER if step_limit is None else step_limit
    counting = True  # type: ignore[name-defined]


def stop_counting() -> dict[str, int]:
    global counting, _step_limit
    counting = False  # type: ignore[name-defined]
    _step_limit = NEVER
    return {_counters[i].name.decode(): _counters[i].count for i in range(_counters_in_use)}


def add_to_counter(name: cython.p_const_char, count: longlong) -> cython.void:
    global _counters_in_use
    i: cython.int = 0
    while i < _counters_in_use and strcmp(_counters[i].name, name):
        i += 1
    if i == _counters_in_use < MOST_COUNTERS:
        _counters[i] = Counter(name=name, count=0)
        _counters_in_use = i + 1
    if i < MOST_COUNTERS:
        _counters[i].count += count


def add_steps(meter: pointer[Meter], name: cython.p_const_char) -> cython.void:
    global _all_steps
    add_to_counter(name, meter.steps - meter.counted_steps)
    _all_steps += meter.steps - meter.counted_steps
    meter.counted_steps = meter.steps


def is_past_step_limit(meter: pointer[Meter]) -> bint:
    return _all_steps + meter.steps - meter.counted_steps > _step_limit
