cimport cython

cdef extern from "Python.h" nogil:
    bint Py_UNICODE_ISALNUM(unsigned int)
    bint Py_UNICODE_ISDECIMAL(unsigned int)
    bint Py_UNICODE_ISSPACE(unsigned int)
    unsigned int Py_UNICODE_TOLOWER(unsigned int)
    unsigned int Py_UNICODE_TOUPPER(unsigned int)

cdef struct Members:
    unsigned long long low[4]  # one bit for each code point under 256
    unsigned char nibbles[32]  # the same bits, arranged for vector look-up
    int* bounds
    int count
    int categories
    bint negated

@cython.final
@cython.no_gc
cdef class CharSet:
    cdef Members members
    cdef readonly tuple ranges
    cdef readonly int categories
    cdef readonly bint negated

cdef bint look_up(Members* members, int code) noexcept nogil

cdef inline bint has_bit(const unsigned long long* bits, int code) noexcept nogil:
    return (bits[code >> 6] >> (code & 63)) & 1

cdef inline void add_nibbles(unsigned char* nibbles, int code) noexcept nogil:
    nibbles[(code & 15) + (code >> 7) * 16] |= 1 << ((code >> 4) & 7)

cdef inline bint contains(Members* members, int code) noexcept nogil:
    if <unsigned int>code < 256:
        return has_bit(members.low, code)
    return code > 0 and look_up(members, code)
