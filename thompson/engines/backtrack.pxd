from thompson.engines.machinery.program cimport Inst, Program
from thompson.engines.machinery.scan cimport Scan

cdef enum:
    FEW_ENTRIES = 128  # on the C stack, which is all that most attempts need
    AUDIT_EVERY = 64  # instructions between looks at the budget; each makes at most one entry
    INST_COST = 2  # steps for an instruction
    SCAN_COST = 2  # steps to start a vector scan

cdef struct Frame:
    int inst  # the split, run, lookaround or atomic group to come back to
    int logged
    Py_ssize_t at  # for a run, the end that was last tried
    Py_ssize_t last  # the end that it will try last; for a group, the enclosing group's frame

cdef struct Place:
    Inst* inst  # NULL for nowhere
    Py_ssize_t at

cdef struct Save:
    int slot
    int earlier  # 1 + the previous entry for this slot, once it is indexed
    Py_ssize_t at

cdef struct Attempt:
    # The terms
    Py_ssize_t start, goal
    Py_ssize_t last  # up to here, it may move `start` on while the next character can begin a match
    long long slack, rate  # it may take this many steps, and so many more for each character read
    Py_ssize_t most_entries
    # What came of it
    long long steps
    Py_ssize_t reached
    Py_ssize_t resume  # after a failure, the first later start that might not fail too

cdef struct Walk:
    Attempt* attempt
    Scan* scan
    Inst* insts
    Inst* leading
    Py_ssize_t origin, limit, reached
    long long steps, ticked
    bint saw_end  # something has asked what lies past the end of the text
    Frame* stack
    Save* log
    int top, logged, room
    int indexed  # entries of the log that `scan.slots` points into, for references to read
    Py_ssize_t group  # the frame of the innermost open lookaround or atomic group
    Frame few_frames[FEW_ENTRIES]
    Save few_saves[FEW_ENTRIES]

cdef int backtrack(Program program, Scan* scan, Attempt* attempt) noexcept nogil
cdef int next_run(Program program, Scan* scan) noexcept nogil

cdef int _follow(Walk* walk) noexcept nogil
cdef int _audit(Walk* walk) noexcept nogil
cdef int _grow(Walk* walk) noexcept nogil
cdef Place _choose(Walk* walk, Inst* split, Py_ssize_t at) noexcept nogil
cdef Place _spell(Walk* walk, Inst* first, Py_ssize_t at) noexcept nogil
cdef Place _run(Walk* walk, Inst* run, Py_ssize_t at) noexcept nogil
cdef Py_ssize_t _run_end(Walk* walk, Inst* run, Py_ssize_t at, Py_ssize_t stop) noexcept nogil
cdef Py_ssize_t _give_back(Walk* walk, Inst* run, Frame* frame) noexcept nogil
cdef Py_ssize_t _take_more(Walk* walk, Inst* run, Frame* frame) noexcept nogil
cdef Place _enter(Walk* walk, Inst* inst, Py_ssize_t at) noexcept nogil
cdef Place _leave_lookaround(Walk* walk, Inst* accept) noexcept nogil
cdef Place _recall(Walk* walk, Inst* inst, Py_ssize_t at) noexcept nogil
cdef Place _back_up(Walk* walk) noexcept nogil
cdef void _forget(Walk* walk, int kept) noexcept nogil
cdef void _report(Walk* walk, int slot_count) noexcept nogil
cdef int _lower(int code, int fold) noexcept nogil

cdef inline Place place(Inst* inst, Py_ssize_t at) noexcept nogil:
    cdef Place here
    here.inst, here.at = inst, at
    return here

cdef inline void push(Walk* walk, Inst* inst, Py_ssize_t at, Py_ssize_t last) noexcept nogil:
    cdef Frame* frame = walk.stack + walk.top
    frame.inst, frame.logged, frame.at, frame.last = inst - walk.insts, walk.logged, at, last
    walk.top += 1
