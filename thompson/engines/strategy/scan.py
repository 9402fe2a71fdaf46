"""A scan is what the searches in one text share: the meter, the room for an answer, and notes."""

from __future__ import annotations

from typing import Any

import cython
from cython import NULL, Py_ssize_t, cast, p_Py_ssize_t, pointer, sizeof
from cython.cimports.cpython.mem import PyMem_Free, PyMem_Malloc
from cython.cimports.cpython.object import PyObject
from cython.cimports.cpython.ref import Py_INCREF, Py_XDECREF
from cython.cimports.thompson.engines.machinery import slot_count
from cython.cimports.thompson.engines.strategy.scan import FEW_SLOTS, Scan


class Notes:
    """What has been built for one text. Most texts need none."""

    memos: Any
    backward_passes: Any


def notes_of(scan: pointer[Scan]) -> Notes:
    if not scan.notes:
        new: Notes = Notes()
        Py_INCREF(new)
        scan.notes = cast(pointer[PyObject], new)
    return cast(Notes, scan.notes)


def make_slots(scan: pointer[Scan], groups: cython.int) -> cython.int:
    """Make room for that many groups. The first call for a scan must ask for the most."""
    if slot_count(groups) > FEW_SLOTS and scan.answer.slots == scan.few_slots:
        slots = cast(p_Py_ssize_t, PyMem_Malloc(slot_count(groups) * sizeof(Py_ssize_t)))
        if not slots:
            raise MemoryError
        scan.answer.slots = slots
    return 0


def release_scan(scan: pointer[Scan]) -> cython.void:
    if scan.answer.slots != scan.few_slots:
        PyMem_Free(scan.answer.slots)
        scan.answer.slots = scan.few_slots
    drop_notes(scan)


def drop_notes(scan: pointer[Scan]) -> cython.void:
    notes = scan.notes
    scan.notes = NULL  # first, since dropping them can run any code
    Py_XDECREF(notes)
