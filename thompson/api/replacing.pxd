cimport cython
from thompson.api.output cimport Output
from thompson.engines.machinery cimport Input
from thompson.engines.strategy cimport Scan, Strategy

cdef class SetWithSub:
    cdef public list _sources
    cdef public object _whole

@cython.final
cdef class ByMember:
    cdef object replacements, rules
    cdef bint is_one_for_all

    cdef int add_to(
        self, Output output, Strategy whole, object string, Input* input, Scan* scan
    ) except -1

cdef object replacement_of(object repl, object tree)
cdef object replace_all(
    object pattern, Strategy strategy, object replacement, object string, Input* input, Scan* scan,
    Py_ssize_t* count
)
