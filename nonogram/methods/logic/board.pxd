cimport cython
from nonogram.line.arena cimport Arena
from nonogram.line.chain cimport Chain, Link
from nonogram.line.exact cimport Word

cdef struct Line:
    Link* links  # NULL if the line is no chain
    int size, length, shortest
    bint queued

cdef struct Change:
    int index, line
    Word removed

@cython.final
cdef class Board:
    cdef Arena arena
    cdef list solvers
    cdef object poll
    cdef public object on_line
    cdef readonly int height, width, symbols, conflict
    cdef readonly long long solves
    cdef int stride, span, line_count, most_links, head, queued
    cdef long long patience
    cdef long long removed
    cdef public bint by_overlap
    cdef bint tracing
    cdef Line* lines
    cdef Word* bits
    cdef Word* possible
    cdef Word* scratch
    cdef int* queue
    cdef Change* trail
    cdef readonly Py_ssize_t trail_size

    cpdef object set_chain(self, int number, Chain chain)
    cdef bint allows(self, int cell, int symbol) noexcept nogil
    cdef Word open_cells(self, int line, int word) noexcept nogil
    cdef bint is_open(self, int cell) noexcept nogil
    cdef bint is_open_line(self, int line) noexcept nogil
    cdef void remove(self, int line, int symbol, int word, Word cells) noexcept nogil
    cpdef void exclude(self, int cell, int symbol) noexcept nogil
    cpdef void assign(self, int cell, int symbol) noexcept nogil
    cpdef void undo(self, Py_ssize_t mark) noexcept nogil
    cdef int spend(self, long long work) except -1 nogil
    cdef int settle(self) except -1 nogil
    cpdef int first_open(self) noexcept nogil
    cdef void clear_bits(self, int line, int index, Word cells) noexcept nogil
    cdef bint solve_by_overlap(self, Line* line, Word* allowed) noexcept nogil
    cdef void enqueue(self, int line) noexcept nogil
    cdef int dequeue(self) noexcept nogil
    cdef bint solve_by_function(self, int line) except -1
