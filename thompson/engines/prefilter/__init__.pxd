cimport cython
from thompson.engines.machinery cimport NARROW, Block, Program, Scan, Sieve
from thompson.syntax.charset cimport CharSet, Mask, Members, Word
from thompson.syntax.tree cimport (
    Alternation, Chars, Conditional, Look, Node, Reference, Repeat, Sequence
)

include "prefix.pxd"
include "candidates.pxd"
include "gaps.pxd"
include "required.pxd"
include "columns.pxd"
include "frequencies.pxd"
include "sieves.pxd"
include "planning.pxd"
include "factors.pxd"
include "set_filter.pxd"
