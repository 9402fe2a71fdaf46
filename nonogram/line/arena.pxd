cimport cython

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static __inline int lowest_bit(unsigned long long word) {
        unsigned long index;
        _BitScanForward64(&index, word);
        return (int)index;
    }
    #else
    #define lowest_bit __builtin_ctzll
    #endif
    """
    int lowest_bit(unsigned long long) noexcept nogil

@cython.final
cdef class Arena:
    cdef void** newest

    cdef void* zeroed(self, Py_ssize_t size) except NULL
