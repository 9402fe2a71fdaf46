from thompson.syntax.charset cimport Mask, Members

cdef enum:
    WIDE_CHAR_STEPS = 2  # to look up a character past 255, which no vector scan can
    NO_END = -1

cdef int find_single_run(Program program, Scan* scan) noexcept nogil
cdef Place take_run(Walk* walk, Inst* run, Py_ssize_t at) noexcept nogil
cdef Place retry_run(Walk* walk, Inst* run, Frame* frame) noexcept nogil

cdef Py_ssize_t stretch_end(
    Scan* scan, Members* chars, int direction, Py_ssize_t at, Py_ssize_t stop
) noexcept nogil
cdef Py_ssize_t lazy_end(
    Scan* scan, Inst* run, Mask* first, Py_ssize_t at, Py_ssize_t stop
) noexcept nogil

cdef Py_ssize_t _give_back(Walk* walk, Inst* run, Frame* frame) noexcept nogil
cdef Py_ssize_t _next_lazy_end(Walk* walk, Inst* run, Py_ssize_t at, Py_ssize_t stop) noexcept nogil
cdef Py_ssize_t _take_more(Walk* walk, Inst* run, Frame* frame) noexcept nogil
