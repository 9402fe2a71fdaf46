from thompson.engines.dfa.cache cimport StateCache
from thompson.engines.machinery.scan cimport Scan

cdef enum:  # all in characters
    TICK_EVERY = 256  # keeps the accounting off the path of a short match
    SKIP_COST = 6  # what the table loop reads in the time that a vector scan takes to start
    MOST_SKIP_CREDIT = 4096  # so that one long run does not excuse short ones for ever

cdef enum:
    MOST_FUNDS = 20000000  # steps, or 40 ms: what may be lost when the texts turn hostile

cdef int find_end(
    StateCache cache, Scan* scan, Py_ssize_t start, int flags, Py_ssize_t until
) noexcept nogil
cdef int watch(StateCache cache, Scan* scan, int state) noexcept nogil
cdef int find_start(StateCache cache, Scan* scan, Py_ssize_t floor) noexcept nogil

cdef int _class_at(StateCache cache, Scan* scan, Py_ssize_t at, int code) noexcept nogil
cdef int start_state(StateCache cache, Scan* scan, Py_ssize_t neighbour, int flags) noexcept nogil
cdef int follow(StateCache cache, Scan* scan, int state, Py_ssize_t at) noexcept nogil
