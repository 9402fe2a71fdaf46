cimport cython
from thompson.engines.machinery cimport Block, Scan, scrambled

include "trie.pxd"
include "walk.pxd"
