"""A text, read in place, and the question that is asked of it. input.pxd has the fields."""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, bint, cast, cfunc, p_char, pointer
from cython.cimports.cpython.buffer import PyBuffer_IsContiguous, PyObject_CheckBuffer
from cython.cimports.thompson.engines.machinery.input import (
    FULLMATCH,
    MATCH,
    SEARCH,
    Input,
    PyBytes_FromStringAndSize,
    PyMemoryView_GET_BUFFER,
    PyUnicode_DATA,
    PyUnicode_GetLength,
    PyUnicode_KIND,
    set_text,
)


def set_other_text(input: pointer[Input], string: Any, is_text: bint) -> object:
    """The rest of `open_input`: any text but a compact string or bytes."""
    if isinstance(string, str):
        if not is_text:
            raise TypeError("cannot use a bytes pattern on a string-like object")
        length = PyUnicode_GetLength(string)  # which readies a string that an old C extension built
        set_text(input, PyUnicode_DATA(string), PyUnicode_KIND(string), length, 0)
        return None
    view = _view(string)
    if is_text:
        raise TypeError("cannot use a string pattern on a bytes-like object")
    buffer = PyMemoryView_GET_BUFFER(view)
    set_text(input, buffer.buf, 1, buffer.len, 0)
    input.may_change = not buffer.readonly or isinstance(cast(object, view).obj, bytearray)
    return view


@cfunc
def _view(string: Any) -> object:
    if PyObject_CheckBuffer(string):
        view: object = memoryview(string)
        if PyBuffer_IsContiguous(PyMemoryView_GET_BUFFER(view), ord("C")):
            return view
    raise TypeError(f"expected string or bytes-like object, got {type(string).__name__!r}")


def call_of(mode: object) -> cython.int:
    if mode == "search":
        return SEARCH
    if mode == "match":
        return MATCH
    if mode == "fullmatch":
        return FULLMATCH
    raise ValueError(f"mode must be search, match or fullmatch, not {mode!r}")


def piece_of_buffer(string: Any, start: Py_ssize_t, end: Py_ssize_t) -> object:
    view = _view(string)
    buffer = PyMemoryView_GET_BUFFER(view)
    start, end = min(start, buffer.len), min(end, buffer.len)  # it may have shrunk since
    return PyBytes_FromStringAndSize(cast(p_char, buffer.buf) + start, end - start)
