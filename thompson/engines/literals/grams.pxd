cdef enum:
    LONGEST_GRAM = 8  # characters, whose low bytes fill a word
    CASE_BIT = 0x20  # set in each byte of a gram, so that the two cases of a narrow letter agree
    FILTER_BITS_PER_STRING = 64  # at least, which lets under 2% of the other grams through
    FEWEST_FILTER_BITS = 12  # as a power of two; likewise the next
    MOST_FILTER_BITS = 24
    CHARS_PER_FILTER_STEP = 2

cdef class GramFilter(Prefilter):
    cdef unsigned char* table
    cdef int hash_bits, gram_length
    cdef unsigned long long gram_mask
    cdef int* folds  # the trie's
    cdef Block table_memory

    cdef Starts next_candidates(
        self, Input* input, Meter* meter, Starts starts, FilterNotes* notes
    ) noexcept nogil
    @cython.final
    cdef Py_ssize_t first_passing(self, Input* input, Py_ssize_t at, Py_ssize_t stop) noexcept nogil

cdef inline unsigned long long with_char(unsigned long long gram, int code) noexcept nogil:
    return gram << 8 | <unsigned char>(code | CASE_BIT)
