cimport cython
from thompson.engines.alphabet cimport Alphabet
from thompson.engines.backtrack cimport Backtracker
from thompson.engines.dfa_cache cimport StateCache
from thompson.engines.pike cimport PikeVM
from thompson.engines.prefilter cimport Prefilter
from thompson.engines.program cimport Program
from thompson.engines.scan cimport Scan
from thompson.syntax.tree cimport Node, Tree

cdef enum:  # engines that a test can force
    AUTO, WARM, DFA, BACKTRACK, PIKE, BACKWARD

cdef enum:
    WARM_AFTER = 8192  # characters searched, and a few for each call
    ATTEMPT_COST = 8  # in characters that the DFA could have read meanwhile
    MOST_CREDIT = 16384
    REST = 65536  # characters without attempts, once they have stopped paying

@cython.final
cdef class Workspace:
    cdef Program program
    cdef Backtracker backtracker
    cdef PikeVM pike
    cdef StateCache forward, reverse
    cdef bint busy
    cdef Py_ssize_t credit, resting

@cython.final
cdef class Strategy:
    cdef readonly Tree tree
    cdef Node root
    cdef Program program
    cdef Workspace main
    cdef list spares
    cdef Prefilter narrow, wide
    cdef int forced, groups
    cdef bint anchored, vector, warm, is_text, tries
    cdef Py_ssize_t shortest, longest, warmth, cache_size
    cdef long long rate

    cdef int find(self, Scan* scan) except -1
    cdef int resolve(self, Scan* scan) except -1
