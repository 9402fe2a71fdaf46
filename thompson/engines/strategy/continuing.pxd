cdef class ContinuingStrategy(Strategy):
    cdef dict near
    cdef Strategy elsewhere
    cdef Py_ssize_t furthest

    cdef int find(self, Input* input, Scan* scan) except -1
    cdef int ask(self, Strategy variant, Input* input, Scan* scan) except -1
