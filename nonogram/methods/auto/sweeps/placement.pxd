@cython.final
cdef class Placer:
    cdef Arena arena
    cdef Py_ssize_t stride  # of `sums`
    # By symbol, then by position: the sum of its scores before there. The blank's stay 0.
    cdef double* sums
    # A row for the line's start and one for each link. Entry d is the best score of the placements
    # up to that link in which it ends d cells past its earliest place.
    cdef double* best

    cdef double sweep(self, Line* line) noexcept nogil
    cdef void trace(self, Line* line, int* placed, Py_ssize_t step) noexcept nogil

cdef inline Py_ssize_t band_of(Line* line) noexcept nogil:
    return line.length - line.shortest + 1
