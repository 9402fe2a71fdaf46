"""A scan is the state of the searches in one text, which is read in place.

Engines report their work with `tick`. A long search lets go of the GIL at its first pause, and
takes it back for a moment now and then to notice Ctrl-C.
"""

from __future__ import annotations

import sys
from typing import Any

import cython
from cython import NULL, Py_ssize_t, bint, cast, p_char, p_ulonglong, pointer
from cython.cimports.cpython.buffer import PyBuffer_IsContiguous, PyObject_CheckBuffer
from cython.cimports.cpython.bytes import (
    PyBytes_AS_STRING,
    PyBytes_FromStringAndSize,
    PyBytes_GET_SIZE,
)
from cython.cimports.cpython.object import PyObject
from cython.cimports.cpython.ref import Py_INCREF, Py_XDECREF
from cython.cimports.cpython.time import monotonic
from cython.cimports.libc.stdlib import free
from cython.cimports.thompson.engines.machinery.scan import (
    BY_VECTOR,
    NO_MEMORY,
    PAUSE_EVERY,
    SEARCH,
    SIGNALS_EVERY,
    STRETCH,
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
    Sieve,
    tick,
)
from cython.cimports.thompson.engines.machinery.simd import (
    simd_lanes,
    simd_sift,
    simd_skip,
    simd_skip_back,
    simd_stretch,
)

_NEVER = cython.declare(Py_ssize_t, sys.maxsize)
_LANES = cython.declare(Py_ssize_t, simd_lanes())


def open_scan(
    scan: pointer[Scan],
    string: Any,
    is_text: bint,
    pos: Py_ssize_t,
    endpos: Py_ssize_t,
    timeout: Any,
) -> cython.int:
    length: Py_ssize_t
    in_object: bint = False
    scan.view = scan.backward = NULL
    scan.slots = scan.few_slots
    scan.kind = 1
    scan.deadline = 0 if timeout is None else _deadline(timeout)
    if isinstance(string, str):
        if not is_text:
            raise TypeError("cannot use a bytes pattern on a string-like object")
        # Asking for the length readies a string that an old C extension built.
        in_object = PyUnicode_IS_COMPACT(string)
        length = PyUnicode_GET_LENGTH(string) if in_object else PyUnicode_GetLength(string)
        scan.data, scan.kind = PyUnicode_DATA(string), PyUnicode_KIND(string)
    elif not is_text and isinstance(string, bytes):
        scan.data, length = PyBytes_AS_STRING(string), PyBytes_GET_SIZE(string)
        in_object = True
    else:
        view = _view(string)
        if is_text:
            raise TypeError("cannot use a string pattern on a bytes-like object")
        scan.data, length = PyMemoryView_GET_BUFFER(view).buf, PyMemoryView_GET_BUFFER(view).len
        Py_INCREF(view)
        scan.view = cast(pointer[PyObject], view)
    scan.pos = scan.start = scan.furthest = min(max(pos, 0), length)
    scan.end = min(max(endpos, 0), length)
    scan.mode = SEARCH
    scan.must_advance = scan.open_end = False
    scan.spent, scan.interrupted = 0, False
    # A short text follows its object's header, which the first vector can safely overlap.
    header: Py_ssize_t = cast(p_char, scan.data) - cast(p_char, cast(cython.p_void, string))
    scan.vector_from = (
        _NEVER if not _LANES else 0 if in_object and header >= _LANES * scan.kind else _LANES + 1
    )
    scan.thread = NULL
    return 0


@cython.cfunc
def _view(string: Any) -> object:
    if PyObject_CheckBuffer(string):
        view: object = memoryview(string)
        if PyBuffer_IsContiguous(PyMemoryView_GET_BUFFER(view), ord("C")):
            return view
    raise TypeError(f"expected string or bytes-like object, got {type(string).__name__!r}")


def release_scan(scan: pointer[Scan]) -> cython.void:
    view, backward = scan.view, scan.backward
    scan.view = scan.backward = NULL
    if scan.slots != scan.few_slots:
        free(scan.slots)
        scan.slots = scan.few_slots
    Py_XDECREF(view)
    Py_XDECREF(backward)


