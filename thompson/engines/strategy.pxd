cimport cython
from thompson.engines.dfa.alphabet cimport Alphabet
from thompson.engines.backtrack cimport Backtracker
from thompson.engines.dfa.cache cimport StateCache
from thompson.engines.pike cimport PikeVM
from thompson.engines.prefilter.candidates cimport Prefilter
from thompson.engines.machinery.program cimport Program
from thompson.engines.machinery.scan cimport Scan
from thompson.syntax.tree cimport Node, Tree

cdef extern from "Python.h":
    bint PyGC_Disable()
    bint PyGC_Enable()
    void* PyErr_Occurred()

cdef enum:  # engines that a test can force
    AUTO, WARM, DFA, BACKTRACK, PIKE, BACKWARD

cdef enum:
    WARM_AFTER = 8192  # characters searched, and 16 a call; reading them costs what a DFA does to build
    ATTEMPT_COST = 8  # of starting one attempt, in characters that the DFA could have read meanwhile
    MOST_CREDIT = 16384  # characters; bounds what attempts can waste once the text turns dense
    REST = 65536  # characters without attempts once they stop paying, so that retrying costs under 2%
    KEPT_ROOM = 4096  # backtracker entries (160 kB) that a pattern keeps between searches
    MOST_SPARES = 4  # idle workspaces kept for other threads, since each may hold full DFA caches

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
    cdef Program unfolded  # for the linear engines: `program` itself, unless that recalls groups
    cdef readonly bint linear
    cdef public bint stands_in  # `re` was asked for this pattern
    cdef Workspace main
    cdef list spares
    cdef Prefilter narrow, wide
    cdef int forced, groups
    cdef bint anchored, vector, warm, is_text, tries
    cdef Py_ssize_t shortest, longest, warmth, cache_size
    cdef long long rate

    cdef int find(self, Scan* scan) except -1
    cdef int resolve(self, Scan* scan) except -1

cdef int _prepare(Strategy self, Scan* scan) except -1
cdef Workspace _acquire(Strategy self, Scan* scan, bint anchored)
cdef int _release(Strategy self, Workspace space, Scan* scan) except -1
cdef void _take_gil(Scan* scan) noexcept
cdef int _fail(Strategy self, Scan* scan, int status) except -1
cdef int _search(Strategy self, Workspace space, Scan* scan, bint anchored) noexcept nogil
cdef bint _may_start(Workspace space, Scan* scan, Py_ssize_t at) noexcept nogil
cdef int _attempt(Workspace space, Scan* scan, Py_ssize_t at) noexcept nogil
cdef int _seek(Strategy self, Workspace space, Scan* scan, Py_ssize_t at) noexcept nogil
