from thompson.engines.machinery cimport Inst, Program, Scan, invariant

include "walk.pxd"
include "runs.pxd"
include "groups.pxd"
