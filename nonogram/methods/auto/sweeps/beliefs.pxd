cdef struct Choice:
    int cell, symbol
    double doubt

@cython.final
cdef class Beliefs:
    cdef Arena arena
    cdef Board board
    cdef Py_ssize_t cells
    cdef double* messages  # from the rows, then from the columns; by cell, then by symbol
    cdef double* bias
    cdef double* weights  # of one line: by symbol, then by position
    cdef double* shares
    cdef double* forward
    cdef double* backward
    cdef Choice* choices

    cdef double weigh(self, int number) noexcept nogil
    cdef void send(self, int number, double damping) noexcept nogil
    cdef Choice choose(self, int cell) noexcept nogil
    cdef double belief(self, int cell, int symbol) noexcept nogil

cdef int _surest_first(const void* one, const void* other) noexcept nogil
