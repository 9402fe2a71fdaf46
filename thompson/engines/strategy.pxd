cimport cython
from thompson.engines.backtrack cimport Attempt
from thompson.engines.dfa.cache cimport StateCache
from thompson.engines.machinery.block cimport Block
from thompson.engines.machinery.program cimport Program
from thompson.engines.machinery.scan cimport Scan
from thompson.engines.prefilter.candidates cimport Prefilter
from thompson.syntax.tree cimport Node, Tree

cdef enum:  # engines that a test can force
    AUTO, EAGER, DFA, SEEKING_DFA, BACKTRACK, BACKWARD

cdef enum:  # in steps of about 2 ns, except where it says otherwise
    PLAN_COST = 2000  # of planning a prefilter, besides PART_COST
    DFA_COST = 8000  # of setting up a DFA and its first states, besides PART_COST
    PART_COST = 16  # for each instruction
    MOST_BAR = 67108864  # so that a DFA which has failed is tried again after 0.1 s at the latest
    LEASE = 4000000  # for the DFA, before the backtracker is measured again; that costs under 1%
    ATTEMPT_COST = 28  # of coming to a candidate and starting an attempt
    MOST_STARTS = 32  # positions in a row that share one attempt's start and its accounting
    DFA_CALL = 4  # what the DFA takes to start and stop, over what the backtracker does
    MOST_CREDIT = 16384  # bounds what attempts can waste once the text turns dense
    REST = 16384  # characters without attempts once they stop paying; retrying then costs 3%
    TAIL = 256  # characters before an open end that are left to attempts
    # With no linear engine to take over, the budget is far more than ordinary texts need.
    LONE_STEPS = 50000000  # for any text: a cubic search of some 500 characters
    LONE_RATE = 500  # more for each character
    LONE_ENTRIES = 16  # backtracker entries for each character
    MOST_ENTRIES = 1048576  # backtracker entries otherwise: 40 MB
    MOST_SPARES = 4  # idle workspaces kept for other threads, since each may hold full DFA caches

@cython.final
cdef class Workspace:
    cdef bint busy
    cdef Py_ssize_t at  # where the search in hand goes on
    cdef Prefilter* prefilters[2]  # for texts of one byte a character, and for wider ones
    cdef Py_ssize_t resting  # characters to read in one pass, before attempts are tried again
    cdef long long lease  # while this lasts, the DFA is the engine
    cdef long long credit  # what attempts at candidates have saved over one pass
    cdef long long seeking  # what one pass was last seen to cost, for 16 characters
    cdef long long effort  # spent on searches without a prefilter
    cdef long long regret, trial  # what the backtracker has lost to the DFA, and on how much text
    cdef long long bar  # the regret that earns the DFA a lease
    cdef StateCache forward, reverse
    cdef Block plans

@cython.final
cdef class Strategy:
    # What every search reads
    cdef Workspace main
    cdef Py_ssize_t shortest
    cdef int forced, groups
    cdef bint is_text, anchored, needs_wide, one_run, vector, groups_wanted
    cdef readonly bint linear, may_use_dfa
    cdef long long rate
    cdef Program program
    # The rest
    cdef Program unfolded  # for the linear engines: `program` itself, unless that recalls groups
    cdef readonly Tree tree
    cdef public bint stands_in  # `re` was asked for this pattern
    cdef Py_ssize_t longest, cache_size
    cdef list spares

    cdef int find(self, Scan* scan) except -1
    cdef StateCache new_watcher(self)
    cdef int resolve(self, Scan* scan) except -1

cdef int _ready(Strategy self, Scan* scan) except -1
cdef int _fail(Strategy self, Scan* scan, int status) except -1
cdef int _search_forward(Strategy self, Scan* scan, Py_ssize_t at) except -9
cdef long long _budget_left(Strategy self, Scan* scan) noexcept nogil
cdef int _search(Strategy self, Workspace space, Scan* scan) noexcept nogil
cdef Py_ssize_t _next_start(
    Strategy self, Prefilter* prefilter, Scan* scan, Py_ssize_t at, Py_ssize_t last
) noexcept nogil
cdef int _attempt(Strategy self, Workspace space, Scan* scan, Attempt* attempt) noexcept nogil
cdef int _seek(Strategy self, Workspace space, Scan* scan) noexcept nogil
cdef void _evict(Workspace space) noexcept nogil
