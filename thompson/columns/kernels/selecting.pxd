cdef enum:  # the ways to choose where a batch is searched
    EVERY_ROW, BY_PREFILTER, BY_MARKS

cdef enum:
    BATCHES_BETWEEN_TRIES = 64  # of a way that has not paid
    ROWS_FOR_A_HIT = 24  # if the prefilter has more hits than that, marking is cheaper
    MOST_FAILURES = 2  # attempts for each row, past which the usual search is cheaper
    UNSETTLED_FAILURES = 4  # what a row that the DFA cannot settle counts as
    FIRST_STRIDE_CREDIT = 16
    MOST_READINGS = 8  # of a batch by its attempts, which keeps their time linear

cdef class MatchFinder(BatchFinder):
    cdef object prepared
    cdef Searcher searcher
    cdef Py_ssize_t most  # matches in a row
    cdef int way
    cdef int batches  # since all the ways were last open
    cdef bint asks_only_whether
    cdef bint reads_utf8  # the DFA, a whole row at a time, in this batch
    cdef Py_ssize_t failures_left  # in this batch
    cdef bint marks_have_failed
    cdef bint may_cut  # a row just before the start of a search, since nothing looks further back
    cdef Py_ssize_t stride_credit  # in this batch: the strider's matches, less its failures
    # By whether the batch is UTF-8: NULL until they are planned, and None if there is none
    cdef PyObject* prefilters[2]
    cdef PyObject* markers[2]
    cdef PyObject* striders[2]
    cdef PyObject* placers[2]
    cdef list planned  # which keeps those alive
    cdef RowDFA dfa  # None if the usual search makes the attempts

    cdef int search_rows(self) except -1 nogil
    cdef Py_ssize_t search_row(self, Input* input) except -1 nogil
    cdef int plan(self, bint is_utf8) except -1
    cdef int take_dfa(self) except -1
    cdef int search_by_prefilter(self, Prefilter prefilter) except -1 nogil
    cdef int search_from_marks(self, Word* marks, bint marks_will_do) except -1 nogil
    cdef int search_whole(self, Py_ssize_t row) except -1 nogil
    cdef int search_by_marks(self, bint is_utf8) except -1 nogil
    cdef int attempt_at_marks(self, Word* marks, bint is_utf8) except -1 nogil
    @cython.final
    cdef Py_ssize_t attempt_in(
        self, Py_ssize_t row, Word* marks, Py_ssize_t at, bint is_utf8
    ) except -1 nogil
    cdef int keep_spans(self) except -1 nogil
