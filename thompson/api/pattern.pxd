cimport cython
from thompson.engines.strategy cimport Strategy

@cython.final
cdef class Pattern:
    cdef Strategy strategy
    cdef readonly object pattern
    cdef readonly int flags, groups
    cdef object __weakref__

cdef Pattern compiled(object pattern, object flags)

cdef object find(Pattern self, object string, Py_ssize_t pos, Py_ssize_t endpos, int mode, bint partial, object timeout)
