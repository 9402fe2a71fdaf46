cdef enum:  # classes with a fixed meaning
    UNSEEN  # a wide character that has no class yet
    EDGE  # beyond either end of the text
    FINAL_NEWLINE  # the text's last character, before which `$` holds
    FIRST_CLASS

cdef enum:
    MOST_CLASSES = 4096  # past this, a state's row of 16 kB is too dear for a DFA
    PAGE_SIZE = 256  # code points
    DIRECTORY_SIZE = 4352  # pages in all of Unicode
    NARROW_PAGE = 1  # page 0 is all UNSEEN, and stands in for each page that no text has shown

ctypedef unsigned short CharClass

@cython.final
cdef class Alphabet:
    cdef CharClass narrow[NARROW]
    cdef int count  # classes so far
    cdef int narrow_count  # classes before the first wide one
    # `page_memory` holds the directory, then the pages. Both are NULL until a text is wide.
    cdef unsigned short* directory
    cdef CharClass* pages
    cdef int page_count
    cdef list charsets
    cdef Members** sets
    cdef int set_count
    cdef Block signatures  # for each wide class, a bit for each set
    cdef Block set_memory, page_memory

    cdef bint prepare_for(self, Input* input, Meter* meter) noexcept nogil
    cdef int class_of(self, int code) noexcept nogil
    cdef int classify_wide(self, int code) noexcept nogil
    cdef bint add_page(self) noexcept nogil

cdef inline CharClass paged_class(
    CharClass* pages, unsigned short* directory, unsigned int code
) noexcept nogil:
    return pages[directory[code // PAGE_SIZE] * PAGE_SIZE + code % PAGE_SIZE]

# The class of a text's character, or UNSEEN. The alphabet must be prepared for the text.
cdef inline size_t known_class(
    Alphabet alphabet, int kind, const void* text, Py_ssize_t at
) noexcept nogil:
    if kind == 1:
        return alphabet.narrow[(<const unsigned char*>text)[at]]
    return paged_class(alphabet.pages, alphabet.directory, PyUnicode_READ(kind, text, at))
