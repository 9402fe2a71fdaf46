cimport cython
from thompson.engines.machinery cimport (
    Answer, Block, Engine, Input, Meter, Prefilter, FilterNotes, Starts, scrambled
)

include "trie.pxd"
include "grams.pxd"
include "walk.pxd"
