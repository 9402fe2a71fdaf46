cdef enum:
    WINDOW_GROWTH = 4  # the factor by which `reach` grows, so the windows sum to a few texts
    WHOLE_REST_SHARE = 8  # a window of over 1/8 of the rest takes it all, and saves doing it twice

cdef class BackwardPass(Engine):
    cdef Outcomes outcomes
    cdef bint has_window
    cdef Py_ssize_t reach  # of the next window, each way
    cdef Py_ssize_t loaded  # the block whose answers are at hand

    cdef bint covers(self, Py_ssize_t at) noexcept nogil
    cdef int search(self, Input* input, Meter* meter, Starts starts, Answer* answer) noexcept nogil
    cdef int widen(self, Input* input, Meter* meter, Py_ssize_t at) noexcept nogil
    cdef int load(
        self, Input* input, Meter* meter, Py_ssize_t block, int level, int direction
    ) noexcept nogil
    cdef void report(self, Answer* answer, int chain) noexcept nogil
    cdef bint report_history(self, Meter* meter, Answer* answer, int chain) noexcept nogil
    cdef bint play(self, Meter* meter, Answer* answer, int chain) noexcept nogil
