from cpython.ref cimport Py_XDECREF

cdef extern from "threads.h" nogil:
    const bint IS_FREE_THREADED
    bint try_to_claim(int* busy)
    void end_claim(int* busy)
    void publish(void* place, void* pointer)
    unsigned int thread_number()
    bint is_only_reference(PyObject*)

cdef class Pooled:
    cdef int busy
    cdef bint is_kept  # else it is dropped when it is given back

# What is taken from a pool is a borrowed reference, which lasts until it is given back. Counting it
# would cost a short search a tenth of its time.
@cython.final
cdef class Pool:
    cdef Pooled first  # with the GIL, the one that is nearly always free
    cdef list places  # None until they are needed. It never grows, and a place is filled once.

    cdef PyObject* take_any(self) noexcept
    cdef PyObject* add(self, Pooled new) except NULL

# One that no other thread is using. NULL if the caller must `add` one.
cdef inline PyObject* take_from(Pool pool) noexcept:
    if not IS_FREE_THREADED and pool.first is not None and try_to_claim(&pool.first.busy):
        return <PyObject*>pool.first
    return pool.take_any()

cdef inline void give_back(PyObject* taken) noexcept:
    if (<Pooled>taken).is_kept:
        end_claim(&(<Pooled>taken).busy)
    else:
        Py_XDECREF(taken)
