cimport cython
from thompson.engines.machinery.block cimport Block
from thompson.engines.machinery.program cimport Program
from thompson.engines.machinery.scan cimport Fingerprint, Scan

cdef struct Stretch:  # an element of the pattern that comes before the factor
    unsigned long long low[4]
    bint wide
    Py_ssize_t longest

@cython.final
cdef class Prefilter:
    cdef Block block
    cdef Stretch* before
    cdef int before_count
    cdef Py_ssize_t lead, shortest
    cdef readonly bint has_factor
    cdef Fingerprint fingerprint
    cdef unsigned char first[32]

    cdef int candidates(
        self, Scan* scan, Py_ssize_t at, Py_ssize_t* first, Py_ssize_t* last
    ) noexcept nogil

cdef Py_ssize_t _walk_back(
    Scan* scan, Stretch* element, Py_ssize_t at, Py_ssize_t floor
) noexcept nogil
