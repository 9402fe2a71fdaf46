cimport cython
from nonogram.line.arena cimport Arena
from nonogram.methods.logic.board cimport Board

@cython.final
cdef class Prices:
    cdef Arena arena
    cdef Board board
    cdef int* solution
    cdef double* prices  # by cell, then by symbol
    cdef double* regrets  # likewise: what the row and the column lose by taking it
    cdef double* gains  # of one line, over the known solution: by symbol, then by position
    cdef double* through  # likewise: the best gain of a placement that takes it
    cdef double* best  # by link, then by how far past its earliest place it ends
    cdef double* rest
    cdef int* rival
    cdef Py_ssize_t first, step  # the cells of the line in hand

    cdef void adjust(self, int rounds, double bonus, double overshoot) except *
    cdef bint prune(self) except -1
    cdef void price_out(self, int number, double bonus, double overshoot) noexcept nogil
    cdef double sweep_forward(self, int number, double bonus) noexcept nogil
    cdef void trace_rival(self, int number) noexcept nogil
    cdef void sweep_backward(self, int number) noexcept nogil
