cdef class BatchFinder:
    cdef Scan scan
    cdef Py_ssize_t found[BATCH_ROWS]  # for each row, a number that is 0 if it has no match
    cdef Py_ssize_t row  # the one in hand
    cdef int span_size  # numbers for one match: two for itself, and for each group that is wanted
    cdef Block spans
    cdef Py_ssize_t spans_used
    cdef Rows rows
    cdef int call

    cdef int search_batch(self) except -1 nogil
    cdef int search_rows(self) except -1 nogil
    cdef int search_each(self, Py_ssize_t first) except -1 nogil
    cdef int search_whole(self, Py_ssize_t row) except -1 nogil
    @cython.final
    cdef int search_from(self, Py_ssize_t row, Py_ssize_t at, bint may_cut) except -1 nogil
    cdef Py_ssize_t search_row(self, Input* input) except -1 nogil
    cdef int stop(self) except -1 nogil

    # For one more match. They count the characters of a list's row, and the bytes of Arrow's.
    @cython.final
    cdef inline Py_ssize_t* room_for_spans(self) except NULL nogil:
        self.spans_used += self.span_size
        reserve(self.spans, self.spans_used * sizeof(Py_ssize_t), &self.scan.meter)
        return <Py_ssize_t*>self.spans.data + self.spans_used - self.span_size

cdef class MemberFinder(BatchFinder):
    cdef object rules, mode
    cdef MemberSearch search  # None if the set has no DFA
    cdef PyObject* cache  # taken from that
    cdef int flags  # of its first state
    cdef bytes is_doubtful  # by member
    cdef list searchers  # by member; None until it is needed

    cdef Py_ssize_t search_row(self, Input* input) except -1 nogil
    cdef int take_search(self) except -1
    cdef int occurs(self, int member, Input* input) except -1 nogil
    cdef int add_searcher(self, int member) except -1 nogil
    cdef Py_ssize_t ask_the_set(self) except -1 nogil

cdef extern from "Python.h" nogil:
    char* bytes_of "PyBytes_AS_STRING"(PyObject*)
