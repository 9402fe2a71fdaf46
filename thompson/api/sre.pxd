# The objects of `re`, as CPython's Modules/_sre/sre.h lays them out. No header that is installed
# declares them, so hooks.py checks every field on real objects before anything relies on it.

from cpython.object cimport PyObject, PyTypeObject
from cpython.ref cimport Py_INCREF
from libc.string cimport memcpy
from thompson.engines.machinery cimport Answer, Input, slot_count

cdef extern from "Python.h":
    ctypedef struct PyVarObject:
        pass
    object PyType_GenericAlloc(PyTypeObject* kind, Py_ssize_t items)

cdef struct SrePattern:  # its first fields
    PyVarObject head
    Py_ssize_t groups
    PyObject* groupindex
    PyObject* indexgroup  # NULL, or a tuple with each group's name. `re` ignores any more items.
    PyObject* pattern

cdef struct SreMatch:
    PyVarObject head
    PyObject* string
    PyObject* regs  # NULL until it is asked for
    PyObject* pattern
    Py_ssize_t pos, endpos
    Py_ssize_t lastindex  # -1 for none
    Py_ssize_t groups  # with group 0
    Py_ssize_t slots[1]  # two for each group

# The `re.Match` for an answer. Its groups must be resolved.
cdef inline object new_sre_match(
    type kind, object pattern, int groups, object string, Input* input, Answer* answer
):
    made = PyType_GenericAlloc(<PyTypeObject*>kind, 2 * (groups + 1))
    cdef SreMatch* match = <SreMatch*><PyObject*>made
    cdef Py_ssize_t* slots = match.slots
    Py_INCREF(string)
    Py_INCREF(pattern)
    match.string = <PyObject*>string
    match.pattern = <PyObject*>pattern
    match.pos = input.pos
    match.endpos = input.end
    match.groups = groups + 1
    match.lastindex = -1
    slots[0] = answer.start
    slots[1] = answer.end
    if groups:
        memcpy(slots + 2, answer.slots + 2, 2 * groups * sizeof(Py_ssize_t))
        match.lastindex = answer.slots[slot_count(groups) - 1]
    return made
