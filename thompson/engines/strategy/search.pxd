cdef class Strategy:
    cdef int groups
    cdef bint is_text
    cdef readonly bint linear
    cdef readonly Tree tree
    cdef object pattern  # None, unless it is a thread's twin: see `Pattern.own_strategy`

    cdef void set_tree(self, Tree tree) noexcept
    cdef bint rules_out(self, Input* input) noexcept nogil
    cdef int find(self, Input* input, Scan* scan) except -1
    cdef int resolve(self, Input* input, Scan* scan) except -1
    cdef StateCache new_stream_dfa(self)
    cdef Strategy twin(self, object pattern)

cdef class CoreStrategy(Strategy):
    cdef bint needs_setting_up
    cdef Facts facts
    cdef Pool caches
    cdef PyObject* glance  # NULL until the first `FactorFilter` for narrow texts is planned
    cdef FactorFilter glance_owner

    cdef bint rules_out(self, Input* input) noexcept nogil
    cdef int find(self, Input* input, Scan* scan) except -1
    cdef int resolve(self, Input* input, Scan* scan) except -1
    cdef StateCache new_stream_dfa(self)
    cdef Strategy twin(self, object pattern)
    cdef int find_with_set_up(self, Input* input, Scan* scan) except -1
    cdef int go_on(self, PyObject* cache, int status, Input* input, Scan* scan) except -1
    cdef int share_filter(self, Prefilter prefilter) except -1
    cdef PyObject* take_cache(self) except NULL
    cdef int set_up(self, Scan* scan) except -1
    cdef int raise_budget_error(self, Input* input) except -1

cdef int conclude(int status, Scan* scan) except -1

cdef int _fall_back(Cache cache, Input* input, Scan* scan) noexcept nogil
