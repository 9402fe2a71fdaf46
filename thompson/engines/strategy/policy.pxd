cdef enum:  # the modes
    BACKTRACK, ANCHORED_DFA, UNANCHORED_DFA, TAGGED_DFA

@cython.final
cdef class Policy:
    cdef int mode
    cdef Py_ssize_t chars_in_mode  # that an unanchored or a tagged DFA may still read
    # When to try the first path
    cdef int first_path_credit, first_path_delay  # in searches
    # When to plan a prefilter
    cdef long long unfiltered_steps  # that searches without one have taken
    cdef long long prefilter_threshold
    # When to leave the backtracker
    cdef long long excess_steps  # that it has taken, over what a DFA would have
    cdef long long dfa_threshold
    cdef bint may_use_dfa
    # When to have the DFA find the groups
    cdef bint groups_wanted  # the caller reads them
    cdef long long group_steps  # that finding them has taken, over what a tagged DFA would have
    # When to leave attempts at candidates for an unanchored run
    cdef long long savings  # steps that attempts have saved over such a run
    # When to change to the gap filter
    cdef bint may_have_gap
    cdef long long missed_steps  # that failed attempts have taken, over what it would have
    cdef Config config

    cdef void enter(self, Meter* meter, int mode) noexcept nogil
    cdef bint tries_first_path(self) noexcept nogil
    cdef void after_first_path(self, long long steps, Py_ssize_t length) noexcept nogil
    cdef void charge_first_path(self) noexcept nogil
    cdef bint wants_prefilter(self) noexcept nogil
    cdef bint wants_gap_filter(self) noexcept nogil
    cdef void after_gap_filter(self, Meter* meter, bint has_gap) noexcept nogil
    cdef bint wants_dfa(self) noexcept nogil
    cdef void limit_backtracking(self, Limits* limits) noexcept nogil
    cdef long long after_backtracking(
        self, int status, long long steps, Py_ssize_t read
    ) noexcept nogil
    cdef void start_dfa(self, Meter* meter, StateCache forward, StateCache reverse) noexcept nogil
    cdef void grant_states(self, StateCache states, long long lost) noexcept nogil
    cdef void after_dfa_gave_up(self, Meter* meter) noexcept nogil
    cdef void after_groups_read(
        self, Meter* meter, long long steps, Py_ssize_t length
    ) noexcept nogil
    cdef void count_group_steps(self, long long steps, Py_ssize_t length) noexcept nogil
    cdef bint wants_tagged_dfa(self) noexcept nogil
    cdef void start_tagged_dfa(self, Meter* meter, StateCache states) noexcept nogil
    cdef void after_tagged_dfa(self, Meter* meter, int status, Py_ssize_t chars) noexcept nogil
    cdef void after_skipping(self, Py_ssize_t chars) noexcept nogil
    cdef void after_match(self, long long steps) noexcept nogil
    cdef void after_wasting(self, long long steps) noexcept nogil
    cdef void after_miss(self, Meter* meter, long long steps, Py_ssize_t chars) noexcept nogil
    cdef void after_unanchored(self, Meter* meter, Py_ssize_t chars) noexcept nogil

cdef inline long long tagged_steps(Py_ssize_t length) noexcept nogil:
    return length + length // CHARS_PER_TAGGING_STEP + TAGGED_CALL_COST

cdef long long dfa_setup_steps(Facts facts) noexcept
