cimport cython
from cpython.object cimport PyObject
from thompson.engines.backtrack cimport Backtracker, Limits, Memo, Walk
from thompson.engines.backward cimport BackwardPass
from thompson.engines.dfa cimport AnchoredDFA, StateCache, UnanchoredDFA, Union
from thompson.engines.machinery cimport (
    LOWEST_REPORT, Alphabet, Answer, Engine, Input, Meter, Pool, Pooled, Prefilter, Program, FilterNotes,
    Starts, open_input, slot_count, start_meter
)
from thompson.engines.prefilter cimport FactorFilter, SetFilter
from thompson.engines.tagged.search cimport TaggedDFA
from thompson.syntax.tree cimport Node, Tree

include "config.pxd"
include "facts.pxd"
include "turns.pxd"
include "scan.pxd"
include "budget.pxd"
include "policy.pxd"
include "cache.pxd"
include "forward.pxd"
include "search.pxd"
include "searcher.pxd"
include "split.pxd"
include "lexicon.pxd"
include "keeping.pxd"
include "continuing.pxd"
include "fixed.pxd"
include "members.pxd"
