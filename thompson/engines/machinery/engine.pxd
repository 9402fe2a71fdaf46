cdef enum:  # what an engine reports
    FOUND = 1
    NOT_FOUND = 0  # no match starts before `answer.resume`, which is past the first start
    STOPPED = -1  # it cannot settle the start `answer.resume`, so another engine must
    NEEDS_MORE = -2  # the attempt at `answer.start` depends on text that has not come yet
    GAVE_UP = -3  # it has met a limit of its own, on its speed or its memory
    OVER_BUDGET = -4  # see strategy/budget.py
    INTERRUPTED = -5  # by a signal or the deadline
    NO_MEMORY = -6
    TEXT_CHANGED = -7  # two readings of a buffer disagreed, so another thread is writing to it
    LOWEST_REPORT = TEXT_CHANGED

cdef enum:
    JUDGED_WORDS = 9  # that the gap filter works on at a time: starts, and one that they reach into

cdef struct Passage:  # of a path, through one end of a group
    Py_ssize_t slot, at

# Every passage of the path that has matched, in order. Only the backtracker and the backward pass
# can report them.
@cython.final
cdef class History:
    cdef Block memory
    cdef Passage* passages
    cdef Py_ssize_t count

    cdef bint add(self, Py_ssize_t slot, Py_ssize_t at) noexcept nogil

cdef struct Answer:
    Py_ssize_t start, end  # of the match
    Py_ssize_t* slots  # see `slot_count`
    bint has_groups  # whether `slots` is filled in
    void* history  # NULL, or a `History` to fill in as well
    Py_ssize_t resume  # no match starts before here
    Py_ssize_t reached  # the furthest position that the engine has read

cdef struct FilterNotes:  # what a prefilter has learnt of one text, for the later searches in it
    Py_ssize_t passed_until  # its factor allows every start before here
    Py_ssize_t bits_from, bits_until  # the starts that it has judged last
    Word bits[JUDGED_WORDS]  # one for each that has passed

cdef class Engine:
    cdef const char* counter  # the name under which its steps are counted

    cdef int search(self, Input* input, Meter* meter, Starts starts, Answer* answer) noexcept nogil

cdef class Prefilter:
    cdef Starts next_candidates(
        self, Input* input, Meter* meter, Starts starts, FilterNotes* notes
    ) noexcept nogil

cdef inline int run_engine(
    Engine engine, Input* input, Meter* meter, Starts starts, Answer* answer
) noexcept nogil:
    cdef int status = engine.search(input, meter, starts, answer)
    count_steps(meter, engine.counter)
    return status

# Slots 2g and 2g + 1 hold where group g starts and ends, or -1. The last one holds `lastindex`.
cdef inline int slot_count(int groups) noexcept nogil:
    return 2 * (groups + 1) + 1

cdef inline void clear_slots(Py_ssize_t* slots, int groups) noexcept nogil:
    for slot in range(slot_count(groups)):
        slots[slot] = -1
