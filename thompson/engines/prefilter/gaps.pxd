from thompson.engines.machinery cimport WORD_CHARS

cdef enum:
    MOST_SEGMENTS = 16
    SEGMENT_STEPS = 6  # for one word of starts

cdef struct Segment:  # from `least` to `most` characters of one set
    Mask* chars
    int least, most

cdef struct Gaps:  # how every match begins. Together they take under WORD_CHARS characters.
    int count  # 0 if the pattern has no gap
    Segment segments[MOST_SEGMENTS]

cdef struct Window:  # a bit for each of 2 × WORD_CHARS positions, the first one lowest
    Word low, high

cdef void plan_gaps(Gaps* gaps, Program program) noexcept nogil
cdef Py_ssize_t next_gap_start(Gaps* gaps, Scan* scan, Py_ssize_t at, Py_ssize_t last) noexcept nogil

cdef Window _before_run(Window members, int length, Window after) noexcept nogil

# The positions that are in `own`, and from which `later` lies that far on.
cdef inline Window leading_to(Window own, int distance, Window later) noexcept nogil:
    own.low &= later.low >> distance | later.high << (WORD_CHARS - distance)
    own.high &= later.high >> distance
    return own
