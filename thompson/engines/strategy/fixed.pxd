cdef class FixedStrategy(Strategy):
    cdef Engine engine

    cdef int find(self, Input* input, Scan* scan) except -1
