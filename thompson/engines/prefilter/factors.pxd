cdef enum:
    MOST_SPELLINGS = 24  # factors into which one stretch of a pattern is multiplied out
    DEEPEST_CHOICE = 4  # nested choices whose branches may each have factors of their own
    DEEPEST_SPELLING = 20  # levels of recursion
    MOST_MEMBER_VISITS = 5000  # nodes that are spelled out for one member
    CHARS_PER_HIT = 64  # that the DFA could read in the time that a hit takes
    LONGEST_WALK_BACK = 100000  # characters: the guess for a prefix that may consume anything

@cython.final
cdef class Column:
    cdef Mask bytes  # as the scan sees the characters; `wide` is not used
    cdef double chance  # that a position has one of them

@cython.final
cdef class Factor:
    cdef tuple columns  # WINDOW of them at most
    cdef list[Node] prefix  # what a match consumes before it
    cdef int member

@cython.final
cdef class FactorFinder:
    cdef Frequencies frequencies
    cdef dict columns  # by CharSet
    cdef double cost  # of the last result
    cdef int visits

    cdef list factors_of(self, Node root, int member)
    cdef list best_factors(self, Node node, list[Node] prefix, int depth)
    cdef double usual_walk_back(self, list[Node] elements) except -1
    cdef list best_spellings(self, list[Node] elements, Py_ssize_t first)
    cdef list extended(self, list spellings, Node node, int depth)
    cdef list repeated(self, list spellings, Repeat repeat, int depth)
    cdef Column column_of(self, CharSet chars)

cdef Column any_column()
cdef double chance_after(Column previous, Column column) except -1
