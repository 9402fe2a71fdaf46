cimport cython
from thompson.engines.dfa.cache cimport StateCache
from thompson.engines.machinery.block cimport Block
from thompson.engines.machinery.program cimport Program
from thompson.engines.machinery.scan cimport Scan

cdef enum:
    LANES = 4  # parts of a long text that are read at once; about a look-up's latency in cycles
    SHORTEST_LANE = 256  # characters; lanes overlap a little, so shorter ones would not pay

@cython.final
cdef class Union:
    cdef StateCache cache
    cdef Block memory
    cdef int* seen  # by pattern, the search that last found it
    cdef int* found
    cdef int size, count, search
    cdef bint is_text, anchors, busy
    cdef Union spare

    cdef int run(self, Scan* scan, int flags) noexcept nogil
    cdef int run_lanes(self, Scan* scan) noexcept nogil
    cdef int read(self, Scan* scan, int state, Py_ssize_t at, Py_ssize_t idle_from) noexcept nogil
    cdef void collect(self, int state) noexcept nogil

cdef Py_ssize_t _abreast(
    StateCache cache, Scan* scan, int* states, Py_ssize_t at, Py_ssize_t stop, Py_ssize_t length
) noexcept nogil
