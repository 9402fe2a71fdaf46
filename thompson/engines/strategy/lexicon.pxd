cdef class LexiconStrategy(Strategy):
    cdef Strategy phrases
    cdef list own_groups, named_groups

    cdef int find(self, Input* input, Scan* scan) except -1
    cdef int renumber(self, Answer* answer) except -1
