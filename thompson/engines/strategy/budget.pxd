cdef long long budget_rate(Program program) noexcept nogil
cdef void open_search_budget(Facts facts, Input* input, Meter* meter, bint with_memo) noexcept nogil
cdef void open_groups_budget(Facts facts, Meter* meter, Py_ssize_t length) noexcept nogil
cdef void exempt(Meter* meter, long long steps) noexcept nogil
cdef Py_ssize_t most_entries(Facts facts, Input* input) noexcept nogil
cdef Py_ssize_t first_window(Input* input, Meter* meter) noexcept nogil
cdef bint is_paid_for(Input* input, Scan* scan) noexcept nogil
cdef int run_exempt(
    BackwardPass backward, Input* input, Meter* meter, Starts starts, Answer* answer
) noexcept nogil
