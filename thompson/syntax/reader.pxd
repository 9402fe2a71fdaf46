cimport cython

@cython.final
cdef class Reader:
    cdef readonly object original
    cdef readonly str text
    cdef readonly bint is_text
    cdef readonly object dialect
    cdef public Py_ssize_t at
    cdef public str spaces  # that are skipped, with comments, before each character that is read
    cdef bint warns
    cdef readonly bint has_warnings  # whether or not it has given them

    cpdef bint done(self) noexcept
    cpdef bint take(self, Py_UCS4 char) except -1
    cpdef bint sees(self, str expected) except -1
    cpdef int skip_spaces(self) except -1
    cpdef str token(self)
    cpdef str raw_token(self)
    cpdef str run(self, str allowed, Py_ssize_t most)
