cdef extern from "Python.h" nogil:
    ctypedef struct PyThreadState:
        pass
    PyThreadState* PyEval_SaveThread()
    void PyEval_RestoreThread(PyThreadState*)
    int PyErr_CheckSignals()
    void* PyErr_Occurred()
    void PyUnicode_WRITE(int kind, void* data, Py_ssize_t index, unsigned int code)
    int PyUnicode_READ(int kind, const void* data, Py_ssize_t index)
    const Py_ssize_t NEVER "(PY_SSIZE_T_MAX / 4)"  # past any position or count, yet safe to add to

cdef extern from "Python.h":
    int PyUnicode_KIND(object)
    void* PyUnicode_DATA(object)
    Py_ssize_t PyUnicode_GET_LENGTH(object)
    Py_ssize_t PyUnicode_GetLength(object) except -1
    bint PyUnicode_IS_COMPACT(object)
    object PyUnicode_Substring(object, Py_ssize_t, Py_ssize_t)
    Py_buffer* PyMemoryView_GET_BUFFER(object)

cdef enum:  # the call that a scan answers
    SEARCH, MATCH, FULLMATCH

cdef enum:  # what an engine reports
    FOUND = 1
    NOT_FOUND = 0
    STOPPED = -1  # no match starts before `scan.resume`, and another engine may go on from there
    NEEDS_MORE = -2  # the attempt at `scan.match_start` depends on text that has not come yet
    GAVE_UP = -3  # it has met a limit of its own, on its speed or its memory
    OVER_BUDGET = -4  # see strategy/budget.py
    INTERRUPTED = -5  # by a signal or the deadline
    NO_MEMORY = -6
    TEXT_CHANGED = -7  # two readings of a buffer disagreed, so another thread is writing to it
    LOWEST_REPORT = TEXT_CHANGED

cdef enum:
    NOTHING = -1  # the "character" beyond either end of the text
    NEWLINE = 10
    NARROW = 256  # code points below this are narrow, and the others wide
    ANYWHERE = -1  # in place of the position at which a match must end
    FEW_SLOTS = 11  # slots that need no allocation: enough for four groups

# Work is counted in steps. One step is what the DFA takes to read one character: about 2 ns.
cdef enum:
    STRETCH = 65536  # characters that a tight loop may read between two ticks: under 1 ms
    RELEASE_AFTER = 50000  # steps before the GIL is let go, which then costs about 1%
    PAUSE_EVERY = 500000  # steps between looks at the clock, which bounds how late a timeout is
    SIGNALS_EVERY = 30  # ms between looks for Ctrl-C, each of which may wait 5 ms for the GIL

cdef enum:
    GAP_WORDS = 9  # that the gap filter works on at a time: starts, and one that they reach into

cdef struct Scan:
    # The text
    const void* data
    int kind  # bytes for each character, as CPython calls it
    Py_ssize_t pos, end
    PyObject* view  # keeps a buffer from being resized
    Py_ssize_t vector_from  # the least end of a stretch that can be read by vector
    # The question
    int call
    Py_ssize_t start
    Py_ssize_t last_start  # NEVER, unless the caller has a match from there already
    bint must_advance  # an empty match at `start` does not count
    bint open_end  # more text may follow
    bint rough_end  # and any attempt that gets there may be called undecided, even one that matches
    # The answer
    Py_ssize_t match_start, match_end
    Py_ssize_t undecided  # with an open end and no match: where one may yet start
    Py_ssize_t* slots  # see `slot_count`
    Py_ssize_t few_slots[FEW_SLOTS]
    bint resolved  # whether `slots` is filled in
    # What the searches have learnt about the text
    Py_ssize_t resume  # no match of the search in hand starts before here
    Py_ssize_t candidates_end  # the prefilter has let every start before here pass
    Py_ssize_t gap_from, gap_until  # the starts that the gap filter has judged last
    Word gap_starts[GAP_WORDS]  # a bit for each that has passed
    PyObject* kept  # what a strategy has computed for all the searches, such as a backward pass
    PyObject* memos  # NULL, or a dict with a memo for each pattern that has needed one
    # The account of all searches in this text
    long long steps
    Py_ssize_t furthest  # position that an engine has read to
    long long budget_base, budget_rate  # see `budget_left`
    long long exempt_steps  # those that are linear by themselves, and so outside the budget
    long long* counters  # NULL unless a test is counting
    long long counted_steps  # those that `counters` has been told of
    # Pacing
    long long next_pause  # in `steps`
    bint interrupted  # by a signal or the deadline; a vector scan then stops short
    PyThreadState* thread  # NULL while the GIL is held
    double deadline  # on the monotonic clock; 0 for none
    double signals_due

cdef int open_scan(
    Scan* scan, object string, bint is_text, Py_ssize_t pos, Py_ssize_t endpos, double deadline
) except -1
cdef void release_scan(Scan* scan) noexcept
cdef int make_slots(Scan* scan, int groups) except -1
cdef object piece(object string, Py_ssize_t start, Py_ssize_t end)
cpdef double deadline_after(object timeout) except -1
cpdef object seconds_until(double deadline)
cdef int check_limits(Scan* scan) except -1
cdef int raise_failure(Scan* scan, int status) except -1
cdef bint pause(Scan* scan) noexcept nogil

# Slots 2g and 2g + 1 hold where group g starts and ends, or -1. The last one holds `lastindex`.
cdef inline int slot_count(int groups) noexcept nogil:
    return 2 * (groups + 1) + 1

# As `deadline_after`, but saves the usual call the way into another module.
cdef inline double deadline_of(object timeout) except -1:
    return 0 if timeout is None else deadline_after(timeout)

cdef inline void close_scan(Scan* scan) noexcept:
    if scan.view or scan.kept or scan.memos or scan.slots != scan.few_slots:
        release_scan(scan)

cdef inline void take_gil(Scan* scan) noexcept:
    if scan.thread:
        PyEval_RestoreThread(scan.thread)
        scan.thread = NULL

# Called with the GIL before an engine runs, so that a short run keeps it.
cdef inline void start_pacing(Scan* scan) noexcept:
    scan.next_pause = scan.steps + RELEASE_AFTER

cdef inline int char_at(Scan* scan, Py_ssize_t at) noexcept nogil:
    return PyUnicode_READ(scan.kind, scan.data, at) if <size_t>at < <size_t>scan.end else NOTHING

cdef inline bint ends_in_newline(Scan* scan) noexcept nogil:
    return char_at(scan, scan.end - 1) == NEWLINE

# Every loop over a text calls this with its steps. True if the loop must stop.
cdef inline bint tick(Scan* scan, long long steps) noexcept nogil:
    scan.steps += steps
    return scan.steps >= scan.next_pause and pause(scan)

cdef inline void note_read(Scan* scan, Py_ssize_t at) noexcept nogil:
    scan.furthest = max(scan.furthest, at)

cdef inline long long budget_left(Scan* scan) noexcept nogil:
    return scan.budget_base + scan.budget_rate * scan.furthest - scan.steps

cdef inline bint is_over_budget(Scan* scan) noexcept nogil:
    return budget_left(scan) < 0