def piece(string: Any, start: Py_ssize_t, end: Py_ssize_t) -> object:
    """A slice as `re` gives it: a str, or bytes for any buffer."""
    if isinstance(string, str):
        return PyUnicode_Substring(string, start, end)
    if isinstance(string, bytes):
        return PyBytes_FromStringAndSize(PyBytes_AS_STRING(string) + start, end - start)
    view = _view(string)
    buffer = PyMemoryView_GET_BUFFER(view)
    start, end = min(start, buffer.len), min(end, buffer.len)  # it may have shrunk since
    return PyBytes_FromStringAndSize(cast(cython.p_char, buffer.buf) + start, end - start)


def skip(
    scan: pointer[Scan],
    at: Py_ssize_t,
    end: Py_ssize_t,
    members: p_ulonglong,
    wide: bint,
    inside: bint,
) -> Py_ssize_t:
    """Step over characters `inside` a set, or else outside it. `wide` answers for all past 255."""
    while end - at > STRETCH:
        stop = at + STRETCH
        at = simd_skip(scan.vector_from, scan.data, scan.kind, at, stop, members, wide, inside)
        if at < stop or tick(scan, STRETCH >> BY_VECTOR):
            return at
    return simd_skip(scan.vector_from, scan.data, scan.kind, at, end, members, wide, inside)


def skip_back(
    scan: pointer[Scan],
    at: Py_ssize_t,
    floor: Py_ssize_t,
    members: p_ulonglong,
    wide: bint,
    inside: bint,
) -> Py_ssize_t:
    return simd_skip_back(scan.vector_from, scan.data, scan.kind, at, floor, members, wide, inside)


def short_stretch(
    scan: pointer[Scan], members: p_ulonglong, end: cython.p_Py_ssize_t
) -> Py_ssize_t:
    """Where the first stretch of members starts and ends, if that is near; else -1."""
    return simd_stretch(scan.vector_from, scan.data, scan.kind, scan.start, scan.end, members, end)


def sift(
    scan: pointer[Scan], at: Py_ssize_t, stop: Py_ssize_t, sieve: pointer[Sieve]
) -> Py_ssize_t:
    """The first position that passes, or `stop`."""
    while stop - at > STRETCH:
        pause_at = at + STRETCH
        at = simd_sift(scan.vector_from, scan.data, scan.kind, at, pause_at, sieve)
        if at < pause_at or tick(scan, STRETCH >> BY_VECTOR):
            return at
    return simd_sift(scan.vector_from, scan.data, scan.kind, at, stop, sieve)


@cython.cfunc
def _deadline(timeout: Any) -> cython.double:
    seconds: cython.double = timeout
    if not seconds >= 0:
        raise ValueError(f"the timeout must be a number of seconds, not {timeout}")
    return monotonic() + seconds


def check_time(scan: pointer[Scan]) -> cython.int:
    if monotonic() >= scan.deadline:
        raise TimeoutError("the search took longer than its timeout")
    return 0


def raise_failure(scan: pointer[Scan], status: cython.int) -> cython.int:
    if scan.interrupted:
        scan.interrupted = False
        return -1 if PyErr_Occurred() else check_time(scan)  # a signal handler may have raised
    if status == NO_MEMORY:
        raise MemoryError
    raise RuntimeError("the text changed during the search")


def pause(scan: pointer[Scan]) -> bint:
    """True if the time is up, or a signal handler raised."""
    if scan.interrupted:
        return True
    now, scan.patience = monotonic(), PAUSE_EVERY
    if scan.thread and now >= scan.signals_due:
        PyEval_RestoreThread(scan.thread)
        scan.thread, scan.interrupted = NULL, PyErr_CheckSignals() < 0
    if not scan.thread:
        scan.thread, scan.signals_due = PyEval_SaveThread(), now + SIGNALS_EVERY * 0.001
    if scan.interrupted or 0 < scan.deadline <= now:
        scan.interrupted, scan.patience = True, -1
    return scan.interrupted
