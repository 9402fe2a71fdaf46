from thompson.engines.dfa_cache cimport StateCache
from thompson.engines.scan cimport Scan

cdef int find_end(StateCache cache, Scan* scan, Py_ssize_t start, int flags) noexcept nogil
cdef int find_start(StateCache cache, Scan* scan, Py_ssize_t floor) noexcept nogil
