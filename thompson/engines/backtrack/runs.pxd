from thompson.engines.machinery cimport Sieve
from thompson.syntax.charset cimport Mask, Members

cdef enum:
    WIDE_CHAR_STEPS = 2  # to look up a character past 255, which no vector scan can
    NO_END = -1

cdef class RunSearch(Engine):
    cdef Program program
    cdef bint has_sieve
    cdef Sieve sieve  # which every start of a match passes

    cdef int search(self, Input* input, Meter* meter, Starts starts, Answer* answer) noexcept nogil

cdef Point take_run(Walk* walk, Inst* run, Py_ssize_t at) noexcept nogil
cdef Point retry_run(Walk* walk, Inst* run, Frame* frame) noexcept nogil

cdef Py_ssize_t stretch_end(
    Input* input, Meter* meter, Members* chars, int direction, Py_ssize_t at, Py_ssize_t stop
) noexcept nogil
cdef Py_ssize_t lazy_end(
    Input* input, Meter* meter, Inst* run, Mask* first, Py_ssize_t at, Py_ssize_t stop
) noexcept nogil

cdef Py_ssize_t _give_back(Walk* walk, Inst* run, Frame* frame) noexcept nogil
cdef Py_ssize_t _next_lazy_end(Walk* walk, Inst* run, Py_ssize_t at, Py_ssize_t stop) noexcept nogil
cdef Py_ssize_t _take_more(Walk* walk, Inst* run, Frame* frame) noexcept nogil
