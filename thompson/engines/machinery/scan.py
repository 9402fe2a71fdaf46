"""A scan is the state of the searches in one text, which is read in place.

Engines report their work with `tick`. A long search lets go of the GIL at its first pause, and
takes it back for a moment now and then to notice Ctrl-C.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import NULL, Py_ssize_t, bint, cast, cfunc, double, p_char, pointer, sizeof
from cython.cimports.cpython.buffer import PyBuffer_IsContiguous, PyObject_CheckBuffer
from cython.cimports.cpython.bytes import (
    PyBytes_AS_STRING,
    PyBytes_FromStringAndSize,
    PyBytes_GET_SIZE,
)
from cython.cimports.cpython.object import PyObject
from cython.cimports.cpython.ref import Py_INCREF, Py_XDECREF
from cython.cimports.cpython.time import monotonic
from cython.cimports.libc.stdlib import free, malloc
from cython.cimports.thompson.engines.machinery.scan import (
    NEVER,
    NO_MEMORY,
    PAUSE_EVERY,
    RELEASE_AFTER,
    SEARCH,
    SIGNALS_EVERY,
    PyErr_CheckSignals,
    PyErr_Occurred,
    PyEval_RestoreThread,
    PyEval_SaveThread,
    PyMemoryView_GET_BUFFER,
    PyUnicode_DATA,
    PyUnicode_GET_LENGTH,
    PyUnicode_GetLength,
    PyUnicode_IS_COMPACT,
    PyUnicode_KIND,
    PyUnicode_Substring,
    Scan,
    slot_count,
)
from cython.cimports.thompson.engines.machinery.stats import active_counters, is_past_step_limit
from cython.cimports.thompson.engines.machinery.vectors import least_vector_end

from thompson.errors import timed_out


def open_scan(
    scan: pointer[Scan],
    string: Any,
    is_text: bint,
    pos: Py_ssize_t,
    endpos: Py_ssize_t,
    deadline: double,
) -> cython.int:
    scan.view = scan.kept = scan.memos = NULL
    scan.slots = scan.few_slots
    length = _attach_text(scan, string, is_text)
    scan.pos = scan.start = scan.furthest = min(max(pos, 0), length)
    scan.end = min(max(endpos, 0), length)
    scan.call = SEARCH
    scan.last_start = NEVER
    scan.must_advance = scan.open_end = scan.rough_end = False
    scan.candidates_end = scan.gap_from = scan.gap_until = 0
    scan.steps = scan.exempt_steps = scan.counted_steps = 0
    scan.budget_base = NEVER
    scan.budget_rate = 0
    scan.counters = active_counters()
    scan.next_pause = RELEASE_AFTER
    scan.interrupted = False
    scan.thread = NULL
    scan.deadline = deadline
    return 0


@cfunc
@cython.inline
def _attach_text(scan: pointer[Scan], string: Any, is_text: bint) -> Py_ssize_t:
    """Point the scan at the characters, and give their number."""
    length: Py_ssize_t
    in_object: bint = False
    scan.kind = 1
    if isinstance(string, str):
        if not is_text:
            raise TypeError("cannot use a bytes pattern on a string-like object")
        # Asking for the length readies a string that an old C extension built.
        in_object = PyUnicode_IS_COMPACT(string)
        length = PyUnicode_GET_LENGTH(string) if in_object else PyUnicode_GetLength(string)
        scan.data = PyUnicode_DATA(string)
        scan.kind = PyUnicode_KIND(string)
    elif not is_text and isinstance(string, bytes):
        scan.data = PyBytes_AS_STRING(string)
        length = PyBytes_GET_SIZE(string)
        in_object = True
    else:
        view = _view(string)
        if is_text:
            raise TypeError("cannot use a string pattern on a bytes-like object")
        scan.data = PyMemoryView_GET_BUFFER(view).buf
        length = PyMemoryView_GET_BUFFER(view).len
        Py_INCREF(view)
        scan.view = cast(pointer[PyObject], view)
    header: Py_ssize_t = cast(p_char, scan.data) - cast(p_char, cast(cython.p_void, string))
    scan.vector_from = least_vector_end(scan.kind, header if in_object else 0)
    return length


@cfunc
def _view(string: Any) -> object:
    if PyObject_CheckBuffer(string):
        view: object = memoryview(string)
        if PyBuffer_IsContiguous(PyMemoryView_GET_BUFFER(view), ord("C")):
            return view
    raise TypeError(f"expected string or bytes-like object, got {type(string).__name__!r}")


def release_scan(scan: pointer[Scan]) -> cython.void:
    view = scan.view
    kept = scan.kept
    memos = scan.memos
    scan.view = scan.kept = scan.memos = NULL  # first, since dropping them can run any code
    if scan.slots != scan.few_slots:
        free(scan.slots)
        scan.slots = scan.few_slots
    Py_XDECREF(view)
    Py_XDECREF(kept)
    Py_XDECREF(memos)


def make_slots(scan: pointer[Scan], groups: cython.int) -> cython.int:
    """Make room for more groups than `few_slots` holds, unless that is done."""
    if scan.slots == scan.few_slots:
        slots = cast(cython.p_Py_ssize_t, malloc(slot_count(groups) * sizeof(Py_ssize_t)))
        if not slots:
            raise MemoryError
        scan.slots = slots
    return 0


def piece(string: Any, start: Py_ssize_t, end: Py_ssize_t) -> object:
    """A slice as `re` gives it: a str, or bytes for any buffer."""
    if isinstance(string, str):
        return PyUnicode_Substring(string, start, end)
    if isinstance(string, bytes):
        return PyBytes_FromStringAndSize(PyBytes_AS_STRING(string) + start, end - start)
    view = _view(string)
    buffer = PyMemoryView_GET_BUFFER(view)
    start, end = min(start, buffer.len), min(end, buffer.len)  # it may have shrunk since
    return PyBytes_FromStringAndSize(cast(p_char, buffer.buf) + start, end - start)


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


def check_limits(scan: pointer[Scan]) -> cython.int:
    if scan.counters and is_past_step_limit(scan):
        raise AssertionError("the search took more steps than the test allows")
    if 0 < scan.deadline <= monotonic():
        raise timed_out()
    return 0


def raise_failure(scan: pointer[Scan], status: cython.int) -> cython.int:
    if scan.interrupted:
        scan.interrupted = False
        if PyErr_Occurred():  # a signal handler has raised
            return -1
        check_limits(scan)
    if status == NO_MEMORY:
        raise MemoryError
    raise RuntimeError("the text changed during the search")


def pause(scan: pointer[Scan]) -> bint:
    """True if the time is up, or a signal handler has raised."""
    if scan.interrupted:
        return True
    now = monotonic()
    if scan.thread and now >= scan.signals_due:
        PyEval_RestoreThread(scan.thread)
        scan.thread = NULL
        scan.interrupted = PyErr_CheckSignals() < 0
    if not scan.thread:
        scan.thread = PyEval_SaveThread()
        scan.signals_due = now + SIGNALS_EVERY / 1e3
    if 0 < scan.deadline <= now or (scan.counters != NULL and is_past_step_limit(scan)):
        scan.interrupted = True
    scan.next_pause = 0 if scan.interrupted else scan.steps + PAUSE_EVERY
    return scan.interrupted
