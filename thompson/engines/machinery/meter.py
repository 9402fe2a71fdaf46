"""The account of the searches in one text: their steps, their budget and their deadline.

Engines report their work with `tick`. A long search lets go of the GIL at its first pause, and
takes it back for a moment now and then to notice Ctrl-C.

The timeout of the process starts only when a call has proved long. So a short call never reads the
clock, and cannot time out because the machine was busy.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import NULL, bint, double, pointer
from cython.cimports.cpython.time import monotonic
from cython.cimports.thompson.engines.machinery.engine import NO_MEMORY
from cython.cimports.thompson.engines.machinery.meter import (
    PAUSE_EVERY,
    SIGNALS_EVERY,
    Meter,
    PyErr_CheckSignals,
    PyErr_Occurred,
    PyEval_RestoreThread,
    PyEval_SaveThread,
)
from cython.cimports.thompson.engines.machinery.stats import is_past_step_limit

from thompson.errors import timed_out, timed_out_in_process

process_timeout = 0.0


def set_process_timeout(seconds: double) -> None:
    global process_timeout
    process_timeout = seconds


def process_deadline() -> float:
    """For a call that makes several searches, each with a meter of its own. 0 if there is none."""
    return monotonic() + process_timeout if process_timeout else 0


def start_process_timeout(meter: pointer[Meter]) -> cython.void:
    if process_timeout and not meter.deadline:
        meter.deadline = monotonic() + process_timeout
        meter.has_process_timeout = True


def deadline_after(timeout: Any) -> double:
    """The time on the monotonic clock; 0 if there is no timeout."""
    if timeout is None:
        return 0
    seconds: double = timeout
    if not seconds >= 0:
        raise ValueError(f"the timeout must be a number of seconds, not {timeout}")
    return monotonic() + seconds


def seconds_until(deadline: double) -> Any:
    """The timeout that is left, for a call that takes one."""
    return max(deadline - monotonic(), 0) if deadline else None


def check_limits(meter: pointer[Meter]) -> cython.int:
    if meter.is_counted and is_past_step_limit(meter):
        raise AssertionError("the search took more steps than the test allows")
    if 0 < meter.deadline <= monotonic():
        pattern = cython.cast(object, meter.pattern) if meter.pattern else None
        if meter.has_process_timeout:
            raise timed_out_in_process(pattern, process_timeout)
        raise timed_out(pattern)
    return 0


def raise_failure(meter: pointer[Meter], status: cython.int) -> cython.int:
    if meter.interrupted:
        meter.interrupted = False
        if PyErr_Occurred():  # a signal handler has raised
            return -1
        check_limits(meter)
    if status == NO_MEMORY:
        raise MemoryError
    raise RuntimeError("the text changed during the search")


def pause(meter: pointer[Meter]) -> bint:
    """True if the time is up, or a signal handler has raised."""
    if meter.interrupted:
        return True
    start_process_timeout(meter)
    now = monotonic()
    if meter.thread and now >= meter.signals_due:
        PyEval_RestoreThread(meter.thread)
        meter.thread = NULL
        meter.interrupted = PyErr_CheckSignals() < 0
    if meter.keeps_gil:
        meter.interrupted = PyErr_CheckSignals() < 0
    elif not meter.thread:
        meter.thread = PyEval_SaveThread()
        meter.signals_due = now + SIGNALS_EVERY / 1e3
    if 0 < meter.deadline <= now or (meter.is_counted and is_past_step_limit(meter)):
        meter.interrupted = True
    meter.next_pause = 0 if meter.interrupted else meter.steps + PAUSE_EVERY
    return meter.interrupted
