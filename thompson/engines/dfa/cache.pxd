cimport cython
from thompson.engines.dfa.alphabet cimport Alphabet
from thompson.engines.machinery.block cimport Block
from thompson.engines.machinery.program cimport Inst, Program
from thompson.engines.machinery.scan cimport Scan
from thompson.syntax.charset cimport Members, Word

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
    int marks  # how many of the `count` are not threads, but patterns of a set that have matched
    unsigned int hash
    int neighbour  # the last character, or one that no anchor can tell from it
    int credit  # what skipping by vector has saved; for a set, the search that last saw it
    unsigned int loops[8]  # a bit for each of the characters known to lead back to this state

cdef enum:
    HEADER = 15  # in ints
    MOST_THREADS = 4096  # in a state, besides one for each instruction; only counters make so many
    STATE_COST = 60  # steps to make a transition, besides those for its threads and its row
    MOST_CONTEXTS = 28  # sets that anchors test, each a bit of `context`

@cython.final
cdef class StateCache:
    cdef Program program
    cdef Alphabet alphabet
    cdef Block code, table_block, index_block, scratch
    cdef Inst* insts
    cdef int* table
    cdef Members* contexts[MOST_CONTEXTS]
    cdef int context_count, inst_count, start, stride, used, states, index_size, generation
    cdef bint every  # it follows every pattern of a set, and so knows no priorities
    cdef bint backward, has_dollar
    cdef Py_ssize_t capacity, clears
    cdef long long funds  # steps that it may still spend on new transitions
    cdef long long pace  # what each character that it reads adds to them
    cdef int visits, mark_count

    cdef int prepare(self) noexcept nogil
    cdef int clear(self) noexcept nogil
    cdef int classify(self, int code) noexcept nogil
    cdef int begin(self, int flags, int code, int kind) noexcept nogil
    cdef int transition(self, Scan* scan, int state, int code, int kind) noexcept nogil
    cdef int step(self, Header* header, int code, int kind, int* flags) noexcept nogil
    cdef int count_on(self, int i, int taken, int code, int count) noexcept nogil
    cdef int intern(self, int count, int flags, int code, int kind) noexcept nogil
    cdef bint grow_index(self) noexcept nogil
    cdef void stop_skipping(self, int state) noexcept nogil

cdef inline Header* header_of(int* table, int state) noexcept nogil:
    return <Header*>(table + state - HEADER)

cdef int _context(StateCache cache, int code, int kind) noexcept nogil
