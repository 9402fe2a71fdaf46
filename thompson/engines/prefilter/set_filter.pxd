cdef enum:
    MOST_FACTORS = 2048  # with more, eight buckets accept too much
    DEALING_ROUNDS = 3  # in which each factor may move to a better bucket
    CONFIRM_STEPS = 8  # for an accepted window, and one more for each word of factors

cdef struct Lead:  # what a factor tells when it is found
    int member
    Prefix prefix

@cython.final
cdef class SetFilter:
    cdef Word* table  # as shift_or.h describes it
    cdef Word accepting_any  # while it is being filled, the bits that every entry is to have
    # By place in a window and by byte, `words` words with a bit for each factor that allows it
    cdef Word* allowing
    cdef int words
    cdef Lead* leads  # by factor
    cdef Block table_memory, allowing_memory, lead_memory

    cdef void add(self, Factor factor, int number, int bucket) except *
    cdef void accept_pairs(self, Column firsts, Column seconds, Word bit) noexcept
    cdef Py_ssize_t earliest_start(
        self, Scan* scan, Py_ssize_t at, int* last_found, int search
    ) noexcept nogil

cdef SetFilter set_filter_of(list roots, Scan* scan)
