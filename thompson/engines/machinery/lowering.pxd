cdef enum:
    MUST_CONSUME = -1  # in place of the empty iterations: the run here takes at least one character

cdef struct Setting:  # where an instruction lies in the pattern
    int direction, atomic_depth, body

cdef struct Pair:  # one that has its instruction's number, but is not written yet
    int inst
    int state, empty
    Setting setting

cdef void lower(Program program, NFA nfa, object pattern) except *
