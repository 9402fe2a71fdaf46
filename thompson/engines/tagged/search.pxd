cimport cython
from thompson.engines.dfa cimport Origin, StateCache
from thompson.engines.machinery cimport Answer, Block, Engine, Input, Meter, Starts

cdef enum:
    LONGEST_ATTEMPT = 16384  # characters
    CHARS_PER_TRACING_STEP = 1  # on the way back
    NO_SAVES = 0

# `memory` holds ints. A transition's tags there are one `Tag` for the match that it shows, if any,
# and then one for each thread of its target. A tag's saves are a count, and so many instructions.
cdef struct Tag:
    int source  # which of the last transition's tags leads here
    int saves  # where they are in `memory`, latest first; or NO_SAVES

cdef class TaggedDFA(Engine):
    cdef StateCache states
    cdef int* tags_at  # for each entry of the states' table, where its tags are in `memory`
    cdef int* memory
    cdef Py_ssize_t used  # ints of `memory`
    cdef Py_ssize_t generation  # of the states that the tags belong to
    cdef int* trail  # for each character of the attempt in hand, where its tags are
    cdef Block index_block, memory_block, trail_block

    cdef int search(self, Input* input, Meter* meter, Starts starts, Answer* answer) noexcept nogil
    @cython.final
    cdef int read(self, Input* input, Meter* meter, Py_ssize_t start, Answer* answer) noexcept nogil
    @cython.final
    cdef int careful_step(
        self, Input* input, Meter* meter, int state, Py_ssize_t at, int* tags
    ) noexcept nogil
    @cython.final
    cdef bint fit_states(self) noexcept nogil
    @cython.final
    cdef int add_tags(self, bint has_match) noexcept nogil
    @cython.final
    cdef bint write_tag(self, Py_ssize_t place, Origin origin) noexcept nogil
    @cython.final
    cdef bint make_room(self, Py_ssize_t ints) noexcept nogil
    @cython.final
    cdef void trace_back(self, Answer* answer) noexcept nogil
