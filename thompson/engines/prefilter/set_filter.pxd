cdef enum:
    MOST_FACTORS = 2048  # with more, eight buckets accept too much
    DEALING_ROUNDS = 3  # in which each factor may move to a better bucket
    CONFIRM_STEPS = 8  # for an accepted window, and one more for each word of factors

cdef struct Lead:  # what a factor tells when it is found
    int member
    Prefix prefix

cdef class SetFilter(Prefilter):
    cdef Word* table  # as shift_or.h describes it
    cdef Word accepting_any  # while it is being filled, the bits that every entry is to have
    # By place in a window and by byte, `words` words with a bit for each factor that allows it
    cdef Word* allowing
    cdef int words
    cdef Lead* leads  # by factor
    cdef Block table_memory, allowing_memory, lead_memory
    # The search in hand
    cdef int* last_found
    cdef int search
    cdef Windows windows  # those that the last stretch has
    cdef Py_ssize_t windows_from, windows_until
    cdef int next_window

    cdef void add(self, Factor factor, int number, int bucket) except *
    cdef void accept_pairs(self, Mask* firsts, Mask* seconds, Word bit) noexcept
    cdef void begin(self, int* last_found, int search) noexcept nogil
    cdef Starts next_candidates(
        self, Input* input, Meter* meter, Starts starts, FilterNotes* notes
    ) noexcept nogil
    cdef Py_ssize_t earliest_start(self, Input* input, Meter* meter, Py_ssize_t at) noexcept nogil

cdef SetFilter set_filter_of(list roots, Input* input, Meter* meter)
