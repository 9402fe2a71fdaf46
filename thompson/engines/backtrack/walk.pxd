cdef enum:
    INST_STEPS = 2  # for an instruction
    CHARS_PER_COMPARE_STEP = 2  # of a chain or a reference
    AUDIT_INSTS = 64  # at most, between two looks at the limits; each adds at most one entry
    FEW_ENTRIES = 128  # on the C stack, which is all that most attempts need
    ENTRY_GROWTH = 4  # the factor by which the room for entries grows
    NO_FRAME = -1

cdef struct Limits:  # past which a walk gives up
    long long allowance  # steps,
    long long allowance_rate  # and so many more for each character that it has read
    Py_ssize_t most_entries  # frames, and as many saves: 40 bytes for the two

cdef union FrameDetail:
    Py_ssize_t last_end  # of a run: the end that it will try last
    Py_ssize_t outer  # of a lookaround or an atomic group: the frame of the one around it
    int entry  # of a MEMO: where its failure is to be noted

cdef struct Frame:  # a choice to come back to
    int inst  # a split, run, lookaround, atomic group or MEMO
    int logged  # saves that were made before it
    Py_ssize_t at  # its position; for a run, the end that was last tried
    FrameDetail detail

cdef struct Save:  # an entry of the log
    int slot
    int earlier  # 1 + the previous entry for this slot, once it is indexed
    Py_ssize_t value

cdef struct Point:
    Inst* inst  # NULL for nowhere
    Py_ssize_t at

cdef struct Walk:
    Input* input
    Meter* meter
    Answer* answer
    Limits* limits
    Inst* insts
    Inst* leading_run
    void* memo  # the `Memo` whose program it follows, or NULL
    Point next  # where it starts, or goes on after it has been stopped
    Py_ssize_t limit  # no character from here on may be consumed
    Py_ssize_t start  # of the attempt in hand
    Py_ssize_t resume  # if that fails, the first later start that might not fail too
    Py_ssize_t origin, reached  # the first and the furthest position
    long long steps_before  # the meter's, when the walk began
    long long next_audit  # in the meter's steps
    bint recalls  # the program has a reference or a conditional
    bint keeps_rightmost  # as the program does
    bint saw_end  # something has asked what lies past the end of the text
    Frame* stack  # the stack and the log have `room` entries each, in one piece of memory
    Save* log
    int top, logged, room
    int indexed  # entries of the log that `latest` covers
    Py_ssize_t* latest  # by slot, 1 + its newest entry. It may borrow the answer's slots until the end.
    Py_ssize_t innermost  # the frame of the innermost open lookaround or atomic group
    Frame few_frames[FEW_ENTRIES]
    Save few_saves[FEW_ENTRIES]

cdef class Backtracker(Engine):
    cdef Program program
    cdef Limits limits

    cdef int search(self, Input* input, Meter* meter, Starts starts, Answer* answer) noexcept nogil

cdef void open_walk(
    Walk* walk, Program program, Input* input, Meter* meter, Answer* answer, Limits* limits,
    Py_ssize_t* latest
) noexcept nogil
cdef void start_attempt(Walk* walk, Py_ssize_t start) noexcept nogil
cdef int follow(Walk* walk) noexcept nogil
cdef int report_walk(Walk* walk, int status, int groups) noexcept nogil
cdef void close_walk(Walk* walk) noexcept nogil

cdef int _audit(Walk* walk) noexcept nogil
cdef int _grow(Walk* walk) noexcept nogil
cdef Point _choose(Walk* walk, Inst* split, Py_ssize_t at) noexcept nogil
cdef Point _take_chain(Walk* walk, Inst* first, Py_ssize_t at) noexcept nogil
cdef Point _follow_rare(Walk* walk, Inst* inst, Py_ssize_t at) noexcept nogil
cdef Point _open_body(Walk* walk, Inst* inst, Inst* body, Py_ssize_t at) noexcept nogil
cdef Frame* _close_body(Walk* walk) noexcept nogil
cdef Point _enter_lookaround(Walk* walk, Inst* look, Py_ssize_t at) noexcept nogil
cdef Point _leave_lookaround(Walk* walk, Inst* accept) noexcept nogil
cdef Point _back_up(Walk* walk) noexcept nogil

cdef inline Point point(Inst* inst, Py_ssize_t at) noexcept nogil:
    cdef Point here
    here.inst = inst
    here.at = at
    return here

cdef inline Frame* push(Walk* walk, Inst* inst, Py_ssize_t at) noexcept nogil:
    invariant(walk.top < walk.room, b"an audit has made room for the frame")
    cdef Frame* frame = walk.stack + walk.top
    frame.inst = inst - walk.insts
    frame.logged = walk.logged
    frame.at = at
    walk.top += 1
    return frame

cdef inline void log_save(Walk* walk, int slot, Py_ssize_t value) noexcept nogil:
    invariant(walk.logged < walk.room, b"an audit has made room for the save")
    walk.log[walk.logged].slot = slot
    walk.log[walk.logged].value = value
    walk.logged += 1
