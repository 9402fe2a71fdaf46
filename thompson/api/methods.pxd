# The C functions behind a compiled class's methods.

from cpython.object cimport PyObject

ctypedef PyObject* Object  # a reference that Cython does not count
ctypedef PyObject** Objects
ctypedef object (*ObjectCall)(Object, Objects, Py_ssize_t, Object)  # METH_FASTCALL | METH_KEYWORDS

cdef extern from "Python.h":
    ctypedef struct PyMethodDef:
        void* ml_meth
        int ml_flags
    ctypedef struct PyMethodDescrObject:
        PyMethodDef* d_method
    int METH_FASTCALL, METH_KEYWORDS, METH_METHOD

# NULL if the class has no such method in C.
cdef inline PyMethodDef* method_definition(object kind, str name) except? NULL:
    descriptor = vars(kind).get(name)
    if type(descriptor) is not type(str.join):
        return NULL
    return (<PyMethodDescrObject*><Object>descriptor).d_method
