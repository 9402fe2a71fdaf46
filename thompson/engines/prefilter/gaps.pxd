from thompson.engines.machinery cimport WORD_CHARS

cdef enum:
    MOST_SEGMENTS = 16
    SEGMENT_STEPS = 3  # for one word of starts

cdef struct Segment:  # from `least` to `most` characters of one set
    Mask* chars
    int least, most

cdef struct Gaps:  # how every match begins. Together they take under WORD_CHARS characters.
    int count  # 0 if the pattern has no gap
    Segment segments[MOST_SEGMENTS]

cdef void plan_gaps(Gaps* gaps, Program program) noexcept nogil
cdef Py_ssize_t next_gap_start(Gaps* gaps, Scan* scan, Py_ssize_t at, Py_ssize_t last) noexcept nogil

cdef bint _judge_starts(Gaps* gaps, Scan* scan, Py_ssize_t at, Py_ssize_t last) noexcept nogil
cdef Word* _runs_of(Word* members, int length, Word* room, int words) noexcept nogil

# A set of positions is some words with a bit for each, the first one lowest.

# Write the positions that are in `own`, and from which `later` lies that far on.
cdef inline void keep_leading_to(
    Word* result, Word* own, int distance, Word* later, int words
) noexcept nogil:
    for i in range(words - 1):
        result[i] = own[i] & (later[i] >> distance | later[i + 1] << (WORD_CHARS - distance))
    result[words - 1] = own[words - 1] & later[words - 1] >> distance

# Add to `later` the positions that are in `own`, and from which it lies that far on.
cdef inline void add_leading_to(Word* later, Word* own, int distance, int words) noexcept nogil:
    for i in range(words - 1):
        later[i] |= own[i] & (later[i] >> distance | later[i + 1] << (WORD_CHARS - distance))
    later[words - 1] |= own[words - 1] & later[words - 1] >> distance
