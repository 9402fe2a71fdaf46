from cpython.ref cimport Py_XDECREF

cdef extern from "threads.h" nogil:
    const bint IS_FREE_THREADED
    bint try_to_claim(int* busy)
    void end_claim(int* busy)
    void publish(void* place, void* pointer)
    bint is_of_this_thread(PyObject*)  # which made it
    unsigned int thread_number()
    bint is_only_reference(PyObject*)

cdef extern from "Python.h" nogil:
    PyObject* Py_None
    PyObject* list_item "PyList_GET_ITEM"(PyObject*, Py_ssize_t)

cdef unsigned int thread_places  # in a list that has one for each thread; more threads share them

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

cdef inline unsigned int thread_place(unsigned int later) noexcept nogil:
    return (thread_number() + later) & (thread_places - 1)

# A list's item for this thread, or a later one; NULL in place of None. The list is given as a
# pointer, since Cython would count the reference.
cdef inline PyObject* thread_item(PyObject* places, unsigned int later) noexcept nogil:
    cdef PyObject* item = list_item(places, thread_place(later))
    return NULL if item == Py_None else item

# One that no other thread is using. NULL if the caller must `add` one.
cdef inline PyObject* take_from(PyObject* pool) noexcept:
    cdef PyObject* first = <PyObject*>(<Pool>pool).first
    if not IS_FREE_THREADED and first != Py_None and try_to_claim(&(<Pooled>first).busy):
        return first
    return (<Pool>pool).take_any()

cdef inline void give_back(PyObject* taken) noexcept:
    if (<Pooled>taken).is_kept:
        end_claim(&(<Pooled>taken).busy)
    else:
        Py_XDECREF(taken)
