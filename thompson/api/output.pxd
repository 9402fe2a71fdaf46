cimport cython
from thompson.engines.machinery cimport Answer, Block, Input

cdef extern from "Python.h":
    object PyUnicode_FromKindAndData(int kind, const void* data, Py_ssize_t size)

cdef enum:
    FIRST_SIZE = 256  # bytes: enough for a line, without growing

@cython.final
cdef class Output:
    cdef Block block
    cdef int kind
    cdef bint is_text
    cdef Py_ssize_t length

    cdef void clear(self) noexcept
    cdef int copy(self, Input* source, Py_ssize_t start, Py_ssize_t end) except -1
    cdef int append(self, char* chars, int chars_kind, Py_ssize_t count) except -1
    cdef int add(self, object text) except -1
    cdef int expand(self, tuple parts, Input* input, Answer* answer) except -1
    cdef object result(self)

cpdef tuple template_parts(object template, object tree)
