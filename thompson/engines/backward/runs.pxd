# A run keeps two things from row to row. Its outcomes lie with all the others, where the collector
# renumbers them. Its counters are no outcomes, and so lie apart.

cdef struct RunOutcomes:
    int best  # the preferred one among the ends that take at least one character
    int ring[1]  # and more: those that follow the run, at each of the last positions

cdef struct RunCounters:
    int distance  # to the end that has the best outcome
    int members  # of its set that lie ahead in a row, counted up to its least count
    int newest  # entry of the ring

cdef Py_ssize_t ring_size(Inst* run, Py_ssize_t window) noexcept nogil
cdef void start_run(
    Inst* run, RunOutcomes* outcomes, RunCounters* counters, int outside
) noexcept nogil
cdef void advance_run(
    Inst* run, RunOutcomes* outcomes, RunCounters* counters, Py_ssize_t size, int code, int after,
    int outside
) noexcept nogil

cdef int _outcome_after(
    int* ring, Py_ssize_t size, int newest, int distance, int outside
) noexcept nogil
