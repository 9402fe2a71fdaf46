cdef enum:  # all in characters
    COUNT_EVERY = 256  # keeps the accounting off the path of a short match
    SKIP_BREAK_EVEN = 6  # what the table loop reads in the time that a vector scan takes to start
    MOST_SKIP_SAVINGS = 4096  # so that one long run does not excuse short ones for ever

cdef enum:
    CAREFUL_STEPS = 2  # for a character that is read outside the tight loops

cdef class AnchoredDFA(Engine):
    cdef StateCache forward

    cdef int search(self, Input* input, Meter* meter, Starts starts, Answer* answer) noexcept nogil

cdef class UnanchoredDFA(Engine):
    cdef StateCache forward, reverse
    cdef Py_ssize_t match_length  # if every match has the same; else -1

    cdef int search(self, Input* input, Meter* meter, Starts starts, Answer* answer) noexcept nogil

cdef inline int start_flags(Input* input, Py_ssize_t start) noexcept nogil:
    cdef int flags = WHOLE if input.goal != ANYWHERE else 0
    return flags | MUST_ADVANCE if forbids_empty(input, start) else flags

# Where the tight loops stop, since a final newline needs the careful step.
cdef inline Py_ssize_t plain_end_of(StateCache cache, Input* input) noexcept nogil:
    return input.end - (cache.has_dollar and ends_in_newline(input))

cdef int find_end(
    StateCache cache, Input* input, Meter* meter, Answer* answer, Py_ssize_t start, int flags,
    Py_ssize_t stop_from
) noexcept nogil
cdef int find_start(
    StateCache cache, Input* input, Meter* meter, Answer* answer, Py_ssize_t floor
) noexcept nogil
cdef int follow_attempt(StateCache cache, Input* input, Meter* meter, int state) noexcept nogil
cdef int start_state(
    StateCache cache, Input* input, Meter* meter, Py_ssize_t neighbour, int flags
) noexcept nogil
cdef int next_state(
    StateCache cache, Input* input, Meter* meter, int state, Py_ssize_t at
) noexcept nogil
cdef int class_at(StateCache cache, Input* input, Py_ssize_t at, int code) noexcept nogil

cdef Py_ssize_t _skip_loop(
    StateCache cache, Input* input, Meter* meter, int state, Py_ssize_t at, Py_ssize_t stop
) noexcept nogil
