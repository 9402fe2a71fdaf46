# Slow to compile, so only vectors.py includes these, and the engines call them through it.

from thompson.syntax.charset cimport Word

cdef extern from "shift_or.h" nogil:  # which includes simd.h
    int simd_lanes()
    Py_ssize_t simd_skip(Py_ssize_t, const void*, int, Py_ssize_t, Py_ssize_t, Word*, int, int)
    Py_ssize_t simd_skip_back(Py_ssize_t, const void*, int, Py_ssize_t, Py_ssize_t, Word*, int, int)
    Py_ssize_t simd_sift(Py_ssize_t, const void*, int, Py_ssize_t, Py_ssize_t, const void*)
    Py_ssize_t simd_stretch(Py_ssize_t, const void*, int, Py_ssize_t, Py_ssize_t, Word*, int, Py_ssize_t*)
    void simd_members(Py_ssize_t, const void*, int, Py_ssize_t, int, Py_ssize_t, Word*, int, Word*)
    void simd_windows(Py_ssize_t, const void*, int, Py_ssize_t, int, Py_ssize_t, Word*, void*)

cdef extern from "utf8.h" nogil:
    int simd_utf8_kind(Py_ssize_t, const void*, Py_ssize_t)
