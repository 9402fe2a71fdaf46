cdef enum:  # a patch of 3 by 3 cells, with a bit for each
    PATCH_CELLS = 9
    PATCHES = 512
    CENTRE = 16

@cython.final
cdef class Reflections:
    cdef Arena arena
    cdef Board board
    cdef Py_ssize_t cells
    cdef Placer placer
    cdef double* point  # by symbol, then by cell
    cdef double* barred  # likewise: what the board rules out, by more than a placement can make up
    cdef double* weights  # by cell
    cdef double* pulls  # by cell, for every symbol but the blank
    cdef int* proposed  # each cell's symbol in the placements of the lines that lead
    cdef int* answered  # and of those that cross them
    cdef bint rows_lead
    cdef int is_end[PATCHES]

    cdef int move(self, double pace, double leak, double learning) noexcept nogil
    cdef void join_ends(self, double pull) noexcept nogil
    cdef void score(self, Py_ssize_t first, Py_ssize_t step, Py_ssize_t length, bint leads) noexcept nogil
    cdef void place(self, int number) noexcept nogil

cdef int _score_in(int chosen, int symbol) noexcept nogil
