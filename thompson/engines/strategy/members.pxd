@cython.final
cdef class MemberSearch:
    cdef Union dfa
    cdef list roots
    cdef Config config
    cdef bint is_text
    cdef bint always_searches  # whatever the mode, since it holds only parts of the members
    cdef SetFilter filter  # None until it is planned
    cdef long long chars_until_filter  # that the DFA is to read alone
    # In the search in hand
    cdef long long earlier_state_steps
    cdef Py_ssize_t tried_from, tried_until  # the DFA has tried every start between these
    cdef bint busy
    cdef MemberSearch spare

    cdef int run(self, Scan* scan, int flags) except? -1
    cdef void plan_filter(self, Scan* scan) except *
    cdef int run_filtered(self, Scan* scan) noexcept nogil
    cdef bint is_over_filter_budget(self, Scan* scan, Py_ssize_t at) noexcept nogil
    cdef int read_around(self, Scan* scan, Py_ssize_t window) noexcept nogil
