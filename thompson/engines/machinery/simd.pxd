# Slow to compile, so only scan.py includes these, and the engines call them through it.

from thompson.engines.machinery.scan cimport Fingerprint

cdef extern from "simd.h" nogil:
    int simd_available()
    Py_ssize_t simd_skip(int, const void*, int, Py_ssize_t, Py_ssize_t, const unsigned char*, int)
    Py_ssize_t simd_probe(int, const void*, int, Py_ssize_t, Py_ssize_t, const Fingerprint*)
