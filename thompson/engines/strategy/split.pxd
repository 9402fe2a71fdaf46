@cython.final
cdef class PartCursor:
    cdef Strategy strategy
    cdef int first_member
    cdef Scan scan
    cdef bint is_reusable  # its last question was a search, which may answer a later one too
    cdef bint open_end  # of that question
    cdef bint found

    cdef int catch_up(self, Input* input, Meter* whole) except -1
    cdef bint is_current(self, Input* input) noexcept
    cdef Py_ssize_t start(self) noexcept
    cdef int member(self) noexcept
    cdef bint beats(self, PartCursor other, bint longest) noexcept

@cython.final
cdef class SplitSearch:
    cdef list cursors
    cdef Py_ssize_t budgeted_from  # no budgeted member matches before here

cdef class SplitStrategy(Strategy):
    cdef list parts
    cdef bint longest
    cdef Strategy budgeted_union
    cdef list budgeted_members

    cdef int find(self, Input* input, Scan* scan) except -1
    cdef SplitSearch search_of(self, Input* input, Scan* scan)
    cdef PartCursor best_part(self, SplitSearch search, Input* input, Scan* scan)
    cdef bint budgeted_before(
        self, SplitSearch search, Input* input, Scan* scan, Py_ssize_t limit
    ) except -1
    cdef bint budgeted_at(self, Input* input, Scan* scan, Py_ssize_t at, int rival) except -1
