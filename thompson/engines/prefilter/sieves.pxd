cdef enum:
    LONGEST_RUN = 16  # columns: half a vector
    NEIGHBOUR_PENALTY = 3  # letters side by side go together, so such probes pass more than by chance
    ALL_BITS = 255  # of a byte
    NIBBLE_BITS = 4

cdef struct Nibbles:  # a set of bytes, as the sets of their halves, each with a bit for each value
    unsigned short low, high

cdef struct Compare:  # a byte passes if `byte | fold == value`
    int value, fold

@cython.final
cdef class SieveMaker:
    cdef Columns columns
    cdef Frequencies* frequencies
    cdef Nibbles nibbles[MOST_COLUMNS][BUCKETS]
    cdef double chances[MOST_COLUMNS][BUCKETS]  # that a position passes each column, in each bucket

    cdef void read_columns(self) noexcept
    cdef double make_run(self, Sieve* sieve) noexcept
    cdef void rate_columns(self, int test) noexcept
    cdef double make_probes(self, Sieve* sieve) noexcept
    cdef void write_probe(self, Sieve* sieve, int probe) noexcept
    cdef Compare compare_for(self, int offset) noexcept
    cdef double chance_of_compare(self, Compare compare) noexcept
    cdef double chance_of_nibbles(self, Nibbles nibbles) noexcept
