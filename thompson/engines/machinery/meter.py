"""The account of the searches in one text: their steps, their budget and their deadline.

Engines report their work with `tick`. A long search lets go of the GIL at its first pause, and
takes it back for a moment now and then to notice Ctrl-C.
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

from thompson.errors import timed_out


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
        raise timed_out()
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
    now = monotonic()
    if meter.thread and now >= meter.signals_due:
        PyEval_RestoreThread(meter.thread)
        meter.thread = NULL
        meter.interrupted = PyErr_CheckSignals() < 0
    if not meter.thread:
        meter.thread = PyEval_SaveThread()
        meter.signals_due = now + SIGNALS_EVERY / 1e3
    if 0 < meter.deadline <= now or (meter.is_counted and is_past_step_limit(meter)):
        meter.interrupted = True
    meter.next_pause = 0 if meter.interrupted else meter.steps + PAUSE_EVERY
    return meter.interrupted
