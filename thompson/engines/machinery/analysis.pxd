cdef void analyse(Program program) except *
