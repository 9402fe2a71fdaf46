cdef enum:  # limits, beyond which the prefilter or the DFA would be the faster
    NEARBY = 256  # characters in which it looks for a start
    MOST_STARTS = 4
    MOST_PATH_INSTS = 48  # besides two for each group, since a DFA would not find those
    SHORT_FAILURE = 16  # characters; so that failures, which earn nothing, cost a constant

cdef int find_first_path(Program program, Scan* scan, Py_ssize_t last) noexcept nogil

cdef int _follow_first_path(Program program, Scan* scan, Py_ssize_t start) noexcept nogil
