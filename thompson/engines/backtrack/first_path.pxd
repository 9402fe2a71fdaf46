cdef enum:
    MOST_PATH_INSTS = 48  # besides two for each group; beyond that, a DFA would be the faster

cdef class FirstPath(Engine):
    cdef Program program

    cdef int search(self, Input* input, Meter* meter, Starts starts, Answer* answer) noexcept nogil
