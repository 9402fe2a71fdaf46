cimport cython
from thompson.engines.machinery cimport NARROW, Program, Scan, Sieve
from thompson.syntax.charset cimport Mask, Members, Word
from thompson.syntax.tree cimport (
    Alternation, Chars, Conditional, Look, Node, Reference, Repeat, Sequence
)

include "candidates.pxd"
include "gaps.pxd"
include "required.pxd"
include "columns.pxd"
include "frequencies.pxd"
include "sieves.pxd"
include "planning.pxd"
