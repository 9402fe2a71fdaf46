"""The account of the searches in one text: their steps, their budget and their deadline.

Engines report their work with `tick`. A long search lets go of the GIL at its first pause, and
takes it back for a moment now and then to notice Ctrl-C.

The timeout of the process starts only when a call has proved long. So a short call never reads the
clock.
"""

from __future__ import annotations

from time import thread_time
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


def get_process_timeout() -> float:
    return process_timeout


def start_process_timeout(meter: pointer[Meter]) -> cython.void:
    if process_timeout and not meter.deadline:
        meter.deadline = monotonic() + process_timeout
        meter.processor_start = _processor_time()
        meter.has_process_timeout = True


def _processor_time() -> double:
    return thread_time()


def _is_overdue(meter: pointer[Meter], now: double) -> bint:
    """The timeout of the process is put off for as long as the thread has had to wait."""
    if not 0 < meter.deadline <= now:
        return False
    if not meter.has_process_timeout:
        return True
    processor_now = _processor_time()
    meter.processor_start = min(meter.processor_start, processor_now)  # if it was another thread's
    left = process_timeout - (processor_now - meter.processor_start)
    meter.deadline = now + left if process_timeout else 0  # `uninstall` may have ended it
    return process_timeout > 0 and left <= 0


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
    if meter.deadline and _is_overdue(meter, monotonic()):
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
    if _is_overdue(meter, now) or (meter.is_counted and is_past_step_limit(meter)):
        meter.interrupted = True
    meter.next_pause = 0 if meter.interrupted else meter.steps + PAUSE_EVERY
    return meter.interrupted
