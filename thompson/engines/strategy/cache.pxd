cdef enum:  # besides an engine's reports: what must be built, with the GIL, before the search goes on
    WANTS_PREFILTER = LOWEST_REPORT - 1
    WANTS_GAP_FILTER = LOWEST_REPORT - 2
    WANTS_DFA = LOWEST_REPORT - 3
    WANTS_TAGGED_DFA = LOWEST_REPORT - 4
    WANTS_BACKWARD_PASS = LOWEST_REPORT - 5
    WANTS_MEMO = LOWEST_REPORT - 6

@cython.final
cdef class Plan:
    cdef Engine shortcut  # None, or one that can settle a search with many starts by itself
    cdef Prefilter prefilter
    cdef bint is_first  # so nothing has been planned yet

@cython.final
cdef class Cache(Pooled):
    cdef Facts facts
    cdef Policy policy
    cdef Plan narrow, wide  # for each width of text
    cdef Engine first_path  # None if the pattern cannot have one
    cdef Backtracker backtracker
    # Each of these is None until the policy first wants it.
    cdef AnchoredDFA anchored_dfa
    cdef UnanchoredDFA unanchored_dfa
    cdef TaggedDFA tagged_dfa
    cdef Program unfolded

    cdef int build(self, int wanted, Input* input, Scan* scan) except -1
    cdef Plan new_plan(self, Input* input)
    cdef Plan plan_with(self, Prefilter prefilter, int kind)
    cdef int add_gap_filter(self, Meter* meter) except -1
    cdef int add_dfas(self, double deadline) except -1
    cdef StateCache new_states(self, Alphabet alphabet, bint reverse, double deadline)
    cdef Program linear_program(self, double deadline)

cdef inline bint is_request(int status) noexcept nogil:
    return status < LOWEST_REPORT
