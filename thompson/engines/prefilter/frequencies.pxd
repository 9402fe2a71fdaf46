cdef enum:
    MOST_SAMPLE = 2048  # characters
    SAMPLE_PIECE = 64  # characters in a row: a cache line
    TEXT_PER_SAMPLE = 8  # so that sampling costs far less than searching
    PRIOR_WEIGHT = 256  # the usual shares count for this many characters of a sample

cdef struct Frequencies:  # shares of the text
    double of_low_byte[NARROW]
    double of_narrow[NARROW]
    double of_wide  # all together

cdef void estimate_frequencies(Frequencies* frequencies, Input* input) noexcept
cdef double share_of(Frequencies* frequencies, Mask* chars) noexcept
