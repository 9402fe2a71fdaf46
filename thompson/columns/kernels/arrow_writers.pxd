cdef extern from "Python.h" nogil:
    PyObject* tuple_item "PyTuple_GET_ITEM"(PyObject*, Py_ssize_t)

cdef struct Part:  # of a template: a group, or else some text
    int group
    const char* text
    Py_ssize_t length

cdef class ArrowWriter:
    cdef BatchFinder finder
    cdef ArrowRows rows
    cdef int groups  # whose spans the finder keeps
    cdef readonly BitBuilder matched  # for a call whose result is null without a match; else None
    cdef readonly BufferBuilder values
    cdef readonly tuple texts  # a `TextBuilder` for each field
    cdef readonly NumberBuilder list_offsets

    cdef int write_batch(self) except -1 nogil
    @cython.final
    cdef int add_span(self, int field, Py_ssize_t row, Py_ssize_t* span) except -1 nogil

    @cython.final
    cdef inline PyObject* field(self, int number) noexcept nogil:
        return tuple_item(<PyObject*>self.texts, number)

cdef class ContainsWriter(ArrowWriter):
    cdef int write_batch(self) except -1 nogil

cdef class CountWriter(ArrowWriter):
    cdef int write_batch(self) except -1 nogil

cdef class FirstWriter(ArrowWriter):
    cdef int write_batch(self) except -1 nogil

cdef class ExtractWriter(ArrowWriter):
    cdef int write_batch(self) except -1 nogil

cdef class FindallWriter(ArrowWriter):
    cdef int write_batch(self) except -1 nogil

cdef class SplitWriter(ArrowWriter):
    cdef int write_batch(self) except -1 nogil

cdef class SubWriter(ArrowWriter):
    cdef list template  # which owns the parts' texts
    cdef Block part_memory
    cdef Py_ssize_t part_count

    cdef int write_batch(self) except -1 nogil
