cimport cython
from thompson.engines.machinery cimport (
    Answer, Block, Engine, Input, Meter, Prefilter, Progress, Starts, scrambled
)

include "trie.pxd"
include "grams.pxd"
include "walk.pxd"
