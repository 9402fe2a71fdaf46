# An outcome is a chain of saves, which is its index in `Saves.links`, or else a negative number.
cdef enum:
    EMPTY_CHAIN = 0
    FAILURE = -1  # outside any atomic group; see `failure_at`
    UNDECIDED = -1000000  # it depends on text outside the window. No nesting goes this deep.

cdef enum:
    MATCH_END_SLOT = 1
    INNER_CHAIN = -1  # in place of a slot: the value is the chain of a lookaround's body
    MOST_LINKS = 536870912  # 8 GB, and well within an int

cdef struct SaveLink:
    int slot
    int rest  # the chain that follows, which is always older, and so has a lower index
    Py_ssize_t value

@cython.final
cdef class Saves:
    cdef SaveLink* links
    cdef int used
    cdef int live  # links that survived the last collection
    cdef bint keeps_history  # a slot may then recur in a chain, whose links are in the path's order
    cdef bint exhausted  # there was no memory for a link, so every outcome is void
    cdef long long steps  # that its owner has not counted yet
    cdef Block link_memory, new_indexes

    cdef void clear(self) noexcept nogil
    cdef int push(self, int rest, int slot, Py_ssize_t value) noexcept nogil
    cdef int put(self, int chain, int slot, Py_ssize_t value, bint replace) noexcept nogil
    cdef Py_ssize_t match_end(self, int chain) noexcept nogil
    cdef void collect(self, int* outcomes, Py_ssize_t count) noexcept nogil

# A failure says how many atomic groups it stays within (after Fujinami and Hasuo). One that comes
# from past a group's end has fewer than a split inside, which then may not try its second arm.
cdef inline int failure_at(Inst* inst) noexcept nogil:
    return FAILURE - inst.atomic_depth
