cimport cython
from thompson.engines.machinery cimport (
    Answer, Block, Engine, History, Input, Inst, Meter, Program, Starts, invariant, scrambled
)

include "walk.pxd"
include "runs.pxd"
include "first_path.pxd"
include "groups.pxd"
include "memo_program.pxd"
include "memo.pxd"
