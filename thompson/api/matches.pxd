cimport cython
from thompson.api.match cimport Match
from thompson.engines.machinery cimport Answer, Input, Pool
from thompson.engines.strategy cimport Scan, Strategy

cdef extern from "Python.h":
    void* PyThreadState_Get()

cdef enum:
    MATCHES_BETWEEN_SIGNALS = 64  # a short search never pauses, so the loop looks for Ctrl-C
    SHARE_AFTER = 2048  # results of `findall`: so many pay for a table of them
    SHARED_PIECE_BITS = 12
    SHARED_PIECES = 1 << SHARED_PIECE_BITS
    SHARING_CREDIT = 512  # by so many the misses may outnumber the hits, before sharing ends
    KEY_BYTES = 8

@cython.final
cdef class SharedPieces:
    cdef list texts
    cdef char* starts[SHARED_PIECES]  # in the text that is searched
    cdef Py_ssize_t sizes[SHARED_PIECES]  # in bytes
    cdef int credit

    cdef object get(self, object string, Input* input, Answer* answer)

@cython.final
cdef class Matches:
    cdef object held_pattern  # None if the strategy has it; weak if the pattern keeps this object
    cdef object string, view
    cdef Strategy strategy
    cdef Match older, newer
    cdef Input input  # of the next search
    cdef Scan scan
    cdef int running
    cdef void* running_thread
    cdef bint finished, reuses_matches, overlaps
    cdef Py_ssize_t asked_from  # the last search
    cdef bint had_to_advance
    cdef Pool partial_searches  # None unless it ends with a partial match
    cdef double left_at  # with a timeout, when the last search ended

    cdef int wait_for_turn(self) except -1
    cdef object advance(self, int call)
    cdef object next_object(self)
    cdef object last_match(self)

cdef Matches finished_matches(object pattern)
cdef Matches new_matches(
    object pattern, Strategy strategy, object string, object view, Input* input, double deadline
)
cdef object find_partial(
    object pattern, Strategy strategy, Pool searches, object string, Input* input, Scan* scan
)
cdef list find_all(Strategy strategy, object string, Input* input, Scan* scan)
cdef list split_all(Strategy strategy, object string, Input* input, Scan* scan, Py_ssize_t most)

cdef int next_match(
    Strategy strategy, Input* input, Scan* scan, bint groups, Py_ssize_t count
) except -1
cdef object _group(object string, Answer* answer, Py_ssize_t number, object default)

cdef inline void step_over(Input* input, Answer* answer) noexcept nogil:
    input.starts.first = answer.end
    input.least_end = answer.end + (answer.start == answer.end)
