cdef enum:
    MOST_COLUMNS = 32
    BUCKETS = 8  # groups of branches that are told apart, after Teddy: the bits of a byte
    DEEPEST_VISIT = 40  # levels of recursion
    MOST_WIDE_RANGES = 16  # of a set whose low bytes are listed; with more, any is taken to occur
    NO_WIDE = -1  # in place of a `wide_mark`, for a text that has no wide character

ctypedef Word Offsets  # a set of columns, with a bit for each

cdef struct Column:  # what can stand at one offset, in the branches of one bucket
    Mask bytes  # as a scan sees the characters; `wide` is not used
    PyObject* sole  # the one `Chars` that can, or NULL

@cython.final
cdef class Columns:
    # What is asked
    cdef int most_columns
    cdef int wide_mark  # a scan sees a wide character as its low byte, with these bits set
    cdef int visits_left  # nodes; after those, nothing more is known
    # The factor
    cdef int width  # every match reaches this many columns
    cdef Mask chars[MOST_COLUMNS]
    cdef Offsets too_common  # those that hold a large set
    cdef int bucket_count  # 1, unless the factor has a choice in it
    cdef int bucket_widths[BUCKETS]
    cdef Column by_bucket[BUCKETS][MOST_COLUMNS]
    # While they are being filled
    cdef int bucket
    cdef bint has_dealt  # a choice's branches to the buckets

    cdef void fill(self, list[Node] elements, Py_ssize_t first) except *
    cdef Offsets add_node(self, Node node, Offsets offsets, int depth) except? 1
    cdef Offsets add_choice(self, Node choice, Offsets offsets, int depth) except? 1
    cdef Offsets add_repeat(self, Repeat repeat, Offsets offsets, int depth) except? 1
    cdef void add_chars(self, Chars node, Offsets offsets) noexcept

cdef inline Offsets only(int offset) noexcept:
    return <Offsets>1 << offset
