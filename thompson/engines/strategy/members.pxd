@cython.final
cdef class MemberSearch:
    cdef Program program
    cdef list roots
    cdef Config config
    cdef Py_ssize_t capacity
    cdef bint is_text
    cdef bint always_searches  # whatever the mode, since it holds only parts of the members
    cdef Pool caches

    cdef int flags_for(self, int call) noexcept
    cdef PyObject* take_cache(self) except NULL

@cython.final
cdef class MemberCache(Pooled):
    cdef Union dfa
    cdef list roots
    cdef Config config
    cdef SetFilter filter  # None until it is planned
    cdef long long chars_until_filter  # that the DFA is to read alone

    cdef int run(self, Input* input, Meter* meter, int flags) except? -1
    cdef void plan_filter(self, Input* input, Meter* meter) except *
    cdef int run_filtered(self, Input* input, Meter* meter) noexcept nogil
