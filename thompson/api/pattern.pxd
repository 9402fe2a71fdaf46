cimport cython
from cpython.object cimport PyObject
from thompson.engines.strategy cimport Strategy

cdef enum:
    FINDITER = 3  # beside the three calls SEARCH, MATCH and FULLMATCH
    QUICK_METHODS

@cython.final
cdef class Pattern:
    cdef Strategy strategy
    cdef readonly object pattern
    cdef readonly int flags, groups
    cdef tuple partial_searches  # a `Pool` of them for each call; None until one is needed
    cdef PyObject* owner  # under `install`, the `re.Pattern` whose engine it is, and which holds it
    cdef object no_matches  # what `finditer` gives for every text that is ruled out; None at first
    cdef list twins  # of the strategy, by thread; None until a second thread uses it without the GIL
    cdef object known_hash  # None until it is needed
    cdef object __weakref__

    cdef object find(
        self, object string, Py_ssize_t pos, Py_ssize_t endpos, int call, bint partial,
        double deadline
    )
    cdef object iterate(
        self, object string, Py_ssize_t pos, Py_ssize_t endpos, bint partial, bint overlapped,
        double deadline
    )
    cdef object all_texts(self, object string, Py_ssize_t pos, Py_ssize_t endpos, double deadline)
    cdef object pieces(self, object string, Py_ssize_t most, double deadline)
    cdef tuple searches_for_partial(self)
    cdef object as_seen(self)
    cdef Strategy own_strategy(self)
    cdef Strategy new_twin(self)
    cdef object for_results(self, Strategy strategy)
    cdef object replace(self, object replacement, object string, Py_ssize_t* count, double deadline)
    cdef object identity(self)
    cdef object hash_in_re(self)

cdef Pattern compiled(object pattern, object flags, double deadline)
