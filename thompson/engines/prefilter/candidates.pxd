cdef enum:
    MOST_CHECKS = 8  # columns of the factor that a hit must pass to be a candidate
    LONGEST_LITERAL = 128  # bytes
    CHARS_PER_PERIOD_STEP = 2
    HIT_STEPS = 4  # to look at a hit of the sieve

cdef struct Prefilter:  # what every search reads comes first, so that a miss touches little memory
    bint has_pair, has_factor
    int literal_kind, literal_length  # 0 unless the pattern is a plain literal
    Py_ssize_t factor_offset  # the least, from the match's start; negative in a lookbehind
    Sieve factor
    int check_count
    Mask checks[MOST_CHECKS]
    Prefix prefix
    Sieve pair  # a match's first character, and the one before or after it
    int pair_offset  # of the pair's right character from the match's start: 0 or 1
    unsigned char literal[LONGEST_LITERAL]  # as a text of that kind stores it

cdef Py_ssize_t next_candidates(Prefilter* prefilter, Scan* scan, Py_ssize_t at) noexcept nogil
cdef Py_ssize_t next_repetition(Scan* scan, Py_ssize_t at, Py_ssize_t stop, int period) noexcept nogil
cdef int find_literal(Prefilter* prefilter, Scan* scan, Py_ssize_t at) noexcept nogil

cdef bint _passes_checks(Prefilter* prefilter, Scan* scan, Py_ssize_t hit) noexcept nogil
