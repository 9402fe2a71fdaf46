cdef class Strategy:
    cdef int groups
    cdef bint is_text
    cdef bint takes_any_text  # str or bytes, as the pattern of an `re.Scanner` does
    cdef readonly bint linear
    cdef readonly Tree tree
    cdef object pattern  # None, unless it is a thread's twin: see `Pattern.own_strategy`

    cdef void set_tree(self, Tree tree) noexcept
    cdef bint rules_out(self, Input* input) noexcept nogil
    cdef int find(self, Input* input, Scan* scan) except -1
    cdef int resolve(self, Input* input, Scan* scan) except -1
    cdef StateCache new_own_dfa(self)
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
    cdef StateCache new_own_dfa(self)
    cdef Strategy twin(self, object pattern)
    cdef int find_with_set_up(self, Input* input, Scan* scan) except -1
    cdef int go_on(self, PyObject* cache, int status, Input* input, Scan* scan) except -1
    cdef int finish(self, PyObject* cache, int status, Input* input, Scan* scan) except -1
    cdef int finish_groups(self, PyObject* cache, int status, Input* input, Scan* scan) except -1
    cdef int share_filter(self, Prefilter prefilter) except -1
    cdef PyObject* take_cache(self) except NULL
    cdef int set_up(self, Scan* scan) except -1
    cdef int raise_budget_error(self, Input* input) except -1

# As `open_input`, for the kind of text that the strategy takes.
cdef inline object open_text(
    Strategy strategy, Input* input, object string, Py_ssize_t pos, Py_ssize_t endpos
):
    cdef bint is_text = isinstance(string, str) if strategy.takes_any_text else strategy.is_text
    return open_input(input, string, is_text, pos, endpos)

cdef int conclude(int status, Scan* scan) except -1

cdef int search_groups(Cache cache, Input* input, Scan* scan) noexcept nogil
cdef Input _question_for_groups(Input* input, Answer* answer) noexcept nogil
cdef int _fall_back(Cache cache, Input* input, Scan* scan) noexcept nogil
