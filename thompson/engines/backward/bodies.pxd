cdef struct Body:  # the pattern itself, which is body 0, or the inside of one lookaround
    int* order  # its instructions, each after all that it reaches without consuming
    int count
    int first_run, run_count  # its part of `Bodies.runs`
    int start  # instruction
    int direction
    int level  # lookarounds that enclose it

@cython.final
cdef class Bodies:
    cdef Body* items  # each comes after its parent
    cdef int count
    cdef int* runs  # the RUN instructions, body by body
    cdef int run_count
    cdef int deepest  # level
    cdef bint look_behind
    cdef Block item_memory, order_memory, run_memory
