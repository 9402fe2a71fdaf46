cimport cython
from thompson.engines.dfa cimport Origin, StateCache
from thompson.engines.machinery cimport Answer, Block, Engine, Input, Meter, Starts

cdef enum:
    LONGEST_ATTEMPT = 16384  # characters
    NO_TAGS = 0  # a transition that shows no match, saves nothing and keeps its threads in order
    NO_SAVES = 0
    NO_SLOT = 0  # the match's own slots are not in use, so writing there does no harm
    QUICK_SAVES = 2
    TAG_INTS = QUICK_SAVES + 3  # the size of a `Tag`

# `memory` holds ints. A transition's tags there are one `Tag` for the match that it shows, if any,
# and then one for each thread of its target.
cdef struct Tag:
    int source  # which of the last transition's tags leads here
    int slots[QUICK_SAVES]  # those that it saves, or NO_SLOT
    int more_saves  # where any others are in `memory`, as instructions that end in NOWHERE
    int last_closed  # group, or 0

cdef struct Footprint:  # of a transition that has tags
    int tags  # where they are in `memory`
    int offset  # of its character, in the attempt

cdef class TaggedDFA(Engine):
    cdef StateCache states
    cdef int* tags_at  # for each entry of the states' table, where its tags are in `memory`
    cdef int* memory
    cdef Py_ssize_t used  # ints of `memory`
    cdef Py_ssize_t generation  # of the states that the tags belong to
    cdef Footprint* trail  # of the attempt in hand
    cdef Block index_block, memory_block, trail_block

    cdef int search(self, Input* input, Meter* meter, Starts starts, Answer* answer) noexcept nogil
    @cython.final
    cdef int read(
        self, Input* input, Meter* meter, Py_ssize_t start, Answer* answer, int* match_footprint
    ) noexcept nogil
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
    cdef bint append(self, int word) noexcept nogil
    @cython.final
    cdef bint make_room(self, Py_ssize_t ints) noexcept nogil
    @cython.final
    cdef void trace_back(self, Answer* answer, int match_footprint) noexcept nogil
