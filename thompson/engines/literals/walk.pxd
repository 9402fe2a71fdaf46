cdef enum:
    EDGE_STEPS = 2  # for a look-up in the table of edges
    FEW_MEMBERS = 8

cdef struct Reading:
    Py_ssize_t at
    int node  # the longest end of the text before `at` that may begin one of the strings
    Py_ssize_t candidate  # the last start that the filter has let pass
    Py_ssize_t last_start  # no later start is of interest

cdef inline void start_reading(
    Reading* reading, Py_ssize_t at, Py_ssize_t last_start
) noexcept nogil:
    reading.at = at
    reading.node = 0
    reading.candidate = at - 1
    reading.last_start = last_start

cdef class TrieSearch(Engine):
    cdef Trie trie
    cdef bint longest

    cdef int search(self, Input* input, Meter* meter, Starts starts, Answer* answer) noexcept nogil

cdef int next_output(Trie trie, Input* input, Meter* meter, Reading* reading) noexcept nogil
cdef Py_ssize_t undecided_start(Trie trie, Meter* meter, Reading* reading) noexcept nogil
