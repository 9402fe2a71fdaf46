cimport cython
from thompson.engines.machinery.block cimport Block
from thompson.engines.machinery.program cimport Inst, Program
from thompson.engines.backward.saves cimport Saves
from thompson.engines.machinery.scan cimport Scan

cdef enum:
    UNDECIDED = -1000000  # the outcome depends on text outside the window

cdef struct Unit:  # the pattern, or the body of one lookaround
    int first, count  # its part of `order`
    int start, step, level

@cython.final
cdef class BackwardPass:
    cdef Program program
    cdef Saves saves
    cdef Block layout, ordering, values
    cdef Unit* units
    cdef int* order
    cdef int* outcomes
    cdef int* checkpoints
    cdef int deepest, mode
    cdef bint looks_behind
    cdef Py_ssize_t low, high, reach, block_size, blocks, loaded, value_count

    cdef int search(self, Scan* scan, bint anchored) noexcept nogil
    cdef int widen(self, Scan* scan, Py_ssize_t at) noexcept nogil
    cdef int load(self, Scan* scan, Py_ssize_t block, int level, int step) noexcept nogil
    cdef int sweep(self, Scan* scan, int number, Py_ssize_t block) noexcept nogil
    cdef void fill(
        self, Scan* scan, Unit* unit, int* row, int* beyond, Py_ssize_t at, Py_ssize_t offset,
        bint may_accept,
    ) noexcept nogil
    cdef int report(self, Scan* scan, Py_ssize_t start, int chain) noexcept nogil

cdef Py_ssize_t _end(BackwardPass self, int chain) noexcept nogil
