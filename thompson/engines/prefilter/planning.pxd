cdef enum:
    MOST_VISITS = 200000  # nodes for one plan: enough for a few thousand words
    MOST_LOOKS = 4  # lookarounds in which a factor is sought
    COLUMNS_OVERLAP = 8  # a new factor is tried this far before the last one's columns run out
    SHORT_ELEMENT = 3  # characters; a longer element is always tried as the start of a factor
    LOOSE_HIT_FACTOR = 3  # a hit costs this much more if it does not tell where the match starts

@cython.final
cdef class Planner:
    cdef Prefilter by_characters
    cdef FactorFilter by_factor  # None unless that is better
    cdef Frequencies frequencies
    cdef Columns columns
    cdef SieveMaker sieves
    cdef bint wide_text
    cdef double cost  # of the best plan so far, in nanoseconds a character
    cdef Py_ssize_t behind  # the length of the lookbehind that is being considered, or 0

    cdef void plan_characters(self, Program program) except *
    cdef void consider_factors(self, list[Node] elements) except *
    cdef void consider_sieves(self, list[Node] prefix, bint is_fixed) except *
    cdef void adopt(self, Sieve* sieve, list[Node] prefix, double chance) except *

cdef Prefilter planned_filter(Node root, Program program, Input* input)
