cdef enum:
    BATCH_ROWS = 1024  # at most; with their text they stay in the processor's cache
    BATCH_BYTES = 32768  # at most, in a batch that is laid out, unless it has one row
    MARGIN = 128  # bytes around a copy of a text, which a vector may read
    SHORT_COPY = 64  # bytes that are copied at once, whatever part of them is needed
    ROW_STEPS = 4  # to read a row and write its result
    ASCII_CODES = 128

cdef class Rows:
    cdef readonly Py_ssize_t first  # the number in the column of the batch's first row
    cdef Py_ssize_t count  # rows in the batch
    cdef uint8_t is_null[BATCH_ROWS]
    # If it is laid out, its rows stand one after the other in one text of bytes.
    cdef bint is_laid_out
    cdef Input text
    cdef Py_ssize_t starts[BATCH_ROWS + 1]
    cdef int kind  # 1 if a byte is a character. Else it is UTF-8, and a character fits that many.
    cdef bint is_mostly_ascii  # then `is_wide` says which rows are not
    cdef uint8_t is_wide[BATCH_ROWS]
    cdef Block gathered  # the text, if the rows had to be copied for that
    cdef Py_ssize_t* byte_offsets  # of each character of the open row; NULL unless it was decoded

    cdef Py_ssize_t open(
        self, Py_ssize_t row, Py_ssize_t at, bint may_cut, Input* input, Meter* meter
    ) except -1 nogil
    cdef object text_of(self, Py_ssize_t row)
    @cython.final
    cdef char* room_to_gather(self, Meter* meter) except NULL nogil

    # Whether the batch's marks say nothing of a row.
    @cython.final
    cdef inline bint is_apart(self, Py_ssize_t row) noexcept nogil:
        return self.is_null[row] or (self.is_mostly_ascii and self.is_wide[row])

cdef int out_of_memory(Meter* meter) except -1 nogil

cdef inline int reserve(Block block, Py_ssize_t size, Meter* meter) except -1 nogil:
    if size <= block.size or block.reserve(size):
        return 0
    return out_of_memory(meter)

# The target must have SHORT_COPY bytes to spare. The source may be read up to `end`.
cdef inline void copy_text(
    char* target, const char* source, Py_ssize_t length, const char* end
) noexcept nogil:
    if length <= SHORT_COPY <= end - source:
        memcpy(target, source, SHORT_COPY)
    elif length <= 2 * SHORT_COPY <= end - source:
        memcpy(target, source, 2 * SHORT_COPY)
    else:
        memcpy(target, source, length)
