cimport cython
from thompson.engines.dfa.alphabet cimport Alphabet
from thompson.engines.machinery.block cimport Block
from thompson.engines.machinery.program cimport Inst, Program
from thompson.engines.machinery.scan cimport Scan
from thompson.syntax.charset cimport Members

cdef enum:  # table entries that are not states; all are below the engines' reports
    UNKNOWN = -8
    DEAD = -9
    DEAD_AFTER_MATCH = -10
    SELF_LOOP = -11  # stay in this state, and skip ahead by vector

cdef enum:  # a state's flags
    SEEKING = 1  # no match yet, so a new thread starts at every position
    WHOLE = 2  # only a match at the edge of the text counts
    NOT_YET = 4  # a match at this position does not count
    START_KINDS = 8
    MATCHED = 8  # a match ended just before the last character

cdef struct Header:  # stands just before a state's row, and after its threads
    int count, flags, context
    unsigned int hash
    int neighbour  # the last character, or one that no anchor can tell from it
    int credit  # what skipping by vector has saved
    unsigned char loops[32]  # the characters known to lead back to this state

cdef enum:
    HEADER = 14  # in ints
    FEWEST_USES = 10  # characters a state must serve; with fewer, building it costs more than it saves
    MOST_CONTEXTS = 28  # sets that anchors test, each a bit of `context`

@cython.final
cdef class StateCache:
    cdef Alphabet alphabet
    cdef Block code, table_block, index_block, scratch
    cdef Inst* insts
    cdef int* table
    cdef Members* contexts[MOST_CONTEXTS]
    cdef int context_count, inst_count, start, stride, used, states, index_size, generation
    cdef bint backward, has_dollar
    cdef Py_ssize_t capacity, clears
    cdef long long scanned  # characters since the cache was last cleared

    cdef int clear(self) noexcept nogil
    cdef int classify(self, int code) noexcept nogil
    cdef int begin(self, int flags, int code, int kind) noexcept nogil
    cdef int transition(self, Scan* scan, int state, int code, int kind) noexcept nogil
    cdef int step(self, Header* header, int code, int kind, int* flags) noexcept nogil
    cdef int intern(self, int count, int flags, int code, int kind) noexcept nogil
    cdef bint grow_index(self) noexcept nogil
    cdef void stop_skipping(self, int state) noexcept nogil

cdef inline Header* header_of(int* table, int state) noexcept nogil:
    return <Header*>(table + state - HEADER)

cdef int _context(StateCache cache, int code, int kind) noexcept nogil
