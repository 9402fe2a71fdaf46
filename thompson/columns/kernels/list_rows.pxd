cdef enum:
    SPARE_SHARE = 16

cdef class ListRows(Rows):
    cdef list column
    cdef Py_ssize_t stop  # the number of the row after its last
    cdef list batch  # a copy, since another thread may change the column
    cdef bint is_text
    cdef Input inputs[BATCH_ROWS]
    cdef Py_ssize_t batch_rows  # to take next: a few more than have fitted last time

    cdef bint load(self, Meter* meter) except -1
    cdef int lay_out(self, Meter* meter) except -1
    cdef Py_ssize_t open(
        self, Py_ssize_t row, Py_ssize_t at, bint may_cut, Input* input, Meter* meter
    ) except -1 nogil
    cdef object text_of(self, Py_ssize_t row)
