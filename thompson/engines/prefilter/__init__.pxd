cimport cython
from cpython.object cimport PyObject
from thompson.engines.machinery cimport (
    NARROW, Answer, Block, Engine, Input, Meter, Prefilter, Program, FilterNotes, Sieve, Starts,
    Windows, starts_between
)
from thompson.syntax.charset cimport CharSet, Mask, Members, Word
from thompson.syntax.tree cimport (
    Alternation, Chars, Conditional, Look, Node, Reference, Repeat, Sequence
)

include "prefix.pxd"
include "characters.pxd"
include "factor.pxd"
include "gaps.pxd"
include "required.pxd"
include "columns.pxd"
include "frequencies.pxd"
include "sieves.pxd"
include "planning.pxd"
include "set_factors.pxd"
include "set_filter.pxd"
