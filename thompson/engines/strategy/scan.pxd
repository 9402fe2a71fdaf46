cdef enum:
    FEW_SLOTS = 11  # slots that need no allocation: enough for four groups

cdef class SplitSearch

@cython.final
cdef class Notes:
    cdef BackwardPass backward  # None until the budget is used up
    cdef dict memos  # by `Facts`, for each pattern that has needed one; or None
    cdef MemoBacktracker memo  # that of the pattern in hand, or None
    cdef SplitSearch split
    cdef dict backward_passes  # by strategy, if several take turns on the text; or None

cdef struct Scan:
    Meter meter
    Answer answer  # of the last search
    Py_ssize_t undecided  # with an open end and no match: where one may yet start
    PyObject* notes  # NULL, or its `Notes`.
    FilterNotes filter_notes
    Py_ssize_t few_slots[FEW_SLOTS]

cdef Notes notes_of(Scan* scan)
cdef int make_slots(Scan* scan, int groups) except -1
cdef void release_scan(Scan* scan) noexcept
cdef void drop_notes(Scan* scan) noexcept

cdef inline void open_scan(Scan* scan, Input* input, double deadline) noexcept nogil:
    start_meter(&scan.meter, input, deadline)
    scan.answer.slots = scan.few_slots
    scan.answer.history = NULL
    scan.notes = NULL
    scan.filter_notes.passed_until = scan.filter_notes.bits_from = scan.filter_notes.bits_until = 0

cdef inline void close_scan(Scan* scan) noexcept:
    if scan.notes or scan.answer.slots != scan.few_slots:
        release_scan(scan)

cdef inline bint has_backward_pass(Scan* scan) noexcept nogil:
    return scan.notes != NULL and (<Notes>scan.notes).backward is not None

cdef inline bint has_memo(Scan* scan) noexcept nogil:
    return scan.notes != NULL and (<Notes>scan.notes).memo is not None
