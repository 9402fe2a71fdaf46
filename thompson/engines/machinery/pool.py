"""What threads have built for one pattern or set. Each search has its own, so none waits.

Without the GIL, each thread starts looking at a place of its own. So two threads that make short
calls do not pass the same memory to and fro between their cores.
"""

from __future__ import annotations

import os
from typing import Any

import cython
from cython import NULL, address, cast, pointer
from cython.cimports.cpython.object import PyObject
from cython.cimports.cpython.ref import Py_INCREF
from cython.cimports.thompson.engines.machinery.pool import (
    IS_FREE_THREADED,
    thread_item,
    thread_place,
    try_to_claim,
)

# As powers of two. Only so many are kept, since each may hold a full DFA.
_PLACES_WITH_GIL = 2
_FEWEST_PLACES = 4
_MOST_PLACES = 6
_for_cores = ((os.cpu_count() or 1) - 1).bit_length()
_without_gil = min(max(_for_cores, _FEWEST_PLACES), _MOST_PLACES)
thread_places = 1 << (_without_gil if IS_FREE_THREADED else _PLACES_WITH_GIL)


class Pooled:
    """Something that only one thread at a time may use."""

    busy: int
    is_kept: bool


class Pool:
    first: Pooled | None
    places: Any

    def take_any(self) -> pointer[PyObject]:
        if self.places is None:
            return NULL
        for later in range(thread_places):
            kept = thread_item(cast(pointer[PyObject], self.places), later)
            if not kept:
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
        empty = [None] * thread_places  # before the check, since making it can run other threads
        with cython.critical_section(self):
            if self.places is None:
                self.places = empty
            for later in range(thread_places):
                place = thread_place(later)
                if self.places[place] is None:
                    self.places[place] = new
                    return cast(pointer[PyObject], new)
        new.is_kept = False
        Py_INCREF(new)
        return cast(pointer[PyObject], new)
