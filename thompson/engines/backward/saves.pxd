cimport cython
from thompson.engines.machinery.block cimport Block

cdef struct Link:
    int slot, rest
    Py_ssize_t at

@cython.final
cdef class Saves:
    cdef Block pool, moves
    cdef Link* links
    cdef int used, live
    cdef bint exhausted

    cdef int push(self, int rest, int slot, Py_ssize_t at) noexcept nogil
    cdef int put(self, int chain, int slot, Py_ssize_t at, bint replace) noexcept nogil
    cdef void collect(self, int* roots, Py_ssize_t count) noexcept nogil
