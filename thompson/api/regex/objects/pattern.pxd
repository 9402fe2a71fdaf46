@cython.final
cdef class RegexPattern:
    cdef readonly object pattern
    cdef readonly int flags, groups
    cdef readonly dict named_lists
    cdef object given_flags  # `flags` are those at the end of the pattern, as in `regex`
    cdef object searches
    cdef Pattern engine  # its usual one
    cdef list usual_recordings  # for captures and for partial matches; each None until it is needed
    cdef dict names
    cdef bint is_reverse, depends_on_search
    cdef object host  # under `install`, the `Takeover` that has made it; else None
    cdef object __weakref__

    cdef object find(self, Subject subject, int call, object partial)
    cdef tuple replace(self, Subject subject, object repl, Py_ssize_t most, bint is_format)
    cdef object replacement_of(self, object repl, bint is_format)
    cdef tuple template_parts(self, object template)
    cdef object in_own_class(self, object mistake)
    cdef object recording(self, object mirroring, bint is_partial)
    cdef object left_to_host(self, object refusal)
