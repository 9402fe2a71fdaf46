cimport cython
from thompson.syntax.reader cimport Reader
from thompson.syntax.tree cimport (
    Chars, Conditional, Group, Look, Node, Reference, Repeat, Sequence
)

@cython.final
cdef class Groups:
    cdef Reader reader
    cdef Groups surveyed  # from a first reading of the same pattern, or None
    cdef readonly int count
    cdef readonly dict names
    cdef readonly dict recalls  # by position
    cdef readonly bint nests_a_number
    cdef int last_number  # that was given out; a branch reset sets it back
    cdef set named, taken_ahead, open, unsteady
    cdef dict closed, cased
    cdef bint needs_survey

    cpdef int open_group(self, object name, Py_ssize_t position) except -1
    cpdef bint enter(self, int index) except -1
    cpdef Node close_group(self, Node body, int index, bint is_outermost, bint is_leftward)
    cpdef bint must_read_again(self, bint has_full_case) except -1
