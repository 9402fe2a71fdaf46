@cython.final
cdef class Searcher:
    cdef CoreStrategy strategy
    cdef PyObject* cache  # taken for as long as it lives

    cdef int find(self, Input* input, Scan* scan, bint wants_groups) except -1 nogil
    cdef int go_on(self, int status, Input* input, Scan* scan) except -1 nogil
    cdef int go_on_with_groups(self, int status, Input* input, Scan* scan) except -1 nogil

cdef void forget_notes(Scan* scan) noexcept nogil

# Use a scan for another text, or another pattern. The steps go on, but the budget starts again.
cdef inline void restart_scan(Scan* scan) noexcept nogil:
    scan.meter.exempt_steps = scan.meter.steps
    scan.meter.furthest = 0
    scan.filter_notes.passed_until = scan.filter_notes.bits_from = scan.filter_notes.bits_until = 0
    if scan.notes:
        forget_notes(scan)
