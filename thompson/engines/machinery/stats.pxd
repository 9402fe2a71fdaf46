cdef enum:
    MOST_COUNTERS = 64

cdef struct Counter:
    const char* name
    long long count

cdef bint counting

cdef void add_to_counter(const char* name, long long count) noexcept nogil
cdef void add_steps(Meter* meter, const char* name) noexcept nogil
cdef bint is_past_step_limit(Meter* meter) noexcept nogil

cdef inline void count_event(Meter* meter, const char* name) noexcept nogil:
    if meter.is_counted:
        add_to_counter(name, 1)

# Put the steps since the last such call down to one name. So none is lost, or counted twice.
cdef inline void count_steps(Meter* meter, const char* name) noexcept nogil:
    if meter.is_counted:
        add_steps(meter, name)
