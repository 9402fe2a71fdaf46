from thompson.engines.machinery cimport LONGEST_CHAIN

cdef enum:
    MOST_CHECKS = 8  # columns of the factor that a hit must pass to be a candidate
    HIT_STEPS = 4  # to look at a hit of the sieve

# What every search reads comes first, so that a miss touches little memory.
cdef class FactorFilter(Prefilter):
    cdef Py_ssize_t offset  # the least, from the match's start; negative in a lookbehind
    cdef Sieve sieve
    cdef Prefilter inner  # for the starts that a hit allows
    cdef int check_count
    cdef Mask checks[MOST_CHECKS]
    cdef Prefix prefix

    cdef Starts next_candidates(
        self, Input* input, Meter* meter, Starts starts, FilterNotes* notes
    ) noexcept nogil
    @cython.final
    cdef Py_ssize_t first_allowed(
        self, Input* input, Meter* meter, Py_ssize_t at, FilterNotes* notes
    ) noexcept nogil
    @cython.final
    cdef bint passes_checks(self, Input* input, Py_ssize_t hit) noexcept nogil

cdef class LiteralSearch(Engine):
    cdef FactorFilter filter
    cdef Program program
    cdef int spelled_kind  # 0 unless each letter has one case, which such a text can hold
    cdef unsigned int spelling[LONGEST_CHAIN]  # as that text stores it

    cdef int search(self, Input* input, Meter* meter, Starts starts, Answer* answer) noexcept nogil
    @cython.final
    cdef bint stands_at(self, Input* input, Py_ssize_t at) noexcept nogil
