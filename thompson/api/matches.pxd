cimport cython
from thompson.api.match cimport Match
from thompson.engines.machinery cimport Scan
from thompson.engines.strategy cimport Strategy

cdef enum:
    MATCHES_BETWEEN_SIGNALS = 64  # a short search never pauses, so the loop looks for Ctrl-C

@cython.final
cdef class Matches:
    cdef readonly object pattern
    cdef object string
    cdef Strategy strategy
    cdef Match older, newer
    cdef Scan scan
    cdef bint running, finished
    cdef bint reuses_matches, overlaps
    cdef dict partial_searches  # None unless it ends with a partial match
    cdef double left_at  # with a timeout, when the last search ended

    cdef object advance(self, int call)
    cdef object last_match(self)

cdef Matches new_matches(
    object pattern, Strategy strategy, object string, Py_ssize_t pos, Py_ssize_t endpos, double deadline
)
cdef object find_partial(object pattern, Strategy strategy, dict searches, object string, Scan* scan)
cdef list find_all(Strategy strategy, object string, Scan* scan)
cdef list split_all(Strategy strategy, object string, Scan* scan, Py_ssize_t most)
cdef object replace_all(
    object pattern, Strategy strategy, object replacement, object string, Scan* scan, Py_ssize_t* count
)

cdef void _step_over(Scan* scan) noexcept
cdef int next_match(Strategy strategy, Scan* scan, bint groups, Py_ssize_t count) except -1
cdef object _group(object string, Scan* scan, Py_ssize_t number, object default)
