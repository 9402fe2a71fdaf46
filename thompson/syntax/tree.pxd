cimport cython
from thompson.syntax.charset cimport CharSet

cdef class Node:
    cdef readonly tuple children
    cdef readonly long long shortest, longest, size
    cdef readonly long long compact_size

@cython.final
cdef class Chars(Node):
    cdef readonly CharSet chars
    cdef readonly str label

@cython.final
cdef class Anchor(Node):
    cdef readonly int test
    cdef readonly CharSet chars
    cdef readonly str label

@cython.final
cdef class Sequence(Node):
    pass

@cython.final
cdef class Alternation(Node):
    cdef bint is_trie

@cython.final
cdef class Repeat(Node):
    cdef readonly long long least, most
    cdef readonly bint greedy

@cython.final
cdef class Group(Node):
    cdef readonly int index

@cython.final
cdef class Look(Node):
    cdef readonly bint behind, negated, keeps_rightmost

@cython.final
cdef class Atomic(Node):
    pass

@cython.final
cdef class Reference(Node):
    cdef readonly Group group
    cdef readonly int index, fold
    cdef readonly Py_ssize_t position

@cython.final
cdef class Conditional(Node):
    cdef readonly int index
    cdef readonly Py_ssize_t position

@cython.final
cdef class Mark(Node):
    cdef readonly int index, number

@cython.final
cdef class Tree:
    cdef readonly Node root
    cdef readonly object pattern
    cdef readonly int flags, groups
    cdef readonly dict names
    cdef readonly list recalls
    cdef public bint plain, has_warnings
    cdef public int empty_loops
    cdef public object features, named_lists
