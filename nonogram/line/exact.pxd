from nonogram.line.chain cimport Chain, Link

ctypedef unsigned long long Word

cdef Py_ssize_t scratch_words(Chain chain, int length) noexcept
cdef bint solve_chain(
    Link* links, int size, int length, int stride, Word* allowed, Word* possible, Word* scratch
) noexcept nogil
cdef int* slide(
    Link* links, int size, int length, int stride, Word* allowed, Word* spare, Word* scratch
) noexcept nogil

cdef Word _spread_down(Word seeds, Word cells) noexcept nogil
cdef Word _shifted(Word* bits, int words, int word, int by) noexcept nogil
cdef int _highest_bit(Word bits) noexcept nogil
cdef bint _solve_long(
    Link* links, int size, int length, int stride, Word* allowed, Word* possible, Word* scratch,
    int* bounds
) noexcept nogil
