cimport cython
from thompson.engines.machinery cimport (
    ANYWHERE, LOWEST_REPORT, Alphabet, Answer, Block, Engine, Input, Inst, Meter, Program, Starts,
    ends_in_newline, forbids_empty, invariant
)
from thompson.syntax.charset cimport Members

include "subsets.pxd"
include "cache.pxd"
include "search.pxd"
include "union.pxd"
