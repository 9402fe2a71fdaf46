cdef enum:  # the kinds of step. Each changes the bitmap in hand.
    FILL  # every position
    ONE  # those with a member of a set, after which one is marked
    RUN_OF_SET  # and those from which members lead to a marked one
    SHORT_RUN  # likewise, by up to three
    KEEP  # only those with a member
    EDGES  # only those at which a row starts
    FORK  # set it aside, for the branches of an alternation
    NEXT_BRANCH  # a branch is done, and the next starts from what was set aside
    JOIN  # those that any branch has left
    FIRST_ANCHOR  # to this is added an anchor's test

cdef enum:
    MOST_WORDS = BATCH_BYTES // WORD_BITS + 2  # in a bitmap, with the batch's end and one to spare
    SHORT_RUN_LENGTH = 3
    WORD_DOUBLINGS = 6  # from one bit to all

cdef struct MarkingStep:
    int kind
    int set_number
    bint needs_more

@cython.final
cdef class StartMarker:
    cdef MarkingStep* steps
    cdef int step_count, set_count
    cdef Mask* sets
    cdef Word* members  # a bitmap for each set
    cdef Word* edges  # where a row starts or ends
    cdef Word* inner  # the bytes that are not the last of their row
    cdef Word* every
    cdef Word* marks  # a stack of bitmaps. The lowest ends as the result.
    cdef bint is_exact
    cdef Block step_memory, set_memory, bitmap_memory

    cdef void mark(self, Rows rows, Meter* meter) noexcept nogil
    cdef void mark_edges(self, Rows rows, int words) noexcept nogil

cdef void _keep_before(Word* marks, Word* members, Word* allowed, int words) noexcept nogil
cdef void _add_before(Word* marks, Word* members, Word* allowed, int words) noexcept nogil
cdef void _add_runs_before(Word* marks, Word* members, Word* allowed, int words) noexcept nogil
cdef void _keep_by_anchor(
    Word* marks, Word* members, Word* edges, int test, int words
) noexcept nogil

# The first marked position from `at` on, or `end`. With a `flip` of all ones, the first unmarked.
cdef inline Py_ssize_t next_mark(
    Word* marks, Py_ssize_t at, Py_ssize_t end, Word flip
) noexcept nogil:
    cdef size_t word = <size_t>at // WORD_BITS
    cdef Word bits = (marks[word] ^ flip) >> <size_t>at % WORD_BITS
    while not bits:
        word += 1
        at = word * WORD_BITS
        if at >= end:
            return end
        bits = marks[word] ^ flip
    return min(at + lowest_bit(bits), end)
