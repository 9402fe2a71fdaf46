cdef enum:
    TRACKED_GROUPS = 32  # whose two slots fit in a `Slots`; those of any more count as always live
    ADDED_BY_RUN = 3  # instructions: a MEMO, a SPLIT and a CHAR

ctypedef unsigned long long Slots  # bits 2i and 2i + 1: the two slots of the i-th recalled group

cdef Program with_memo_instructions(Program program)
cdef object recalled_groups(Program program)
cdef int find_live_slots(Program program, object recalled, Slots* live) except -1
