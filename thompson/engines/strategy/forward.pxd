from thompson.engines.machinery cimport LOWEST_REPORT

cdef enum:  # besides an engine's reports: what must be built, with the GIL, before the search goes on
    WANTS_PREFILTER = LOWEST_REPORT - 1
    WANTS_DFA = LOWEST_REPORT - 2
    NOT_A_REPORT = LOWEST_REPORT - 3

cdef enum:
    CANDIDATE_STEPS = 2  # counted for each, so that a loop over many comes to a pause

cdef int search_forward(Facts facts, Cache cache, Scan* scan) except? NOT_A_REPORT

cdef int _search_from_resume(Facts facts, Cache cache, Scan* scan) noexcept nogil
cdef int _search_candidates(Facts facts, Cache cache, Scan* scan) noexcept nogil
cdef Py_ssize_t _next_start(
    Facts facts, Prefilter* prefilter, Scan* scan, Py_ssize_t at, Py_ssize_t last
) noexcept nogil
cdef int _attempt(
    Facts facts, Cache cache, Scan* scan, Attempt* attempt, long long* least_steps
) noexcept nogil
cdef int _search_unanchored(Facts facts, Cache cache, Scan* scan) noexcept nogil
cdef int _start_flags(Scan* scan, Py_ssize_t at) noexcept nogil
