cdef struct Bounds:
    Py_ssize_t start, end

@cython.final
cdef class RegexMatch:
    cdef readonly RegexPattern re
    cdef readonly object string  # None once it is detached
    cdef readonly Py_ssize_t pos, endpos
    cdef readonly bint partial
    cdef object text  # that the groups are cut from: `string`, or what is kept of it
    cdef Py_ssize_t offset  # of `text` in `string`
    cdef Subject subject
    cdef Match found  # in the subject's text; None if `all_captures` has the groups
    cdef Question question
    cdef list all_captures  # by group, its spans; None until they are needed

    cdef Py_ssize_t number_of(self, object group) except -1
    cdef int span_of(self, Py_ssize_t number, Bounds* span) except -1
    cdef object text_of(self, Py_ssize_t number, object default)
    cdef object span_as_pair(self, Py_ssize_t number)
    cdef list spans_of(self, Py_ssize_t number)
    cdef list texts_of(self, Py_ssize_t number)
    cdef object for_each(self, tuple groups, int answer)
    cdef object answer_for(self, Py_ssize_t number, int answer)
    cdef object filled(self, tuple parts)
    cdef tuple last_groups(self)

cdef enum:  # what a method asks about a group
    TEXT, START, END, SPAN, TEXTS, STARTS, ENDS, SPANS

cdef RegexMatch wrapped(Subject subject, Match found, Question question)
cdef RegexMatch partial_match_of(Subject subject, list captures)
cdef RegexMatch _blank_match(Subject subject)
