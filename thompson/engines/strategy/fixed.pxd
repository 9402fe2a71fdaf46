cdef class FixedStrategy(Strategy):
    cdef Trie trie
    cdef bint longest

    cdef int find(self, Scan* scan) except -1
    cdef int leftmost(self, Scan* scan, Reading* reading) noexcept nogil
