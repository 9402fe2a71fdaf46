cimport cython
from thompson.engines.machinery cimport Answer, Block, Engine, Input, Inst, Meter, Program, Starts

include "saves.pxd"
include "bodies.pxd"
include "runs.pxd"
include "outcomes.pxd"
include "search.pxd"
