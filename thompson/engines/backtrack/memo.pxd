cdef enum:
    POSITIONS_PER_ENTRY = 64  # one for each bit of its value
    LOOKUP_STEPS = 6
    SAMPLED_CHARS = 8  # from each end of a group's text, for its hash
    FIRST_BUCKETS = 1024
    BUCKETS_PER_ENTRY = 2  # at least
    NO_ENTRY = -1  # in place of an entry's number, once the table is full
    NO_GROUPS = -2  # the context in which no group is live

# An entry's `kind` is an instruction's number, or one of these.
cdef enum:
    POSITION = -1
    TEXT = -2  # less a hash of the text

# The first three fields are the key.
#   kind          context         number          value
#   instruction   all its groups  position // 64  a bit for each position at which it has failed
#   POSITION      earlier groups  a slot's value  none
#   TEXT          earlier groups  its length      where the text was first seen
# So the entries for the groups form a chain, and the number of its last entry stands for them all.
cdef struct Entry:
    int kind, context
    Py_ssize_t number
    unsigned long long value

cdef struct RecalledGroup:  # a group that the pattern refers to or asks about
    int group
    bint by_text  # only its text matters, and not where it lies
    # The last call of `_context_with`, which the next one nearly always repeats
    int context_before, context_after
    Py_ssize_t start, end

@cython.final
cdef class Memo:
    cdef Program program
    cdef Slots* live  # by instruction
    cdef RecalledGroup* recalled
    cdef int recalled_count
    cdef Py_ssize_t* latest  # for its walk, since the other walk has the answer's slots
    cdef int entry_count, most_entries, bucket_count
    cdef Block entries, buckets  # a bucket holds 1 + an entry's number, or 0
    cdef Block live_memory, recalled_memory, latest_memory

    cdef void make_room(self) noexcept nogil
    cdef int entry_for(
        self, int kind, int context, Py_ssize_t number, unsigned long long value
    ) noexcept nogil
    cdef int* bucket_for(self, int kind, int context, Py_ssize_t number) noexcept nogil
    cdef bint grow(self) noexcept nogil

cdef Point follow_memo(Walk* walk, Memo memo, Inst* inst, Py_ssize_t at) noexcept nogil
cdef void note_failure(Walk* walk, Memo memo, Frame* frame) noexcept nogil

cdef int _context_at(Walk* walk, Memo memo, Inst* inst) noexcept nogil
cdef int _context_with(
    Input* input, Meter* meter, Memo memo, int context, bint by_text, Py_ssize_t start,
    Py_ssize_t end
) noexcept nogil
cdef int _text_entry(
    Input* input, Meter* meter, Memo memo, int context, Py_ssize_t start, Py_ssize_t length
) noexcept nogil

cdef inline Entry* entry_at(Memo memo, int number) noexcept nogil:
    invariant(0 <= number < memo.entry_count, b"the entry is in the table")
    return <Entry*>memo.entries.data + number

cdef inline unsigned long long position_bit(Py_ssize_t at) noexcept nogil:
    return 1ULL << (<size_t>at % POSITIONS_PER_ENTRY)

cdef inline unsigned long long mixed(
    unsigned long long hash, unsigned long long value
) noexcept nogil:
    return scrambled((hash << 29 | hash >> 35) ^ value)

cdef inline int high_bits(unsigned long long hash) noexcept nogil:
    return hash >> 34  # 30 of them, so that an int holds them with room to spare
