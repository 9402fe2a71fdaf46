cdef enum:
    STARTS_IN_ONE_GO = 32  # which then share one attempt's accounting
    CHARS_PER_PERIOD_STEP = 2

cdef class FirstCharFilter(Prefilter):
    cdef Mask first

    cdef Starts next_candidates(
        self, Input* input, Meter* meter, Starts starts, FilterNotes* notes
    ) noexcept nogil

cdef class PairFilter(FirstCharFilter):
    cdef Sieve pair
    cdef int offset  # of the pair's right character from the match's start: 0 or 1

    cdef Starts next_candidates(
        self, Input* input, Meter* meter, Starts starts, FilterNotes* notes
    ) noexcept nogil

cdef class PeriodFilter(Prefilter):
    cdef Prefilter inner
    cdef int period

    cdef Starts next_candidates(
        self, Input* input, Meter* meter, Starts starts, FilterNotes* notes
    ) noexcept nogil

cdef Py_ssize_t next_first_char(
    Input* input, Meter* meter, Mask* first, Starts starts
) noexcept nogil

# Just one start, or none if it is past the last of `starts`.
cdef inline Starts only_start(Py_ssize_t at, Starts starts) noexcept nogil:
    return starts_between(at, min(at, starts.last))
