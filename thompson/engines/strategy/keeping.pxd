cdef class KeepingStrategy(Strategy):
    cdef Strategy inner

    cdef int find(self, Input* input, Scan* scan) except -1
