@cython.final
cdef class Block:
    cdef void* data
    cdef Py_ssize_t size

    cdef bint reserve(self, Py_ssize_t size) noexcept nogil
    cdef void shrink(self, Py_ssize_t size) noexcept nogil
    cdef void release(self) noexcept nogil
    cdef void* zeroed(self, Py_ssize_t size) except NULL
