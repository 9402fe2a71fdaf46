cdef enum:
    CANDIDATE_STEPS = 2  # counted for each, so that a loop over many comes to a pause

cdef int _try_first_path(Cache cache, Input* input, Scan* scan, Py_ssize_t last) noexcept nogil
cdef int _try_candidates(
    Cache cache, Plan plan, Input* input, Scan* scan, Py_ssize_t last
) noexcept nogil
cdef int _attempt(
    Cache cache, Input* input, Scan* scan, Starts starts, long long* least_steps
) noexcept nogil
cdef int _attempt_by_dfa(
    Cache cache, Input* input, Scan* scan, Starts starts, long long* least_steps
) noexcept nogil
cdef int _attempt_by_backtracking(
    Cache cache, Input* input, Scan* scan, Starts starts, bint races_dfa
) noexcept nogil
cdef int _search_unanchored(Cache cache, Input* input, Scan* scan) noexcept nogil
