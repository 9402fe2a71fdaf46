cimport cython
from thompson.api.match cimport Match
from thompson.engines.machinery.scan cimport Scan
from thompson.engines.strategy cimport Strategy

@cython.final
cdef class Matches:
    cdef readonly object pattern
    cdef object string
    cdef Strategy strategy
    cdef Match older, newer
    cdef Scan scan
    cdef bint running, finished
    cdef double left_at  # with a timeout, when the last search ended

cdef Matches new_matches(
    object pattern, Strategy strategy, object string, Py_ssize_t pos, Py_ssize_t endpos, object timeout
)
cdef list find_all(Strategy strategy, object string, Scan* scan)
cdef list split_all(Strategy strategy, object string, Scan* scan, Py_ssize_t most)
cdef object replace_all(
    object pattern, Strategy strategy, object replacement, object string, Scan* scan, Py_ssize_t* count
)

cdef object _advance(Matches self, int mode)
cdef void _step_over(Scan* scan) noexcept
cdef int next_match(Strategy strategy, Scan* scan, bint groups, Py_ssize_t count) except -1
cdef object _group(object string, Scan* scan, Py_ssize_t number, object default)
