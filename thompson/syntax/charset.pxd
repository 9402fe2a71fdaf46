cimport cython

cdef extern from "Python.h" nogil:
    bint Py_UNICODE_ISALNUM(unsigned int)
    bint Py_UNICODE_ISDECIMAL(unsigned int)
    bint Py_UNICODE_ISSPACE(unsigned int)
    unsigned int Py_UNICODE_TOLOWER(unsigned int)
    unsigned int Py_UNICODE_TOUPPER(unsigned int)

cdef extern from "compiler.h":
    int lowest_bit(unsigned long long) noexcept nogil
    int highest_bit(unsigned long long) noexcept nogil

ctypedef unsigned long long Word

cdef enum:
    WORD_BITS = 64
    LOW_WORDS = 4  # for the code points under 256

cdef enum:  # categories. Each is a bit, and its opposite is the next one.
    DIGIT = 1
    NOT_DIGIT = 2
    SPACE = 4
    NOT_SPACE = 8
    WORD = 16
    NOT_WORD = 32

cdef struct Mask:  # a set that is exact under 256, and errs towards "maybe" above
    Word low[LOW_WORDS]  # one bit for each code point
    Word wide  # one bit for each remainder modulo 64

cdef struct Members:
    Mask mask
    bint all_wide  # it has every code point past 255
    bint everything
    int some_wide  # a member past 255 if it has one, else 0: for a literal, the only one
    int* bounds
    int count
    int categories
    bint negated

@cython.final
cdef class CharSet:
    cdef Members members
    cdef readonly tuple ranges
    cdef readonly int categories
    cdef readonly bint negated

cdef bint look_up(Members* members, int code) noexcept nogil
cdef int categories_of(int code) noexcept nogil
cdef bint are_case_pair(int one, int other) noexcept nogil

cdef inline bint has_bit(const Word* bits, int code) noexcept nogil:
    return (bits[code >> 6] >> (code & 63)) & 1

cdef inline void add_bit(Word* bits, int code) noexcept nogil:
    bits[code >> 6] |= <Word>1 << (code & 63)

cdef inline bint contains(Members* members, int code) noexcept nogil:
    if <unsigned int>code < 256:
        return has_bit(members.mask.low, code)
    if code < 0 or not (members.mask.wide >> (code & 63)) & 1:
        return False
    return code == members.some_wide or members.all_wide or look_up(members, code)

cdef inline bint may_have(Mask* mask, int code) noexcept nogil:
    """Also true beyond the ends of the text."""
    if <unsigned int>code < 256:
        return has_bit(mask.low, code)
    return code < 0 or (mask.wide >> (code & 63)) & 1

cdef inline void fill_none(Mask* mask) noexcept nogil:
    mask.low[0] = mask.low[1] = mask.low[2] = mask.low[3] = mask.wide = 0

cdef inline void fill_all(Mask* mask) noexcept nogil:
    mask.low[0] = mask.low[1] = mask.low[2] = mask.low[3] = mask.wide = ~<Word>0

cdef inline bint has_any_narrow(Mask* mask) noexcept nogil:
    return mask.low[0] | mask.low[1] | mask.low[2] | mask.low[3] != 0

cdef inline bint has_all_narrow(Mask* mask) noexcept nogil:
    return mask.low[0] & mask.low[1] & mask.low[2] & mask.low[3] == ~<Word>0

cdef inline bint may_have_letters(Mask* mask) noexcept nogil:
    """The first word holds only controls, punctuation and digits."""
    return mask.low[1] | mask.low[2] | mask.low[3] | mask.wide != 0

cdef inline void unite(Mask* mask, Mask* other) noexcept nogil:
    for word in range(LOW_WORDS):
        mask.low[word] |= other.low[word]
    mask.wide |= other.wide

cdef inline void intersect(Mask* mask, Mask* other) noexcept nogil:
    for word in range(LOW_WORDS):
        mask.low[word] &= other.low[word]
    mask.wide &= other.wide

cdef inline void restrict(Mask* mask, Members* members, bint inside) noexcept nogil:
    """Keep what is inside the set, or what is outside it."""
    for word in range(LOW_WORDS):
        mask.low[word] &= members.mask.low[word] if inside else ~members.mask.low[word]
    mask.wide &= members.mask.wide if inside else 0 if members.all_wide else ~<Word>0

cdef inline bint overlap(Mask* one, Mask* other) noexcept nogil:
    cdef Word common = one.wide & other.wide
    for word in range(LOW_WORDS):
        common |= one.low[word] & other.low[word]
    return common != 0
