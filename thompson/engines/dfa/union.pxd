cdef enum:
    LANES = 4  # parts of a long text that are read at once; about a look-up's latency in cycles
    SHORTEST_LANE = 256  # characters; lanes overlap a little, so shorter ones would not pay
    # The state budget. At first it may fill its cache about once. After that, each character earns
    # what searching for the members one by one would cost.
    STEPS_PER_CACHE_BYTE = 2
    MEMBERS_PER_STEP = 8

@cython.final
cdef class Union:
    cdef StateCache cache
    cdef int size  # members
    cdef int search  # the number of the search in hand
    cdef int* last_found  # by member, the search that last found it
    cdef int* found  # the members that this search has found
    cdef int found_count
    cdef Py_ssize_t stopped_at  # where the last `read` ended
    cdef Block last_found_memory, found_memory

    cdef bint begin(self, Meter* meter) noexcept nogil
    cdef int read_part(
        self, Input* input, Meter* meter, Py_ssize_t start, Py_ssize_t end
    ) noexcept nogil
    cdef int read_all(self, Input* input, Meter* meter, int flags) noexcept nogil
    cdef int run_lanes(self, Input* input, Meter* meter) noexcept nogil
    cdef Py_ssize_t read_abreast(
        self, Input* input, int* states, Py_ssize_t at, Py_ssize_t stop, Py_ssize_t length
    ) noexcept nogil
    cdef int read(
        self, Input* input, Meter* meter, int state, Py_ssize_t at, Py_ssize_t stop_from
    ) noexcept nogil
    cdef void collect(self, int state) noexcept nogil
