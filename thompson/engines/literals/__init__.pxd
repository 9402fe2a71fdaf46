cimport cython
from thompson.engines.machinery cimport Block, Scan

include "trie.pxd"
include "walk.pxd"
