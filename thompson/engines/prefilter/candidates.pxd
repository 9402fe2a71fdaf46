from thompson.engines.machinery.scan cimport Scan, Sieve
from thompson.syntax.charset cimport Mask

cdef enum:
    MOST_LEADS = 6  # elements before the factor that are told apart; any more share the last
    MOST_CHECKS = 8  # characters of the factor that a hit must have to be a candidate
    LONGEST_LITERAL = 128  # bytes

cdef struct Lead:  # an element of the pattern that comes before the factor
    Mask chars
    Py_ssize_t longest

cdef struct Prefilter:  # what every search reads comes first, so that a miss touches little memory
    bint has_pair, has_factor
    int literal_kind, literal_length  # 0 unless the pattern is a plain literal
    Py_ssize_t shortest_lead  # negative if the factor is in a lookbehind
    Sieve factor
    int check_count, lead_count
    Mask checks[MOST_CHECKS]
    Lead leads[MOST_LEADS]
    Sieve pair  # a match's first character, and the one before it
    unsigned int literal[32]  # LONGEST_LITERAL bytes, as a text of that kind stores it

cdef Py_ssize_t next_window(
    Prefilter* prefilter, Scan* scan, Py_ssize_t at, Py_ssize_t* last
) noexcept nogil
cdef int next_literal(Prefilter* prefilter, Scan* scan, Py_ssize_t at) noexcept nogil
