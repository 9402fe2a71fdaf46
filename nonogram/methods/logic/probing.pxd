cimport cython
from nonogram.line.arena cimport Arena
from nonogram.line.exact cimport Word
from nonogram.methods.logic.board cimport Board, Change

cdef struct Probe:
    Word lines[4]  # the lines that it solved, by number modulo 256
    long long time
    int least, most  # options removed by its weakest and its strongest branch

@cython.final
cdef class Prober:
    cdef Arena arena
    cdef Board board
    cdef public object on_probe
    cdef bint tracing
    cdef Probe* probes
    cdef Word* seen  # the board as of `clock`
    cdef Word* gone
    cdef Change* common
    cdef int* failures
    cdef long long clock
    cdef Py_ssize_t sure
    cdef long long changed[256]
    cdef readonly long long count

    cdef void notice_changes(self) noexcept nogil
    cdef bint is_fresh(self, Probe* probe) noexcept nogil
    cdef int probe(self, int cell) except -1 nogil
    cdef int sweep(self, long long limit) except -1 nogil
    cdef Py_ssize_t collect(self, Py_ssize_t mark) noexcept nogil
    cdef void tell(self, int cell, int* failures, int count) except *
