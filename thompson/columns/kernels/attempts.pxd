cdef enum:
    NO_MATCH = -1  # in place of a match's end
    UNSETTLED = -2

@cython.final
cdef class RowDFA:
    cdef StateCache states
    cdef int flags  # of its first state
    cdef Py_ssize_t chars_read  # in this batch

    cdef bint begin_batch(self, Rows rows, Meter* meter, int flags) noexcept nogil
    cdef Py_ssize_t match_end(
        self, Meter* meter, uint8_t* row, Py_ssize_t at, Py_ssize_t end, bint is_utf8
    ) noexcept nogil
    cdef int first_state(
        self, Meter* meter, uint8_t* row, Py_ssize_t at, bint is_utf8
    ) noexcept nogil
    cdef int careful_step(self, Meter* meter, int state, int code) noexcept nogil

# The code of a valid character of UTF-8 that is not ASCII. It moves `at` past it.
cdef inline int next_wide_code(uint8_t* text, Py_ssize_t* at) noexcept nogil:
    cdef uint8_t* own = text + at[0]
    if own[0] < 0xE0:
        at[0] += 2
        return (own[0] & 0x1F) << 6 | own[1] & 0x3F
    if own[0] < 0xF0:
        at[0] += 3
        return (own[0] & 0x0F) << 12 | (own[1] & 0x3F) << 6 | own[2] & 0x3F
    at[0] += 4
    return (own[0] & 0x07) << 18 | (own[1] & 0x3F) << 12 | (own[2] & 0x3F) << 6 | own[3] & 0x3F

cdef inline Py_ssize_t following_start(uint8_t* text, Py_ssize_t at) noexcept nogil:
    return at + 1 + (text[at] >= 0xC0) + (text[at] >= 0xE0) + (text[at] >= 0xF0)

# Where the character before `at` starts, in valid UTF-8.
cdef inline Py_ssize_t previous_start(uint8_t* text, Py_ssize_t at) noexcept nogil:
    at -= 1
    while text[at] & 0xC0 == 0x80:
        at -= 1
    return at
