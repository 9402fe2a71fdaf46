"""What threads have built for one pattern or set. Each search has its own, so none waits.

Without the GIL, each thread starts looking at a place of its own. So two threads that make short
calls do not pass the same memory to and fro between their cores.
"""

from __future__ import annotations

import os
from typing import Any

import cython
from cython import NULL, address, cast, pointer
from cython.cimports.cpython.list import PyList_GET_ITEM
from cython.cimports.cpython.object import PyObject
from cython.cimports.cpython.ref import Py_INCREF
from cython.cimports.thompson.engines.machinery.pool import (
    IS_FREE_THREADED,
    thread_number,
    try_to_claim,
)

_FEWEST_PLACES = 5  # more are kept only for more cores, since each may hold a full DFA
_MOST_PLACES = 64
_PLACES = cython.declare(cython.uint, _FEWEST_PLACES)
if IS_FREE_THREADED:
    _PLACES = min(max(os.cpu_count() or 1, _FEWEST_PLACES), _MOST_PLACES)


class Pooled:
    """Something that only one thread at a time may use."""

    busy: int
    is_kept: bool


class Pool:
    first: Pooled | None
    places: Any

    def take_any(self) -> pointer[PyObject]:
        places = cast(pointer[PyObject], self.places)
        if cast(object, places) is None:
            return NULL
        own: cython.uint = thread_number()
        for turn in range(_PLACES):
            kept = PyList_GET_ITEM(cast(object, places), (own + turn) % _PLACES)
            if cast(object, kept) is None:
                break
            if try_to_claim(address(cast(Pooled, kept).busy)):
                return kept
        return NULL

    def add(self, new: Pooled) -> pointer[PyObject]:
        """It counts as taken."""
        new.busy = new.is_kept = True
        if not IS_FREE_THREADED and self.first is None:
            self.first = new
            return cast(pointer[PyObject], new)
        empty = [None] * _PLACES  # before the check, since making it can run other threads
        with cython.critical_section(self):
            if self.places is None:
                self.places = empty
            for turn in range(_PLACES):
                place = (thread_number() + turn) % _PLACES
                if self.places[place] is None:
                    self.places[place] = new
                    return cast(pointer[PyObject], new)
        new.is_kept = False
        Py_INCREF(new)
        return cast(pointer[PyObject], new)
