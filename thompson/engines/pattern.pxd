cimport cython
from thompson.engines.strategy cimport Strategy

@cython.final
cdef class Pattern:
    cdef Strategy strategy
    cdef readonly object pattern
    cdef readonly int flags, groups
    cdef object __weakref__
