@cython.final
cdef class RegexMatches:
    cdef Subject subject
    cdef Matches matches
    cdef bint overlaps, wants_partial

    cdef RegexMatch advance(self, int call)

cdef RegexMatches matches_in(Subject subject, bint overlaps, bint wants_partial)
