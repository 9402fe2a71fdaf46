cdef enum:  # the counters, in the order of their names in stats.py
    # Steps, by who took them
    PREFILTER_STEPS, SINGLE_RUN_STEPS, BACKTRACK_STEPS, DFA_STEPS, BACKWARD_STEPS, GROUP_STEPS
    FIRST_PATH_STEPS, MEMO_STEPS, LITERAL_STEPS, UNION_STEPS, SPLIT_STEPS, STREAM_STEPS, PARTIAL_STEPS
    # Changes of engine
    TO_BACKTRACK, TO_ANCHORED_DFA, TO_UNANCHORED_DFA, TO_BACKWARD, DFA_GAVE_UP
    # What was built
    PREFILTERS, GAP_FILTERS, DFA_STATES, DFA_CLEARS, BACKWARD_WINDOWS
    COUNTERS
    STEP_COUNTERS = TO_BACKTRACK

cdef long long* active_counters() noexcept nogil
cdef bint is_past_step_limit(Scan* scan) noexcept nogil

cdef inline void count_event(Scan* scan, int counter) noexcept nogil:
    if scan.counters:
        scan.counters[counter] += 1

# Put the steps since the last such call down to one engine. So none is lost, or counted twice.
cdef inline void count_steps(Scan* scan, int counter) noexcept nogil:
    if scan.counters:
        scan.counters[counter] += scan.steps - scan.counted_steps
        scan.counted_steps = scan.steps
