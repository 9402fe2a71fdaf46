cimport cython
from cpython.object cimport PyObject
from thompson.engines.machinery cimport NARROW, Alphabet, Input, Lookback, Meter, Pooled
from thompson.syntax.charset cimport Mask

cdef enum:
    MOST_KEPT_WORDS = 2000000  # of all the states together, before they are forgotten: 16 MB
    TABLE_STRETCH = 64  # characters, after which it sees whether it can skip by vector
    NOT_ASKED = -1

cdef struct Row:  # a state's moves that keep every start, for the tight loop
    Row* targets[NARROW]  # NULL where there is none. `PartialState.moves` keeps each target alive.
    PyObject* state

@cython.final
cdef class PartialState:
    cdef Row row
    cdef object context
    cdef tuple threads
    cdef list moves  # by class of character; None where it is not known
    cdef Mask loops  # the narrow characters that are known to change nothing
    cdef Py_ssize_t first_completable  # thread, or NOT_ASKED

@cython.final
cdef class Move:
    cdef PartialState target
    cdef tuple sources  # for each of its threads, the old one; None if they keep their starts

@cython.final
cdef class PartialSearch(Pooled):
    cdef object completions
    cdef bint searches
    cdef Alphabet alphabet
    cdef Lookback lookback
    cdef dict states
    cdef Py_ssize_t kept_words

    cdef Py_ssize_t search(self, Input* input, Meter* meter) except -2
    cdef Py_ssize_t follow(
        self, Input* input, Meter* meter, object context, object thread
    ) except -2
    cdef PartialState read(
        self, Input* input, Meter* meter, PartialState state, Py_ssize_t at, Py_ssize_t end,
        list starts
    )
    cdef PartialState read_by_table(
        self, Input* input, Meter* meter, PartialState state, Py_ssize_t* at, Py_ssize_t stop
    )
    cdef Move new_move(self, Meter* meter, PartialState state, int code, int char_class)
    cdef PartialState state_of(self, object context, tuple threads)
