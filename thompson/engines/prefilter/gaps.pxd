from thompson.engines.machinery cimport WORD_CHARS

cdef enum:
    MOST_SEGMENTS = 16
    SEGMENT_STEPS = 3  # for one word of starts

cdef struct Segment:  # from `least` to `most` characters of one set
    Mask* chars
    int least, most

cdef class GapFilter(FirstCharFilter):
    cdef int count  # 0 if the pattern has no gap
    cdef Segment segments[MOST_SEGMENTS]  # how every match begins, in under WORD_CHARS characters

    cdef Starts next_candidates(
        self, Input* input, Meter* meter, Starts starts, FilterNotes* notes
    ) noexcept nogil
    @cython.final
    cdef bint judge(
        self, Input* input, Meter* meter, Starts starts, FilterNotes* notes
    ) noexcept nogil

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
