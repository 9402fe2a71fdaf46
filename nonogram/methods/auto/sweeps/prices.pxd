cdef enum:
    SPREADING_ROUNDS = 50
    SETTLING_ROUNDS = 200
    ENTRIES_PER_WORK = 4  # of a sweep, that take as long as the board's unit of work

@cython.final
cdef class Prices:
    cdef Arena arena
    cdef Board board
    cdef Placer placer
    cdef int* solution
    cdef double* prices  # by cell, then by symbol
    cdef double* regrets  # likewise: what the row and the column lose by taking it
    # Of the line in hand
    cdef Py_ssize_t first, step  # its cells
    cdef double* through  # by symbol, then by position: the best score of a placement that takes it
    cdef double* rest  # the best score of the links that follow, as a row of `Placer.best` is laid out
    cdef int* rival  # its best placement

    cdef void adjust(self, int rounds, double bonus, double overshoot) except *
    cdef bint prune(self) except -1
    cdef void price_out(self, int number, double bonus, double overshoot) noexcept nogil
    cdef double score(self, int number, double bonus) noexcept nogil
    cdef double gain(self, int number, Py_ssize_t at, int symbol, double bonus) noexcept nogil
    cdef void sweep_backward(self, Line* line) noexcept nogil
