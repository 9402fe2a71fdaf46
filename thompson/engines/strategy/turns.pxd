cdef Memo new_memo(Facts facts)
cdef int take_turns(Facts facts, Memo memo, Scan* scan, Attempt* attempt) noexcept nogil

cdef int _take_turn(Walk* walk, Memo memo) noexcept nogil
cdef bint _has_ended_turn(Walk* walk, int status) noexcept nogil
