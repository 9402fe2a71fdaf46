cdef enum:
    MOST_PREFIX_PARTS = 6  # elements that are told apart; the earlier ones share the first part
    MOST_PREFIX_NODES = 1000  # of one element that are read; past that it may consume anything

cdef struct PrefixPart:
    Mask chars  # all that it can consume
    Py_ssize_t longest

cdef struct Prefix:
    int count
    PrefixPart parts[MOST_PREFIX_PARTS]

cdef void describe_prefix(Prefix* prefix, list[Node] elements) except *
cdef Py_ssize_t walk_back(
    Prefix* prefix, Input* input, Meter* meter, Py_ssize_t hit, Py_ssize_t floor
) noexcept nogil
