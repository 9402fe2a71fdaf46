cimport cython
from thompson.api.match cimport Match
from thompson.engines.dfa cimport StateCache
from thompson.engines.machinery cimport Input, Lookback
from thompson.engines.strategy cimport Scan, Strategy

cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void*)

cdef enum:  # in characters
    SHORT = 64  # of undecided text, which are simply searched again with each piece
    SEAM = 256  # of a long piece, which are joined to the kept text to save copying the rest
    SEAM_SHARE = 16  # a piece is long if it has this many times the text that is read twice
    READ = 65536  # from a file at a time

cdef enum:
    MOST_OBJECTS = 32768  # matches that are kept to be used again: 7 MB

cdef enum:  # steps of searching again that new text pays for
    EARNED_BY_PIECE = 256
    EARNED_BY_CHARACTER = 64

@cython.final
cdef class Stream:
    cdef public Py_ssize_t limit
    cdef object pattern, label, empty
    cdef Strategy strategy
    cdef Lookback lookback
    cdef list pieces  # the kept text
    cdef list objects  # the matches of the last search
    cdef Py_ssize_t offset, kept  # where that starts in the stream, and its length
    cdef Py_ssize_t start  # of the undecided attempt, in the kept text
    cdef bint must_advance, closed
    cdef Py_ssize_t first_needed  # by that attempt or a later one, in the kept text
    cdef long long steps  # taken in all
    cdef long long credit  # steps that new text has earned, less those spent on searching again
    cdef StateCache dfa
    cdef int state  # the DFA's; negative unless the attempt is surely undecided

    cdef list take(self, object chunk)
    cdef list finish(self)
    cdef list search_if_due(self, object chunk, Py_ssize_t before)
    cdef list search(self, bint open_end)
    cdef void search_in(self, object text, bint open_end, list found) except *
    cdef Match next_object(self, object text, Input* input, Scan* scan, Py_ssize_t number)
    cdef int start_following(self) except -1
    cdef bint follow(self, object text, Py_ssize_t start) except -1
