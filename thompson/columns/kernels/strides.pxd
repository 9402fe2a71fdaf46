cdef struct ByteStride:
    Mask chars
    Py_ssize_t least, most
    Word* bitmap  # NULL if it takes a fixed number
    int test  # negative unless it is an anchor

@cython.final
cdef class Strider:
    cdef ByteStride* strides
    cdef int count
    cdef int first_unknown  # the least byte of which an anchor cannot tell
    cdef StartMarker marker  # which has the bitmaps
    cdef Block memory

    cdef Py_ssize_t match_end(
        self, uint8_t* text, Py_ssize_t first, Py_ssize_t at, Py_ssize_t stop
    ) noexcept nogil
    cdef bint surely_holds(self, ByteStride* anchor, int before, int after) noexcept nogil
