cimport cython
from thompson.engines.machinery cimport Answer, Input
from thompson.engines.strategy cimport FEW_SLOTS, Scan, Strategy

cdef extern from "Python.h":
    Py_ssize_t PyNumber_AsSsize_t(object, void*) except? -1

@cython.final
cdef class Match:
    cdef object pattern  # None if the strategy has it
    cdef readonly object string
    cdef readonly Py_ssize_t pos, endpos
    cdef readonly bint partial
    cdef Py_ssize_t offset  # of `string` in its stream
    cdef Strategy strategy
    cdef Py_ssize_t* slots  # NULL until the groups are resolved
    cdef bytes more_slots
    cdef Py_ssize_t few_slots[FEW_SLOTS]

    cdef int take_spans(self, Input* input, Scan* scan) except -1
    cdef Py_ssize_t number_of(self, object group) except -1
    cdef Py_ssize_t* span_of(self, Py_ssize_t number) except NULL
    cdef object text_of(self, Py_ssize_t number, object default)
    cdef object in_stream(self, Py_ssize_t position)
    cdef int resolve(self) except -1
    cdef int keep_groups(self, Answer* answer) except -1
    cdef Py_ssize_t* room_for_slots(self) except NULL

cdef Match new_match(object pattern, Strategy strategy, object string, Input* input, Scan* scan)
cdef object match_for(object pattern, Strategy strategy, object string, Input* input, Scan* scan)
cpdef object member_match(Match found, object pattern, Strategy strategy)
cdef Match partial_match(
    object pattern, Strategy strategy, object string, Input* input, Py_ssize_t start
)
cdef object group_texts(object string, Py_ssize_t* spans, int count, object default)
