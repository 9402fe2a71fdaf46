cimport cython
from cpython.object cimport PyObject
from thompson.nfa.states cimport NFA, State
from thompson.syntax.charset cimport CharSet, Mask, Members, Word, contains, may_have
from thompson.syntax.tree cimport Anchor, Chars, Conditional, Look, Mark, Node, Reference, Repeat, Tree

include "invariant.pxd"
include "hashing.pxd"
include "block.pxd"
include "pool.pxd"
include "input.pxd"
include "meter.pxd"
include "stats.pxd"
include "engine.pxd"
include "vectors.pxd"
include "program.pxd"
include "lowering.pxd"
include "analysis.pxd"
include "alphabet.pxd"
include "lookback.pxd"
