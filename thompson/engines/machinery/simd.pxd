# Slow to compile, so most modules reach these scans through scan.py instead.

cdef extern from "simd.h" nogil:
    ctypedef struct Fingerprint:
        Py_ssize_t offsets[3]
        Py_ssize_t width
        int exact
        unsigned char value[3]
        unsigned char fold[3]
        unsigned char low[3][16]
        unsigned char high[3][16]
        unsigned char buckets[3][256]
    int simd_available()
    Py_ssize_t simd_skip(int, const void*, int, Py_ssize_t, Py_ssize_t, const unsigned char*, int)
    Py_ssize_t simd_probe(int, const void*, int, Py_ssize_t, Py_ssize_t, const Fingerprint*)
