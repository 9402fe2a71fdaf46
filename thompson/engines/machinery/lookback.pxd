@cython.final
cdef class Lookback:
    cdef Py_ssize_t longest  # that its lookbehinds can consume together
    cdef Mask chars  # all that they can consume

    cdef Py_ssize_t first_needed(self, Input* input, Meter* meter, Py_ssize_t start) except -1
