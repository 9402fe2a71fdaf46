cdef extern from "Python.h" nogil:
    void PyUnicode_WRITE(int kind, void* data, Py_ssize_t index, unsigned int code)
    int PyUnicode_READ(int kind, const void* data, Py_ssize_t index)
    const Py_ssize_t NEVER "(PY_SSIZE_T_MAX / 4)"  # past any position or count, yet safe to add to

cdef extern from "Python.h":
    int PyUnicode_KIND(object)
    void* PyUnicode_DATA(object)
    Py_ssize_t PyUnicode_GET_LENGTH(object)
    Py_ssize_t PyUnicode_GetLength(object) except -1
    bint PyUnicode_IS_COMPACT(object)
    char* PyBytes_AS_STRING(object)
    Py_ssize_t PyBytes_GET_SIZE(object)
    object PyBytes_FromStringAndSize(char*, Py_ssize_t)
    object PyUnicode_Substring(object, Py_ssize_t, Py_ssize_t)
    Py_buffer* PyMemoryView_GET_BUFFER(object)

cdef enum:  # the call that a search answers
    SEARCH, MATCH, FULLMATCH

cdef enum:
    NOTHING = -1  # the "character" beyond either end of the text
    NEWLINE = 10
    NARROW = 256  # code points below this are narrow, and the others wide
    ANYWHERE = -1  # in place of the position at which a match must end

cdef struct Starts:  # positions in a row at which a match may start; none if `first` is past `last`
    Py_ssize_t first, last

# A search never changes its input. To ask another question, it makes a copy.
cdef struct Input:
    # The text
    const void* data
    int kind  # bytes for each character, as CPython calls it
    Py_ssize_t pos, end
    Py_ssize_t vector_from  # the least end of a stretch that can be read by vector
    bint may_change  # another thread could write to it, or resize it
    # The question
    Starts starts
    Py_ssize_t goal  # where the match must end, or ANYWHERE
    Py_ssize_t least_end  # of the match; past its start, if an empty one there does not count
    bint open_end  # more text may follow
    bint rough_end  # and any attempt that gets there may be called undecided, even one that matches

cdef object set_other_text(Input* input, object string, bint is_text)
cdef int call_of(object mode) except -1
cdef object piece_of_buffer(object string, Py_ssize_t start, Py_ssize_t end)

cdef inline Starts starts_between(Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Starts starts
    starts.first = first
    starts.last = last
    return starts

cdef inline void set_question(
    Input* input, int call, Py_ssize_t start, bint must_advance
) noexcept nogil:
    input.starts = starts_between(start, NEVER if call == SEARCH else start)
    input.goal = input.end if call == FULLMATCH else ANYWHERE
    input.least_end = start + must_advance

# `header` is how many bytes before the text may be read too.
cdef inline void set_text(
    Input* input, const void* data, int kind, Py_ssize_t length, Py_ssize_t header
) noexcept nogil:
    input.data = data
    input.kind = kind
    input.end = length
    input.vector_from = least_vector_end(kind, header)
    input.may_change = input.open_end = input.rough_end = False

# Ask for a search from `pos`. A buffer stays valid only while the result is kept.
cdef inline object open_input(
    Input* input, object string, bint is_text, Py_ssize_t pos, Py_ssize_t endpos
):
    cdef char* data
    view = None
    if is_text and isinstance(string, str) and PyUnicode_IS_COMPACT(string):
        data = <char*>PyUnicode_DATA(string)
        length = PyUnicode_GET_LENGTH(string)
        set_text(input, data, PyUnicode_KIND(string), length, data - <char*><void*>string)
    elif not is_text and isinstance(string, bytes):
        data = PyBytes_AS_STRING(string)
        set_text(input, data, 1, PyBytes_GET_SIZE(string), data - <char*><void*>string)
    else:
        view = set_other_text(input, string, is_text)
    input.pos = min(max(pos, 0), input.end)
    input.end = min(max(endpos, 0), input.end)
    set_question(input, SEARCH, input.pos, False)
    return view

# A slice as `re` gives it: a str, or bytes for any buffer.
cdef inline object piece(object string, Py_ssize_t start, Py_ssize_t end):
    if isinstance(string, str):
        return PyUnicode_Substring(string, start, end)
    if isinstance(string, bytes):
        return PyBytes_FromStringAndSize(PyBytes_AS_STRING(string) + start, end - start)
    return piece_of_buffer(string, start, end)

cdef inline bint has_one_start(Input* input) noexcept nogil:
    return input.starts.first == input.starts.last

cdef inline bint forbids_empty(Input* input, Py_ssize_t start) noexcept nogil:
    return input.least_end > start

cdef inline bint may_end_at(Input* input, Py_ssize_t at) noexcept nogil:
    return at >= input.least_end and (input.goal == ANYWHERE or at == input.goal)

cdef inline int char_at(Input* input, Py_ssize_t at) noexcept nogil:
    return PyUnicode_READ(input.kind, input.data, at) if <size_t>at < <size_t>input.end else NOTHING

cdef inline bint ends_in_newline(Input* input) noexcept nogil:
    return char_at(input, input.end - 1) == NEWLINE
