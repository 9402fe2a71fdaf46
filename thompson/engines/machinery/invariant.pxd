# `invariant(holds, words)` stops a build with THOMPSON_CHECKS, and costs nothing in any other.

cdef extern from * nogil:
    """
    #ifdef THOMPSON_CHECKS
    #include <stdio.h>
    #include <stdlib.h>
    #define invariant(holds, words) \
        ((holds) ? (void)0 : (fprintf(stderr, "broken invariant: %s\\n", words), abort()))
    #else
    #define invariant(holds, words) ((void)0)
    #endif
    """
    void invariant(bint holds, const char* words)
