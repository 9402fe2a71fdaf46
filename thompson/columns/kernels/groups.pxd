cdef enum:  # the kinds of move
    FORWARD  # by some characters
    UNTIL  # the next byte that is in a set
    FROM_END  # to some characters before the match's end
    SAVE_PLACE  # in a slot

cdef struct GroupMove:
    int kind
    Py_ssize_t amount  # the characters, or the slot
    Mask delimiter

@cython.final
cdef class GroupPlacer:
    cdef GroupMove* moves
    cdef int count
    cdef bint is_utf8
    cdef Block memory

    cdef void place(self, Py_ssize_t* spans, uint8_t* row) noexcept nogil
