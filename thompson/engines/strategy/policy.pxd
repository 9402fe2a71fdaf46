cdef enum:  # the modes, in the order of their counters
    BACKTRACK, ANCHORED_DFA, UNANCHORED_DFA

@cython.final
cdef class Policy:
    cdef int mode
    # When to plan a prefilter
    cdef long long unfiltered_steps  # that searches without one have taken
    cdef long long prefilter_threshold
    # When to leave the backtracker
    cdef long long excess_steps  # that it has taken, over what a DFA would have
    cdef long long dfa_threshold
    cdef bint groups_wanted  # the caller reads them, and only the backtracker finds them
    # When to leave attempts at candidates for an unanchored run, and when to go back
    cdef long long savings  # steps that attempts have saved over such a run
    cdef Py_ssize_t chars_until_attempts
    # When to change to the gap filter
    cdef bint has_gaps, uses_gaps
    cdef long long missed_steps  # that failed attempts have taken, over what it would have
    cdef Config config

    cdef void enter(self, Scan* scan, int mode) noexcept nogil
    cdef bint wants_prefilter(self) noexcept nogil
    cdef bint wants_dfa(self) noexcept nogil
    cdef void limit_backtracking(self, Attempt* attempt) noexcept nogil
    cdef long long after_backtracking(self, int status, long long steps, Py_ssize_t read) noexcept nogil
    cdef void start_dfa(self, Scan* scan, StateCache forward, StateCache reverse) noexcept
    cdef void after_dfa_gave_up(self, Scan* scan) noexcept nogil
    cdef void after_groups_read(self, Scan* scan) noexcept nogil
    cdef void after_skipping(self, Py_ssize_t chars) noexcept nogil
    cdef void after_match(self, long long steps) noexcept nogil
    cdef void after_broken_off(self, long long steps) noexcept nogil
    cdef void after_miss(self, Scan* scan, long long steps, Py_ssize_t chars) noexcept nogil
    cdef bint wants_gaps(self, long long steps) noexcept nogil
    cdef void after_unanchored(self, Scan* scan, Py_ssize_t chars) noexcept nogil

cdef long long dfa_setup_steps(Facts facts) noexcept
