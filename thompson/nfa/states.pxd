cimport cython
from thompson.syntax.tree cimport Node

@cython.final
cdef class State:
    cdef readonly str kind
    cdef public int next, other, slot
    cdef readonly Node node

    cpdef (int, int) onward(self, int empty) noexcept

@cython.final
cdef class NFA:
    cdef readonly list states
    cdef readonly int start, accept, groups
    cdef public list tokens
