/* What threads that share an object need. Where the GIL keeps them apart, it costs nothing. */
#ifndef THOMPSON_THREADS_H
#define THOMPSON_THREADS_H

#include <Python.h>

#ifdef Py_GIL_DISABLED
#ifdef _MSC_VER
#define THREAD_LOCAL __declspec(thread)
#else
#define THREAD_LOCAL _Thread_local
#endif

#define IS_FREE_THREADED 1
#define try_to_claim(busy) (!_Py_atomic_exchange_int(busy, 1))
#define end_claim(busy) _Py_atomic_store_int_release(busy, 0)
#define is_of_this_thread _Py_IsOwnedByCurrentThread
#define publish(place, pointer) _Py_atomic_store_ptr_release(place, pointer)
#if PY_VERSION_HEX >= 0x030E0000
#define is_only_reference PyUnstable_Object_IsUniquelyReferenced
#else
#define is_only_reference(object) 0
#endif

/* Threads are numbered as they first ask, so that those which run together differ. */
static inline unsigned int thread_number(void) {
    static unsigned int numbered;
    static THREAD_LOCAL unsigned int own;
    if (!own) own = _Py_atomic_add_uint(&numbered, 1) + 1;
    return own - 1;
}

#else
#define IS_FREE_THREADED 0
#define try_to_claim(busy) (*(busy) ? 0 : (*(busy) = 1))
#define end_claim(busy) (*(busy) = 0)
#define publish(place, pointer) (*(place) = (pointer))
#define is_only_reference(object) (Py_REFCNT(object) == 1)
#define is_of_this_thread(object) 1
#define thread_number() 0
#endif

#endif
