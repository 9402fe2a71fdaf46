cdef enum:  # the layouts of a column of texts, each by the bytes that it has for a row
    OFFSETS = 4
    LARGE_OFFSETS = 8
    VIEWS = 16

cdef enum:
    CONTINUATION_BITS = 6  # of a code, in each byte of UTF-8 after the first
    ROWS_FOR_A_WIDE_ONE = 8  # at least, in a batch that is mostly ASCII
    BYTES_PER_STEP = 2  # to decode

cdef extern from *:
    const unsigned long long TOP_BITS "0x8080808080808080ull"

cdef struct Buffer:
    const char* data
    Py_ssize_t size

cdef class ArrowRows(Rows):
    cdef bint is_text
    # The array in hand
    cdef object array  # which keeps its buffers alive
    cdef int layout
    cdef uint8_t* validity  # NULL if it has no null
    cdef const void* places  # its offsets or views
    cdef Block buffer_memory
    cdef Py_ssize_t buffer_count
    cdef Py_ssize_t index, stop  # in its buffers: of the batch's first row, and after its last row
    # The batch
    cdef Py_ssize_t header  # bytes before the text that may be read
    cdef const char* readable_end
    cdef Block decoded, offset_memory

    cdef bint load(self, Meter* meter) except -1 nogil
    cdef int load_in_place(self, Py_ssize_t most, Meter* meter) except -1 nogil
    cdef int gather(self, Py_ssize_t most, Meter* meter) except -1 nogil
    cdef void set_batch(self, const char* text, Py_ssize_t header, const char* end) noexcept nogil
    cdef int check_text(self, Meter* meter) except -1 nogil
    cdef bint find_few_wide_rows(self, Meter* meter) noexcept nogil
    cdef int refuse(self, Py_ssize_t row, bint is_undecodable, Meter* meter) except -1 nogil
    cdef Py_ssize_t open(
        self, Py_ssize_t row, Py_ssize_t at, bint may_cut, Input* input, Meter* meter
    ) except -1 nogil
    cdef int decode(
        self, uint8_t* source, Py_ssize_t first, Py_ssize_t end, Input* input, Meter* meter
    ) except -1 nogil
    cdef object text_of(self, Py_ssize_t row)

    @cython.final
    cdef inline const char* start_of(self, Py_ssize_t row) noexcept nogil:
        return <const char*>self.text.data + self.starts[row]

    @cython.final
    cdef inline Py_ssize_t length_of(self, Py_ssize_t row) noexcept nogil:
        return self.starts[row + 1] - self.starts[row]
