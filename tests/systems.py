"""What the tests need of the operating system, where Windows differs."""

import ctypes
import signal
import sys
from contextlib import contextmanager

import pytest

ON_WINDOWS = sys.platform == "win32"


def needs_posix(facility):
    return pytest.mark.skipif(ON_WINDOWS, reason=f"needs {facility}, which Windows lacks")


def needs_windows(facility):
    return pytest.mark.skipif(not ON_WINDOWS, reason=f"needs {facility}, which only Windows has")


@contextmanager
def alarm(seconds, handler):
    """Call a signal handler after that much work, even in a search that holds the interpreter."""
    number = signal.SIGBREAK if ON_WINDOWS else signal.SIGVTALRM
    previous = signal.signal(number, handler)
    try:
        with _windows_timer(seconds, number) if ON_WINDOWS else _processor_timer(seconds):
            yield
    finally:
        signal.signal(number, previous)


@contextmanager
def _processor_timer(seconds):
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


@contextmanager
def _windows_timer(seconds, number):
    """It counts by the clock. Its thread runs only a C function, so it needs no GIL."""
    system, timer = ctypes.windll.kernel32, ctypes.c_void_p()
    trip, after_its_call = ctypes.pythonapi.PyErr_SetInterruptEx, ctypes.c_void_p(-1)
    try:
        milliseconds = round(1000 * seconds)
        system.CreateTimerQueueTimer(ctypes.byref(timer), None, trip, number, milliseconds, 0, 0)
        yield
    finally:
        system.DeleteTimerQueueTimer(None, timer, after_its_call)
