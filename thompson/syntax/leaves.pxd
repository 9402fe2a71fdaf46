cimport cython
from thompson.syntax.groups cimport Groups
from thompson.syntax.reader cimport Reader
from thompson.syntax.tree cimport Alternation, Node, Sequence

cdef class Surroundings:
    cdef int flags
    cdef int groups_before_lookbehind  # before the outermost one that it lies in
    cdef bint is_in_lookaround, is_leftward

@cython.final
cdef class Leaves:
    cdef Reader reader
    cdef object dialect, named_lists
    cdef Groups groups
    cdef Surroundings around  # of the leaf in hand
    cdef bint has_spans
    cdef set features
    cdef dict used_lists
    cdef dict fully_folded  # the literals under full case folding, with their characters

    cdef int flags_in_force(self) noexcept
    cdef Node read(self, Py_UCS4 char, Py_ssize_t start, Surroundings around)
    cdef Node literal(self, int code, int flags)
    cdef Node bracketed(self, int flags)
    cdef Node special_escape(self, str letter, Py_ssize_t start, int flags)
