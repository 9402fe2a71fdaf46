cimport cython
from thompson.engines.block cimport Block
from thompson.engines.program cimport Inst, Program
from thompson.engines.scan cimport Scan

cdef enum:
    MOST_ENTRIES = 1048576  # on the stack, and in the log

cdef struct Frame:
    int inst  # where to resume, or ~i for the lookaround or atomic group i
    int logged
    Py_ssize_t at
    Py_ssize_t floor  # the last position to resume at; for a group, the enclosing group's frame

cdef struct Save:
    Py_ssize_t slot, at

@cython.final
cdef class Backtracker:
    cdef Program program
    cdef Block stack, log
    cdef Py_ssize_t room  # entries that both the stack and the log can hold
    cdef long long rate

    cdef int attempt(self, Scan* scan, Py_ssize_t start, Py_ssize_t goal) noexcept nogil
    cdef int grow(self) noexcept nogil
    cdef void report(self, Scan* scan, int logged) noexcept nogil
    cdef void trim(self) noexcept nogil
