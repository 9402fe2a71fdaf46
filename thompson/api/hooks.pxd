cimport cython
from cpython.object cimport PyObject, PyTypeObject
from thompson.api.methods cimport Object, Objects
from thompson.api.pattern cimport Pattern

cdef extern from "Python.h":
    unsigned long Py_TPFLAGS_IMMUTABLETYPE
    void Py_SET_TYPE(Object, PyTypeObject*)
    Object PyObject_CallOneArg(Object, Object)

# The two ways in which CPython calls these methods. The second passes the class too.
ctypedef Object (*FastCall)(Object, Objects, Py_ssize_t, Object) noexcept
ctypedef Object (*MethodCall)(Object, Object, Objects, Py_ssize_t, Object) noexcept

cdef enum:  # the methods, in the order of `NAMES`
    SEARCH, MATCH, PREFIXMATCH, FULLMATCH, FINDITER, SCANNER, SUB, SUBN, FINDALL, SPLIT
    METHODS

cdef struct Route:
    FastCall ours
    void* original
    bint takes_class

@cython.final
cdef class Link:
    cdef readonly Pattern engine
    cdef readonly bint is_hollow
    cdef object old_names

cdef Object _link(Object pattern) noexcept
cdef Object _engine(Object pattern) noexcept
cdef Object _call(
    int method, Object pattern, Object cls, Objects args, Py_ssize_t count, Object names
) noexcept
cdef Object _search(Object own, Object cls, Objects args, Py_ssize_t count, Object names) noexcept
cdef Object _match(Object own, Object cls, Objects args, Py_ssize_t count, Object names) noexcept
cdef Object _prefixmatch(
    Object own, Object cls, Objects args, Py_ssize_t count, Object names
) noexcept
cdef Object _fullmatch(
    Object own, Object cls, Objects args, Py_ssize_t count, Object names
) noexcept
cdef Object _finditer(Object own, Object cls, Objects args, Py_ssize_t count, Object names) noexcept
cdef Object _scanner(Object own, Object cls, Objects args, Py_ssize_t count, Object names) noexcept
cdef Object _sub(Object own, Object cls, Objects args, Py_ssize_t count, Object names) noexcept
cdef Object _subn(Object own, Object cls, Objects args, Py_ssize_t count, Object names) noexcept
cdef Object _findall(Object own, Objects args, Py_ssize_t count, Object names) noexcept
cdef Object _split(Object own, Objects args, Py_ssize_t count, Object names) noexcept
