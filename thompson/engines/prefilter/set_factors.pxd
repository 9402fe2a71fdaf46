from thompson.engines.machinery cimport WINDOW

cdef enum:
    DEEPEST_CHOICE = 4  # nested choices whose branches may each have factors of their own
    MOST_MEMBER_VISITS = 5000  # nodes for one member
    CHARS_PER_HIT = 64  # that the DFA could read in the time that a hit takes
    LONGEST_WALK_BACK = 100000  # characters: the guess for a prefix that may consume anything

@cython.final
cdef class Factor:
    cdef int width  # any character can stand past that
    cdef Column columns[WINDOW]
    cdef double chances[WINDOW]  # that a position passes each column, if it has passed the last
    cdef list[Node] prefix  # what a match consumes before it
    cdef int member

@cython.final
cdef class FactorFinder:
    cdef Frequencies frequencies
    cdef Columns columns
    cdef bint letters_only
    cdef double cost  # of the last result

    cdef list factors_of(self, Node root, int member)
    cdef list best_factors(self, Node node, list[Node] prefix, int depth)
    cdef list factors_at(self, list[Node] elements, Py_ssize_t first)
    cdef double chance_of(self, Column* column, Column* previous) noexcept
    cdef double usual_walk_back(self, list[Node] elements) except -1
