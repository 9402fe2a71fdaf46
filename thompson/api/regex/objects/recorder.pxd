cdef struct Question:  # that a search has answered
    int call
    Py_ssize_t first  # start
    bint must_advance

@cython.final
cdef class Recorder:
    cdef object recording
    cdef Strategy strategy
    cdef list numbers
    cdef Py_ssize_t public_groups
    cdef History history
    cdef Scan scan
    cdef bint is_open
    cdef int running

    cdef list captures(
        self, object text, Py_ssize_t first, Py_ssize_t end, Question question, double deadline
    )
    cdef list paired(self)

cdef Recorder new_recorder(object recording)
