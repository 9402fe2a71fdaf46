cimport cython
from thompson.engines.machinery.block cimport Block
from thompson.engines.machinery.program cimport Inst, Program
from thompson.engines.machinery.scan cimport Scan
from thompson.syntax.charset cimport Members, Py_UNICODE_TOLOWER

cdef enum:
    MOST_ENTRIES = 1048576  # on the stack, and in the log: 40 MB together
    # With no engine to take over, the budget is far more than ordinary texts need.
    LONE_STEPS = 50000000  # for any text: about 0.1 s, or a cubic search of 500 characters
    LONE_RATE = 500  # more steps for each character, besides `rate`: about 1 µs
    LONE_ENTRIES = 16  # for each character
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
    int slot
    int earlier  # 1 + the previous entry for this slot, if the pattern recalls groups
    Py_ssize_t at

@cython.final
cdef class Backtracker:
    cdef Program program
    cdef Block stack_block, log_block, latest_block
    cdef Frame* stack
    cdef Save* log
    cdef int top, logged
    cdef Py_ssize_t group  # the frame of the innermost open lookaround or atomic group
    cdef Py_ssize_t limit, reached, steps
    cdef Py_ssize_t room  # entries that both the stack and the log can hold
    cdef long long rate
    cdef bint alone  # no engine can take over
    cdef int* latest  # by slot, 1 + its entry among the first `indexed` of the log
    cdef int indexed

    cdef int attempt(self, Scan* scan, Py_ssize_t start, Py_ssize_t goal) noexcept nogil
    cdef int audit(self, Scan* scan, Py_ssize_t at) noexcept nogil
    cdef Place run(self, Scan* scan, Place here) noexcept nogil
    cdef Place choose(self, Scan* scan, Place here) noexcept nogil
    cdef int note(self, Inst* inst, Py_ssize_t at) noexcept nogil
    cdef Place leave_lookaround(self, Place here) noexcept nogil
    cdef Place back_up(self, Scan* scan) noexcept nogil
    cdef void push(self, int inst, Py_ssize_t at, Py_ssize_t floor) noexcept nogil
    cdef Place recall(self, Scan* scan, Place here) noexcept nogil
    cdef void forget(self, int kept) noexcept nogil
    cdef int grow(self, Scan* scan) noexcept nogil
    cdef void report(self, Scan* scan) noexcept nogil
    cdef void trim(self) noexcept nogil

cdef bint _is_run(Inst* insts, Inst* split) noexcept nogil
cdef Py_ssize_t _run_end(Scan* scan, Members* chars, Py_ssize_t at, Py_ssize_t limit) noexcept nogil
cdef bint _overlap(Inst* one, Inst* other) noexcept nogil
cdef void _reverse(Save* log, int first, int last) noexcept nogil
cdef int _lower(int code, int fold) noexcept nogil
