cimport cython
from thompson.engines.machinery.block cimport Block
from thompson.engines.machinery.scan cimport Scan

cdef extern from "Python.h":
    object PyUnicode_FromKindAndData(int kind, const void* data, Py_ssize_t size)

@cython.final
cdef class Output:
    cdef Block block
    cdef int kind
    cdef bint is_text
    cdef Py_ssize_t length

    cdef int copy(self, Scan* source, Py_ssize_t start, Py_ssize_t end) except -1
    cdef int add(self, object text) except -1
    cdef int expand(self, tuple parts, Scan* scan) except -1
    cdef object result(self)

cdef tuple template_parts(object template, object tree)
