cimport cython
from nonogram.line.arena cimport Arena
from nonogram.methods.logic.board cimport Board, Line

include "beliefs.pxd"
include "placement.pxd"
include "reflections.pxd"
include "prices.pxd"
