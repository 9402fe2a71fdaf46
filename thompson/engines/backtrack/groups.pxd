cdef enum:
    COMPARED_BYTES = 16  # of a reference in one step, until they differ

cdef struct Span:
    Py_ssize_t start
    Py_ssize_t length  # negative unless the group has matched

cdef void cut_log(Walk* walk, int kept) noexcept nogil
cdef void reverse_log(Walk* walk, int first) noexcept nogil
cdef void report_groups(Walk* walk, int groups) noexcept nogil
cdef bint report_history(Walk* walk) noexcept nogil
cdef void index_log(Walk* walk) noexcept nogil
cdef Py_ssize_t latest_save(Walk* walk, int slot) noexcept nogil
cdef Mask* first_after(Walk* walk, Inst* run, Mask* room) noexcept nogil
cdef Point follow_condition(Walk* walk, Inst* inst, Py_ssize_t at) noexcept nogil
cdef Point follow_reference(Walk* walk, Inst* inst, Py_ssize_t at) noexcept nogil

cdef Span _span_of(Walk* walk, int group) noexcept nogil
cdef bint _same_text(
    Input* input, Meter* meter, Py_ssize_t one, Py_ssize_t other, Py_ssize_t length, int fold
) noexcept nogil
cdef bint _differ_only_in_case(int one, int other, int fold) noexcept nogil
cdef int _folded(int code, int fold) noexcept nogil
