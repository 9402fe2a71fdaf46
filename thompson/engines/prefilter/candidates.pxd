from thompson.engines.machinery.scan cimport Scan, Sieve
from thompson.syntax.charset cimport Mask

cdef enum:
    MOST_LEADS = 6  # elements before the factor that are told apart; any more share the last

cdef struct Lead:  # an element of the pattern that comes before the factor
    Mask chars
    Py_ssize_t longest

cdef struct Prefilter:
    bint has_pair, has_factor
    Sieve pair  # a match's first character, and the one before it
    Sieve factor
    Lead leads[MOST_LEADS]
    int lead_count
    Py_ssize_t shortest_lead

cdef Py_ssize_t next_window(
    Prefilter* prefilter, Scan* scan, Py_ssize_t at, Py_ssize_t* last
) noexcept nogil
