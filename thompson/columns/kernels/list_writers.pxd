ctypedef object (*RowValue)(ListWriter writer, Py_ssize_t row, Py_ssize_t* spans)

@cython.final
cdef class ListWriter:
    cdef BatchFinder finder
    cdef ListRows rows
    cdef RowValue value_of
    cdef list result
    cdef int groups  # whose spans the finder keeps
    cdef object empty  # text
    cdef tuple template
    cdef Output output
