cdef class MemoBacktracker(Backtracker):
    cdef Memo memo
    cdef long long credit, cheap_steps

    cdef int search(self, Input* input, Meter* meter, Starts starts, Answer* answer) noexcept nogil
    cdef int take_turn(self, Walk* walk) noexcept nogil

cdef bint _has_ended_turn(Walk* walk, int status) noexcept nogil
