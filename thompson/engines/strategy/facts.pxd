@cython.final
cdef class Facts:
    # What every search reads comes first.
    cdef Py_ssize_t shortest  # match
    cdef bint anchored  # every match starts at the start of the text
    cdef bint needs_wide  # every match starts with a character past 255
    cdef bint linear
    cdef bint may_use_dfa, is_single_run, has_first_path
    cdef long long budget_rate  # steps for each character: see budget.py
    cdef Program program
    cdef Config config
    cdef Py_ssize_t longest
    cdef Tree tree
    cdef Program unfolded  # None unless it took unfolding to tell that it is linear

    cdef bint unfolds(self, bint backrefs, double deadline) except -1
    cdef bint exclude(self, Input* input) noexcept nogil
    cdef Py_ssize_t last_start(self, Input* input) noexcept nogil
