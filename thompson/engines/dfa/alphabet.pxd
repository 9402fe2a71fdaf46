cimport cython
from thompson.engines.machinery.block cimport Block
from thompson.engines.machinery.program cimport Program
from thompson.engines.machinery.scan cimport Scan
from thompson.syntax.charset cimport CharSet, Members

cdef enum:  # classes with a fixed meaning
    UNSEEN, EDGE, FINAL_NEWLINE, FIRST_CLASS

cdef enum:
    PAGES = 4352  # of 256 code points
    MOST_CLASSES = 4096  # past this, a state's row of 16 kB is too dear for a DFA

@cython.final
cdef class Alphabet:
    cdef Block set_block, page_block, signatures
    cdef Members** sets
    cdef int set_count, count, narrow_count, page_count
    cdef unsigned short narrow[256]
    cdef unsigned short* directory  # by code >> 8, the page that has its class
    cdef unsigned short* pages

    cdef bint prepare_wide(self) noexcept nogil
    cdef int classify(self, int code) noexcept nogil

cdef inline unsigned short paged(unsigned short* pages, unsigned short* directory, int code) noexcept nogil:
    return pages[directory[code >> 8] * 256 + (code & 255)]
