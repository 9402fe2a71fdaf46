cdef class Strategy:
    cdef int groups
    cdef bint is_text
    cdef readonly bint linear
    cdef readonly Tree tree

    cdef void set_tree(self, Tree tree) noexcept
    cdef int find(self, Input* input, Scan* scan) except -1
    cdef int resolve(self, Input* input, Scan* scan) except -1
    cdef StateCache new_stream_dfa(self)

# Cython cannot override a method in a final class. So the hot helpers are final, to be called directly.
cdef class CoreStrategy(Strategy):
    cdef bint needs_setting_up
    cdef Facts facts
    cdef Pool caches

    cdef int find(self, Input* input, Scan* scan) except -1
    cdef int resolve(self, Input* input, Scan* scan) except -1
    cdef StateCache new_stream_dfa(self)
    @cython.final
    cdef Cache take_cache(self)
    cdef int set_up(self, Scan* scan) except -1
    cdef int raise_budget_error(self, Input* input) except -1

cdef int search(Cache cache, Input* input, Scan* scan) noexcept nogil
cdef int conclude(int status, Scan* scan) except -1

cdef int _fall_back(Cache cache, Input* input, Scan* scan) noexcept nogil
