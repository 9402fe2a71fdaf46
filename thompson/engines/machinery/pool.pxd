cdef extern from "threads.h":
    const bint IS_FREE_THREADED
    bint try_to_claim(int* busy)
    void end_claim(int* busy)
    void publish(void* place, void* pointer)
    bint is_only_reference(object)
    unsigned int thread_number()

cdef class Pooled:
    cdef int busy

@cython.final
cdef class Pool:
    cdef Pooled first  # None until something is added
    cdef list places  # None until a second is needed. It never grows, and a place is filled once.

    cdef Pooled take_any(self)
    cdef Pooled add(self, Pooled new)

# One that no other thread is using, until it is given back. None if the caller must `add` one.
cdef inline Pooled take_from(Pool pool):
    if not IS_FREE_THREADED and pool.first is not None and try_to_claim(&pool.first.busy):
        return pool.first
    return pool.take_any()

cdef inline void give_back(Pooled taken) noexcept:
    end_claim(&taken.busy)
