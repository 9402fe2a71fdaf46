cimport cython
from thompson.engines.machinery.block cimport Block
from thompson.engines.machinery.program cimport Program
from thompson.engines.machinery.scan cimport Scan

@cython.final
cdef class PikeVM:
    cdef Program program
    cdef Block current, following, stack, marks, blank
    cdef Py_ssize_t width, used, generation

    cdef int search(
        self, Scan* scan, Py_ssize_t start, bint anchored, Py_ssize_t goal, bint groups
    ) noexcept nogil
    cdef bint spread(self, Scan* scan, Py_ssize_t* thread, Py_ssize_t at, int code) noexcept nogil
