cimport cython
from nonogram.line.arena cimport Arena
from nonogram.methods.logic.board cimport Board

@cython.final
cdef class Reflections:
    cdef Arena arena
    cdef Board board
    cdef Py_ssize_t cells
    cdef double* point  # by cell, then by symbol
    cdef double* barred  # likewise: 0, or a loss that no placement makes up for
    cdef double* weights  # by cell
    cdef double* sums  # of one line's scores so far: by symbol, then by position
    cdef double* best
    cdef int* came_from
    cdef int* by_rows  # each cell's symbol in the rows' placements
    cdef int* placed  # of one line
    cdef double pace, leak, learning
    cdef int disputed

    cdef void place(self, int number) noexcept nogil
    cdef void score(self, int number) noexcept nogil
    cdef void step(self) noexcept nogil
