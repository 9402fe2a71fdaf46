cdef class Strategy:
    cdef int groups
    cdef bint is_text
    cdef readonly bint linear
    cdef readonly Tree tree

    cdef void set_tree(self, Tree tree) noexcept
    cdef int find(self, Scan* scan) except -1
    cdef int resolve(self, Scan* scan) except -1
    cdef StateCache new_stream_dfa(self)

# Cython cannot override a method in a final class. So the hot helpers are final, to be called directly.
cdef class CoreStrategy(Strategy):
    cdef bint needs_setting_up
    cdef int first_path_credit, first_path_delay
    cdef Facts facts
    cdef Cache main_cache  # None until the first search
    cdef list spare_caches

    cdef int find(self, Scan* scan) except -1
    cdef int resolve(self, Scan* scan) except -1
    cdef StateCache new_stream_dfa(self)
    cdef int set_up(self, Scan* scan) except -1
    @cython.final
    cdef int search_forward(self, Scan* scan) except? NOT_A_REPORT
    @cython.final
    cdef int try_shortcut(self, Scan* scan) noexcept
    @cython.final
    cdef int try_first_path(self, Scan* scan) noexcept
    cdef int search_backward(self, Scan* scan) except? NOT_A_REPORT
    cdef int search_with_memo(self, Scan* scan) except? NOT_A_REPORT
    cdef Memo memo_in(self, Scan* scan)
    cdef Cache another_cache(self)
    cdef int fail(self, Scan* scan, int status) except -1
