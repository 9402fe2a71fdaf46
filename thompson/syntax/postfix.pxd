cimport cython
from thompson.syntax.tree cimport (
    Alternation, Anchor, Atomic, Chars, Conditional, Group, Look, Mark, Node, Reference, Repeat,
    Sequence, Tree,
)

@cython.final
cdef class Token:
    cdef readonly str kind
    cdef readonly Node node
    cdef readonly bint backward

@cython.final
cdef class Postfix:
    cdef readonly list tokens
    cdef readonly int groups
