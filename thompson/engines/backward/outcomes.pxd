cimport cython
from thompson.engines.machinery.block cimport Block
from thompson.engines.machinery.program cimport Inst, Program
from thompson.engines.backward.saves cimport Saves
from thompson.engines.machinery.scan cimport Scan

cdef enum:
    UNDECIDED = -1000000  # the outcome depends on text outside the window

cdef struct Counter:  # what a run carries from row to row; the numbers are stored as ~n
    int best  # the preferred outcome among the ends that take at least one character
    int distance  # to that end
    int length  # of the stretch of its set that lies ahead, up to its least count
    int head  # the newest entry of the ring that follows: the outcomes after the run, by position

cdef struct Unit:  # the pattern, or the body of one lookaround
    int first, count  # its part of `order`
    int start, step, level

@cython.final
cdef class BackwardPass:
    cdef Program program
    cdef Saves saves
    cdef Block layout, ordering, values, placing
    cdef Py_ssize_t* places  # by instruction, where its counter begins; the next one's ends it
    cdef int* counters
    cdef Unit* units
    cdef int* order
    cdef int* outcomes
    cdef int* checkpoints
    cdef int deepest
    cdef int outside  # the outcome beyond the window
    cdef Py_ssize_t goal, row_size
    cdef bint looks_behind
    cdef Py_ssize_t low, high, reach, block_size, blocks, loaded, value_count

    cdef int search(self, Scan* scan, Py_ssize_t first, Py_ssize_t last, Py_ssize_t goal) noexcept nogil
    cdef int widen(self, Scan* scan, Py_ssize_t at) noexcept nogil
    cdef int load(self, Scan* scan, Py_ssize_t block, int level, int step) noexcept nogil
    cdef int sweep(self, Scan* scan, int number, Py_ssize_t block) noexcept nogil
    cdef void carry(self, Unit* unit, int* row, int* counters, int* checkpoint, bint store) noexcept nogil
    cdef void advance(self, int i, int code, int after, Py_ssize_t seen) noexcept nogil
    cdef void fill(
        self, Scan* scan, Unit* unit, int* row, int* beyond, Py_ssize_t at, int code,
        Py_ssize_t offset, bint may_accept,
    ) noexcept nogil
    cdef int report(self, Scan* scan, Py_ssize_t start, int chain) noexcept nogil

cdef Py_ssize_t _end(BackwardPass self, int chain) noexcept nogil
cdef int _ring_entry(
    BackwardPass self, int* ring, Py_ssize_t size, Py_ssize_t head, Py_ssize_t distance
) noexcept nogil
