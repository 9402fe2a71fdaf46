cdef enum:
    OUTCOME_STEPS = 2  # for one instruction at one position

cdef struct Window:
    Py_ssize_t low, high  # its first and last position
    Py_ssize_t block_size, blocks
    Py_ssize_t goal  # where a match must end, or ANYWHERE
    int outside  # the outcome beyond it

# A sweep's state between two positions: a row of outcomes, then each run's `RunOutcomes`.
cdef struct SweepState:
    int* row
    int* run_outcomes
    RunCounters* run_counters

# Every outcome lies in `outcome_memory`, which is what the collector is given:
#
#     rows         three of `program.count`: the one in hand, the one beyond it, and a spare
#     runs         `run_cells`, of the sweep in hand
#     answers      `block_size` for each body, and once more for the pattern when it must advance
#     checkpoints  for each block, a row and `run_cells`: the state with which its sweeps begin
#
# `counter_memory` has every run's counters for the sweep in hand, and then for each checkpoint.
@cython.final
cdef class Outcomes:
    cdef Program program
    cdef Bodies bodies
    cdef Saves saves
    cdef Window window
    cdef Py_ssize_t* run_offsets  # by run, where its `RunOutcomes` begin; one more ends the last
    cdef Py_ssize_t run_cells
    cdef Py_ssize_t outcome_count
    cdef SweepState state
    cdef int* beyond
    cdef int* spare
    cdef int* answers
    cdef int* checkpoints
    cdef Block outcome_memory, counter_memory, offset_memory

    cdef int lay_out(self, Meter* meter, Window window) noexcept nogil
    cdef int answer(self, int body, Py_ssize_t offset) noexcept nogil
    cdef int advancing_answer(self, Py_ssize_t offset) noexcept nogil
    cdef SweepState checkpoint(self, Py_ssize_t block) noexcept nogil
    cdef void copy_state(
        self, Meter* meter, Body* body, SweepState source, SweepState target
    ) noexcept nogil
    cdef int sweep(self, Input* input, Meter* meter, int number, Py_ssize_t block) noexcept nogil
    cdef void advance_runs(self, Body* body, int code, bint at_edge) noexcept nogil
    cdef void fill_row(
        self, Input* input, Meter* meter, Body* body, int* row, Py_ssize_t at, int code,
        Py_ssize_t offset, bint may_accept
    ) noexcept nogil
    cdef int after_save(self, Inst* inst, int outcome, Py_ssize_t at) noexcept nogil
    cdef bint replaces(self, Inst* inst) noexcept nogil
    cdef int after_look(self, Inst* look, int outcome, Py_ssize_t offset) noexcept nogil
