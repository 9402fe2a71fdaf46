cdef enum:
    LONGEST_INLINE = 12  # bytes that a view holds by itself
    WINDOW_BITS = 30  # a view's offset has 31, so its buffers start this far apart, and overlap

cdef enum:
    EARLY_BYTES = 8388608  # past these, the system moves a buffer's pages without copying them
    EARLY_GROWTH = 8
    HUGE_PAGES_FROM = 4194304  # bytes. With small pages, their faults take a fifth of the time.

cdef extern from "pages.h" nogil:
    void prefer_huge_pages(void* memory, size_t size)

cdef struct View:
    int32_t length
    int32_t prefix  # the text's first bytes; a short one goes on over the next two fields
    int32_t buffer, offset

cdef class BufferBuilder:
    cdef Block memory
    cdef Py_ssize_t used  # bytes
    cdef Meter* meter

    @cython.final
    cdef int grow(self, Py_ssize_t size) except -1 nogil

    @cython.final
    cdef inline char* room(self, Py_ssize_t size) except NULL nogil:
        """For that many bytes after the used ones."""
        if self.used + size > self.memory.size:
            self.grow(self.used + size)
        return <char*>self.memory.data + self.used

@cython.final
cdef class BitBuilder(BufferBuilder):
    cdef Py_ssize_t count

    cdef int add(self, bint bit) except -1 nogil
    cdef int add_zeros(self, Py_ssize_t count) except -1 nogil
    cdef int add_all(self, Py_ssize_t* numbers, Py_ssize_t count) except -1 nogil

@cython.final
cdef class NumberBuilder(BufferBuilder):
    cdef readonly int width  # in bytes

    cdef int add(self, Py_ssize_t number) except -1 nogil
    cdef int widen(self) except -1 nogil

@cython.final
cdef class TextBuilder:
    cdef readonly Py_ssize_t count
    cdef readonly BufferBuilder data
    cdef readonly BufferBuilder views  # None if it has offsets
    cdef readonly NumberBuilder offsets
    cdef readonly BitBuilder validity  # None if every text is valid
    cdef Py_ssize_t start  # of the text in hand, in `data`

    cdef int add(self, const char* source, Py_ssize_t length, const char* end) except -1 nogil
    cdef int extend(self, const char* source, Py_ssize_t length, const char* end) except -1 nogil
    cdef int clear_ahead(self, Py_ssize_t count) except -1 nogil
    cdef int skip_to(self, Py_ssize_t count) except -1 nogil
    cdef int close(self) except -1 nogil

cdef int _refuse_long_text(Meter* meter) except -1 nogil
