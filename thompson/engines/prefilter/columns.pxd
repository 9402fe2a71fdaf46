cdef enum:
    MOST_COLUMNS = 32
    BUCKETS = 8  # groups of branches that a sieve tells apart, after Teddy: the bits of a byte
    MOST_VISITS = 200000  # nodes for one plan: enough for a few thousand words
    DEEPEST_VISIT = 40  # levels of recursion
    MOST_WIDE_RANGES = 16  # of a set whose low bytes are listed; with more, any is taken to occur
    NIBBLE_BITS = 4

ctypedef Word Offsets  # a set of columns, with a bit for each

cdef struct Nibbles:  # a set of bytes, as the sets of their halves, each with a bit for each value
    unsigned short low, high

@cython.final
cdef class Columns:
    cdef int width  # every match reaches this many of them
    cdef Mask chars[MOST_COLUMNS]
    cdef Nibbles low_bytes[MOST_COLUMNS][BUCKETS]  # the same by bucket
    cdef int bucket_count  # 1, or BUCKETS if the factor has a choice in it
    cdef Offsets too_common  # those that hold a large set
    cdef bint wide_text
    # While they are being filled
    cdef int bucket, visits
    cdef bint has_dealt  # a choice's branches to the buckets

    cdef void fill(self, list[Node] elements, Py_ssize_t first) except *
    cdef Offsets add_node(self, Node node, Offsets offsets, int depth) except? 1
    cdef Offsets add_choice(self, Node choice, Offsets offsets, int depth) except? 1
    cdef Offsets add_repeat(self, Repeat repeat, Offsets offsets, int depth) except? 1
    cdef void add_chars(self, Members* members, Offsets offsets) noexcept

cdef inline Offsets only(int offset) noexcept:
    return <Offsets>1 << offset
