cdef long long budget_rate(Program program) noexcept nogil
cdef void open_search_budget(Facts facts, Scan* scan, bint has_memo) noexcept nogil
cdef bint is_used_up(Facts facts, Scan* scan) noexcept nogil
cdef void exempt(Scan* scan, long long steps) noexcept nogil
cdef void open_groups_budget(Facts facts, Scan* scan) noexcept nogil
cdef Py_ssize_t most_entries(Facts facts, Scan* scan) noexcept nogil
cdef BackwardPass backward_pass(Facts facts, Scan* scan)
cdef bint is_paid_for(Scan* scan) noexcept
cdef int run_exempt(
    BackwardPass backward, Scan* scan, Py_ssize_t first, Py_ssize_t last, Py_ssize_t goal
) noexcept
