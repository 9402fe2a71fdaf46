cimport cython
from thompson.engines.dfa.cache cimport StateCache
from thompson.engines.strategy cimport Strategy

cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void*)

cdef enum:  # in characters
    SHORT = 64  # of undecided text, which are simply searched again with each piece
    SEAM = 256  # of a long piece, which are joined to the kept text to save copying the rest
    READ = 65536  # from a file at a time

cdef enum:  # steps of searching again that new text pays for
    EARNED_BY_PIECE = 256
    EARNED_BY_CHARACTER = 64

@cython.final
cdef class Stream:
    cdef public Py_ssize_t limit
    cdef object pattern, label, empty
    cdef Strategy strategy
    cdef Py_ssize_t context  # characters before an attempt that it may look at
    cdef list pieces  # the kept text
    cdef Py_ssize_t offset, kept  # where that starts in the stream, and its length
    cdef Py_ssize_t start  # of the undecided attempt, in the kept text
    cdef bint must_advance, closed
    cdef long long credit
    cdef StateCache watcher
    cdef int state  # the watcher's; negative unless the attempt is surely undecided

    cdef list search(self, bint open_end)
    cdef void search_in(self, object text, bint open_end, list found) except *
    cdef bint watch(self, object text, Py_ssize_t start) except -1
