cdef extern from "sieve.h":
    enum:
        SIEVE_EQUAL, SIEVE_BUCKETS, SIEVE_RUN, SIEVE_PAIR
        MOST_PROBES, NIBBLES, WORD_CHARS
        WINDOW, MOST_WINDOWS, WIDE_BIT, PAIR_ENTRIES
    ctypedef struct Windows:
        int count, second_looks
        unsigned short offsets[MOST_WINDOWS]
    int WINDOW_BYTE(int code) noexcept nogil
    int PAIR_ENTRY(int first, int second) noexcept nogil
    ctypedef struct Sieve:
        int test, probes
        Py_ssize_t width
        Py_ssize_t offsets[MOST_PROBES]
        unsigned char value[MOST_PROBES]
        unsigned char fold[MOST_PROBES]
        unsigned char low[MOST_PROBES][NIBBLES]
        unsigned char high[MOST_PROBES][NIBBLES]
        Word sets[2][4]
        int wide[2]

cdef enum:
    VECTOR_START_STEPS = 2  # to start a vector scan
    CHARS_PER_VECTOR_STEP = 16
    WINDOWS_PER_STEP = 12
    SECOND_LOOK_STEPS = 6  # at a window; most of it is a branch that was not foreseen

cdef Py_ssize_t vector_lanes  # 0 if the processor has none that we can use

cdef Py_ssize_t skip(
    Input* input, Meter* meter, Py_ssize_t at, Py_ssize_t end, Word* members, bint wide, bint inside
) noexcept nogil
cdef Py_ssize_t skip_back(
    Input* input, Meter* meter, Py_ssize_t at, Py_ssize_t floor, Word* members, bint wide,
    bint inside
) noexcept nogil
cdef Py_ssize_t sift(
    Input* input, Meter* meter, Py_ssize_t at, Py_ssize_t end, Sieve* sieve
) noexcept nogil
cdef bint passes_anywhere(Input* input, Py_ssize_t at, Sieve* sieve) noexcept nogil
cdef void member_bits(
    Input* input, Py_ssize_t at, Mask* chars, Word* words, int count
) noexcept nogil
cdef void accept_windows(
    Input* input, Meter* meter, Py_ssize_t at, Py_ssize_t stop, Word* table, Windows* found
) noexcept nogil
cdef int utf8_kind(Meter* meter, const void* text, Py_ssize_t length) noexcept nogil
cdef Py_ssize_t short_stretch(
    Input* input, Meter* meter, Py_ssize_t at, Mask* members, Py_ssize_t* end
) noexcept nogil

# A scan's last vector ends where the scan does, so it may begin before a short text. That is safe
# if the text follows enough bytes of its object's `header`.
cdef inline Py_ssize_t least_vector_end(int kind, Py_ssize_t header) noexcept nogil:
    if not vector_lanes:
        return NEVER
    return 0 if header >= vector_lanes * kind else vector_lanes + 1

cdef inline long long vector_steps(Py_ssize_t chars) noexcept nogil:
    return VECTOR_START_STEPS + <size_t>chars // CHARS_PER_VECTOR_STEP
