cimport cython
from thompson.engines.machinery cimport Block, Inst, Program, Scan

include "saves.pxd"
include "bodies.pxd"
include "runs.pxd"
include "outcomes.pxd"
include "search.pxd"
