cdef enum:  # all in characters
    COUNT_EVERY = 256  # keeps the accounting off the path of a short match
    SKIP_BREAK_EVEN = 6  # what the table loop reads in the time that a vector scan takes to start
    MOST_SKIP_SAVINGS = 4096  # so that one long run does not excuse short ones for ever

cdef enum:
    CAREFUL_STEPS = 2  # for a character that is read outside the tight loops

cdef int find_end(
    StateCache cache, Scan* scan, Py_ssize_t start, int flags, Py_ssize_t stop_from
) noexcept nogil
cdef int find_start(StateCache cache, Scan* scan, Py_ssize_t floor) noexcept nogil
cdef int follow_attempt(StateCache cache, Scan* scan, int state) noexcept nogil
cdef int start_state(StateCache cache, Scan* scan, Py_ssize_t neighbour, int flags) noexcept nogil
cdef int next_state(StateCache cache, Scan* scan, int state, Py_ssize_t at) noexcept nogil

cdef int _class_at(StateCache cache, Scan* scan, Py_ssize_t at, int code) noexcept nogil
cdef Py_ssize_t _skip_loop(
    StateCache cache, Scan* scan, int state, Py_ssize_t at, Py_ssize_t stop
) noexcept nogil
