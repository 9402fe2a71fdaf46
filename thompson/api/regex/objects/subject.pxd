cdef enum:
    NOT_MIRRORED = -1
    FIRST_WINDOW = 1024  # characters that a search in reverse mirrors first: about a microsecond
    WINDOW_GROWTH = 8

@cython.final
cdef class Subject:
    cdef RegexPattern re
    cdef object string
    cdef Py_ssize_t length, pos, endpos
    cdef Py_ssize_t room  # for a match; negative if `endpos` was given before `pos`
    cdef double deadline
    # What the engines are given
    cdef object text
    cdef Py_ssize_t first, end
    cdef Py_ssize_t origin  # the index in `string` that is 0 in a mirrored text; or NOT_MIRRORED
    cdef object mirroring
    cdef Pattern engine
    cdef Recorder recorder  # None until it is needed

    cdef RegexMatch find(self, int call)
    cdef RegexMatch find_in_reverse(self, int call)
    cdef Subject mirrored(self, Py_ssize_t length, Py_ssize_t margin, bint is_whole)
    cdef Subject wholly_mirrored(self, int call)
    cdef RegexMatch find_partial(self, Question question)
    cdef list captures(self, Question question)
    cdef list in_string(self, list captures)

cdef Subject subject_of(RegexPattern re, object string, object pos, object endpos, object timeout)
cdef Py_ssize_t _index(object given, Py_ssize_t default, Py_ssize_t length) except -1
