cimport cython
from nonogram.line.arena cimport Arena

cdef struct Link:
    int symbol, count
    bint repeats  # `count` cells or more, instead of exactly `count`

@cython.final
cdef class Chain:
    cdef Arena arena
    cdef Link* items
    cdef int size
    cdef readonly int shortest
