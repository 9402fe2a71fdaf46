cimport cython
from thompson.engines.machinery cimport LOWEST_REPORT, NARROW, Block, Inst, Program, Scan, invariant
from thompson.syntax.charset cimport CharSet, Members

include "alphabet.pxd"
include "subsets.pxd"
include "cache.pxd"
include "search.pxd"
include "union.pxd"
