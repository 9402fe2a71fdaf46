from cpython.object cimport PyObject
from thompson.syntax.charset cimport Word

cdef extern from "Python.h" nogil:
    ctypedef struct PyThreadState:
        pass
    PyThreadState* PyEval_SaveThread()
    void PyEval_RestoreThread(PyThreadState*)
    int PyErr_CheckSignals()
    void* PyErr_Occurred()
    void PyUnicode_WRITE(int kind, void* data, Py_ssize_t index, unsigned int code)
    int PyUnicode_READ(int kind, const void* data, Py_ssize_t index)

cdef extern from "Python.h":
    int PyUnicode_KIND(object)
    void* PyUnicode_DATA(object)
    Py_ssize_t PyUnicode_GET_LENGTH(object)
    Py_ssize_t PyUnicode_GetLength(object) except -1
    bint PyUnicode_IS_COMPACT(object)
    object PyUnicode_Substring(object, Py_ssize_t, Py_ssize_t)
    Py_buffer* PyMemoryView_GET_BUFFER(object)

cdef extern from "sieve.h":
    enum:
        SIEVE_EQUAL, SIEVE_BUCKETS, SIEVE_RUN, SIEVE_PAIR
    ctypedef struct Sieve:
        int test, probes
        Py_ssize_t width
        Py_ssize_t offsets[3]
        unsigned char value[3]
        unsigned char fold[3]
        unsigned char low[3][16]
        unsigned char high[3][16]
        Word sets[2][4]
        int wide[2]

cdef enum:  # modes
    SEARCH = 0
    MATCH = 1
    FULLMATCH = 2

cdef enum:  # what an engine reports
    FOUND = 1
    NOT_FOUND = 0
    GAVE_UP = -1
    INTERRUPTED = -2
    NO_MEMORY = -3
    TEXT_CHANGED = -4  # two readings of a buffer disagreed, so another thread is writing to it
    IDLE = -5  # no match starts before `match_end`
    NEEDS_MORE = -6  # the attempt at `match_start` depends on text that has not come yet
    UNPREPARED = -7  # the search has earned a preparation, which needs the GIL

cdef enum:
    NOTHING = -1  # the "character" beyond either end of the text
    FEW_SLOTS = 11  # slots that need no allocation: enough for four groups
    STRETCH = 65536  # characters that a tight loop may cover between two ticks: under 1 ms
    # Work is counted in steps of about 2 ns: what the DFA takes to read a character.
    BY_VECTOR = 4  # a vector scan reads 2**4 characters in a step
    RELEASE_AFTER = 50000  # steps before the GIL is let go; letting go costs ~1%
    PAUSE_EVERY = 500000  # steps between looks at the clock, which bounds how late a timeout is
    SIGNALS_EVERY = 30  # milliseconds between looks for Ctrl-C, each of which may wait 5 for the GIL

cdef struct Scan:
    # The text
    const void* data
    int kind
    Py_ssize_t pos, end
    PyObject* view  # keeps a buffer from being resized
    Py_ssize_t vector_from  # the least end of a scan that can go by vector
    # The question
    int mode
    Py_ssize_t start
    bint must_advance  # an empty match at `start` does not count
    bint open_end  # more text may follow
    # The answer
    Py_ssize_t undecided  # with an open end and no match: where one may yet start
    Py_ssize_t match_start, match_end
    Py_ssize_t* slots  # the groups' positions, then lastindex
    Py_ssize_t few_slots[FEW_SLOTS]
    bint resolved  # whether `slots` is filled in
    # The account of all searches in this text
    Py_ssize_t furthest
    long long spent
    PyObject* backward  # the backward pass, once it has been needed
    # Pacing
    long long patience
    bint interrupted  # by a signal or the deadline; a vector scan then stops short
    PyThreadState* thread
    double deadline  # on the monotonic clock; 0 for none
    double signals_due

cdef int open_scan(
    Scan* scan, object string, bint is_text, Py_ssize_t pos, Py_ssize_t endpos, object timeout
) except -1
cdef int check_time(Scan* scan) except -1
cdef int raise_failure(Scan* scan, int status) except -1
cdef object piece(object string, Py_ssize_t start, Py_ssize_t end)
cdef void release_scan(Scan* scan) noexcept
cdef Py_ssize_t skip(
    Scan* scan, Py_ssize_t at, Py_ssize_t end, Word* members, bint wide, bint inside
) noexcept nogil
cdef Py_ssize_t skip_back(
    Scan* scan, Py_ssize_t at, Py_ssize_t floor, Word* members, bint wide, bint inside
) noexcept nogil
cdef Py_ssize_t short_stretch(Scan* scan, Word* members, Py_ssize_t* end) noexcept nogil
cdef Py_ssize_t sift(Scan* scan, Py_ssize_t at, Py_ssize_t stop, Sieve* sieve) noexcept nogil
cdef bint pause(Scan* scan) noexcept nogil

cdef inline void close_scan(Scan* scan) noexcept:
    if scan.view or scan.backward or scan.slots != scan.few_slots:
        release_scan(scan)

cdef inline void take_gil(Scan* scan) noexcept:
    if scan.thread:
        PyEval_RestoreThread(scan.thread)
        scan.thread = NULL

cdef inline int char_at(Scan* scan, Py_ssize_t at) noexcept nogil:
    return PyUnicode_READ(scan.kind, scan.data, at) if <size_t>at < <size_t>scan.end else NOTHING

cdef inline bint tick(Scan* scan, long long work) noexcept nogil:
    scan.patience -= work
    return scan.patience < 0 and pause(scan)

cdef inline void note_work(Scan* scan, Py_ssize_t reached, long long work) noexcept nogil:
    scan.spent += work
    scan.patience -= work
    if reached > scan.furthest:
        scan.furthest = reached
