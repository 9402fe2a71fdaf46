@cython.final
cdef class Cache:
    cdef bint busy
    cdef Prefilter* prefilters[2]  # for narrow texts and for wide ones; NULL until it is planned
    cdef Policy policy
    cdef StateCache forward, reverse  # None until the policy first wants a DFA
    cdef Block prefilter_memory
    cdef Gaps gaps
    cdef Memo memo  # that of the text being searched, if it has needed one

    cdef int plan_prefilter(self, Facts facts, Scan* scan) except -1
    cdef int start_dfa(self, Facts facts, Scan* scan) except -1

cdef inline Prefilter* prefilter_for(Cache cache, Scan* scan) noexcept nogil:
    return cache.prefilters[<int>(scan.kind > 1)]
