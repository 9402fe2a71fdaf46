cdef class LexiconStrategy(Strategy):
    cdef Strategy phrases
    cdef list own_groups, named_groups

    cdef int find(self, Scan* scan) except -1
    cdef int renumber(self, Scan* scan) except -1
