cimport cython
from thompson.engines.dfa cimport Alphabet
from thompson.engines.machinery cimport Lookback, Scan
from thompson.syntax.charset cimport Mask

cdef enum:
    MOST_KEPT_THREADS = 100000  # in all the states together, before they are forgotten
    NOT_ASKED = -1

@cython.final
cdef class State:
    cdef object context
    cdef tuple threads
    cdef list moves  # by class of character; None where it is not known
    cdef Mask loops  # the narrow characters that are known to change nothing
    cdef Py_ssize_t first_completable  # thread, or NOT_ASKED

@cython.final
cdef class Move:
    cdef State target
    cdef tuple sources  # for each of its threads, the old one; None if they keep their starts

@cython.final
cdef class PartialSearch:
    cdef object completions
    cdef Alphabet alphabet
    cdef Lookback lookback
    cdef dict states
    cdef Py_ssize_t kept_threads

    cdef Py_ssize_t search(self, Scan* scan) except -2
    cdef State read(self, Scan* scan, State state, Py_ssize_t at, Py_ssize_t end, list starts)
    cdef Move new_move(self, Scan* scan, State state, int code, int char_class)
    cdef State state_of(self, object context, tuple threads)
