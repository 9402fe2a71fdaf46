cimport cython
from thompson.nfa.states cimport NFA, State
from thompson.syntax.postfix cimport Postfix, Token
from thompson.syntax.tree cimport Group, Node, Repeat

cdef int LOOSE
cdef set OPERANDS

@cython.final
cdef class Fragment:
    cdef public int start
    cdef readonly list ends

@cython.final
cdef class Builder:
    cdef list[State] states
    cdef list[Fragment] stack

    cdef Fragment apply(self, Token token)
    cdef Fragment concat(self, Fragment first, Fragment second)
    cdef Fragment either(self, Fragment first, Fragment second, str kind, Node node)
    cdef Fragment repeat(self, Fragment body, str kind, Repeat repeat)
    cdef Fragment iteration(self, Fragment body, int again)
    cdef Fragment again(self, Fragment first, Fragment rest)
    cdef Fragment group(self, Fragment body, Group group, bint backward)
    cdef Fragment look(self, Fragment body, Node look)
    cdef Fragment atomic(self, Fragment body)
    cdef int add(self, str kind, int next=*, int other=*, Node node=*) except -1
    cdef void tie(self, Fragment fragment, int target) except *

cdef list joined(list one, list other)
