cimport cython
from thompson.engines.backtrack cimport Attempt, Memo, Walk
from thompson.engines.backward cimport BackwardPass
from thompson.engines.dfa cimport StateCache, Union
from thompson.engines.literals cimport Reading, Trie
from thompson.engines.machinery cimport Block, Program, Scan
from thompson.engines.prefilter cimport Gaps, Prefilter, SetFilter
from thompson.syntax.tree cimport Node, Tree

include "config.pxd"
include "facts.pxd"
include "budget.pxd"
include "policy.pxd"
include "cache.pxd"
include "turns.pxd"
include "forward.pxd"
include "search.pxd"
include "split.pxd"
include "lexicon.pxd"
include "fixed.pxd"
include "members.pxd"
