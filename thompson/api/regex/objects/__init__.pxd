cimport cython
from thompson.api.match cimport Match
from thompson.api.matches cimport Matches
from thompson.api.pattern cimport Pattern
from thompson.engines.machinery cimport History
from thompson.engines.strategy cimport Scan, Strategy

cdef class RegexPattern
cdef class RegexMatch

include "recorder.pxd"
include "subject.pxd"
include "match.pxd"
include "iterators.pxd"
include "pattern.pxd"
