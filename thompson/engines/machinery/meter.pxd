cdef extern from "Python.h" nogil:
    ctypedef struct PyThreadState:
        pass
    PyThreadState* PyEval_SaveThread()
    void PyEval_RestoreThread(PyThreadState*)
    int PyErr_CheckSignals()
    void* PyErr_Occurred()

# Work is counted in steps. One step is what the DFA takes to read one character: about 2 ns.
cdef enum:
    STRETCH = 65536  # characters that a tight loop may read between two ticks: under 1 ms
    RELEASE_AFTER = 50000  # steps before the GIL is let go, which then costs about 1%
    PAUSE_EVERY = 500000  # steps between looks at the clock, which bounds how late a timeout is
    SIGNALS_EVERY = 30  # ms between looks for Ctrl-C, each of which may wait 5 ms for the GIL

cdef struct Meter:
    long long steps
    Py_ssize_t furthest  # position that an engine has read to
    # The budget: see strategy/budget.py
    long long budget_base, budget_rate
    long long exempt_steps  # those that are linear by themselves, and so outside it
    # Pauses
    long long next_pause  # in `steps`
    double deadline  # on the monotonic clock; 0 for none
    bint has_process_timeout  # the deadline is from `start_process_timeout`, not from the caller
    double processor_start  # the thread's processor time when that began
    PyObject* pattern  # NULL, or the text of the one in hand, for an error's message
    double signals_due
    bint keeps_gil  # as `re` does, so that no thread finds the text locked or half read
    PyThreadState* thread  # NULL while the GIL is held
    bint interrupted  # by a signal or the deadline; a vector scan then stops short
    # For the tests: see stats.py
    bint is_counted
    long long counted_steps

cdef double process_timeout  # seconds for each call that has no timeout of its own; 0 for none

cdef void start_process_timeout(Meter* meter) noexcept nogil
cdef double _processor_time() noexcept with gil
cdef bint _is_overdue(Meter* meter, double now) noexcept nogil
cpdef double deadline_after(object timeout) except -1
cpdef object seconds_until(double deadline)
cdef int check_limits(Meter* meter) except -1
cdef int raise_failure(Meter* meter, int status) except -1
cdef bint pause(Meter* meter) noexcept nogil

cdef inline void start_meter(Meter* meter, Input* input, double deadline) noexcept nogil:
    meter.steps = meter.exempt_steps = meter.counted_steps = 0
    meter.furthest = input.pos
    meter.budget_base = NEVER
    meter.budget_rate = 0
    meter.next_pause = RELEASE_AFTER
    meter.deadline = deadline
    meter.has_process_timeout = False
    meter.pattern = NULL
    meter.keeps_gil = input.may_change and not IS_FREE_THREADED
    meter.thread = NULL
    meter.interrupted = False
    meter.is_counted = counting

# As `deadline_after`, but saves the usual call the way into another module.
cdef inline double deadline_of(object timeout) except -1:
    return 0 if timeout is None else deadline_after(timeout)

cdef inline void copy_deadline(Meter* target, Meter* source) noexcept nogil:
    target.deadline = source.deadline
    target.has_process_timeout = source.has_process_timeout
    target.processor_start = source.processor_start

cdef inline void take_gil(Meter* meter) noexcept nogil:
    if meter.thread:
        PyEval_RestoreThread(meter.thread)
        meter.thread = NULL

# Called with the GIL before an engine runs, so that a short run keeps it.
cdef inline void start_pacing(Meter* meter) noexcept nogil:
    meter.next_pause = meter.steps + RELEASE_AFTER

# Called after it has run. Raises what has interrupted it, if anything has.
cdef inline int stop_pacing(Meter* meter) except -1:
    take_gil(meter)
    return raise_failure(meter, INTERRUPTED) if meter.interrupted else 0

# Every loop over a text calls this with its steps. True if the loop must stop.
cdef inline bint tick(Meter* meter, long long steps) noexcept nogil:
    meter.steps += steps
    return meter.steps >= meter.next_pause and pause(meter)

cdef inline void note_read(Meter* meter, Py_ssize_t at) noexcept nogil:
    meter.furthest = max(meter.furthest, at)

cdef inline long long budget_left(Meter* meter) noexcept nogil:
    return meter.budget_base + meter.budget_rate * meter.furthest - meter.steps

cdef inline bint is_over_budget(Meter* meter) noexcept nogil:
    return budget_left(meter) < 0
