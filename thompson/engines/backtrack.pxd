cimport cython
from thompson.engines.machinery.block cimport Block
from thompson.engines.machinery.program cimport Inst, Program
from thompson.engines.machinery.scan cimport Scan
from thompson.syntax.charset cimport Members

cdef enum:
    MOST_ENTRIES = 1048576  # on the stack, and in the log: 40 MB together
    AUDIT_EVERY = 256  # steps between looks at the budget, which keeps them off the hot path

cdef struct Frame:
    int inst  # where to resume, or ~i for the lookaround or atomic group i
    int logged
    Py_ssize_t at
    Py_ssize_t floor  # the last position to resume at; for a group, the enclosing group's frame

cdef struct Place:
    Inst* inst  # NULL for nowhere
    Py_ssize_t at

cdef struct Save:
    Py_ssize_t slot, at

@cython.final
cdef class Backtracker:
    cdef Program program
    cdef Block stack_block, log_block
    cdef Frame* stack
    cdef Save* log
    cdef int top, logged
    cdef Py_ssize_t group  # the frame of the innermost open lookaround or atomic group
    cdef Py_ssize_t limit, reached, steps
    cdef Py_ssize_t room  # entries that both the stack and the log can hold
    cdef long long rate

    cdef int attempt(self, Scan* scan, Py_ssize_t start, Py_ssize_t goal) noexcept nogil
    cdef int audit(self, Scan* scan, Py_ssize_t at) noexcept nogil
    cdef Place run(self, Scan* scan, Place here) noexcept nogil
    cdef Place choose(self, Scan* scan, Place here) noexcept nogil
    cdef int note(self, Inst* inst, Py_ssize_t at) noexcept nogil
    cdef Place leave_lookaround(self, Place here) noexcept nogil
    cdef Place back_up(self, Scan* scan) noexcept nogil
    cdef void push(self, int inst, Py_ssize_t at, Py_ssize_t floor) noexcept nogil
    cdef int grow(self) noexcept nogil
    cdef void report(self, Scan* scan) noexcept nogil
    cdef void trim(self) noexcept nogil

cdef bint _is_run(Inst* insts, Inst* split) noexcept nogil
cdef Py_ssize_t _run_end(Scan* scan, Members* chars, Py_ssize_t at, Py_ssize_t limit) noexcept nogil
cdef bint _overlap(Inst* one, Inst* other) noexcept nogil
cdef void _reverse(Save* log, int first, int last) noexcept nogil
