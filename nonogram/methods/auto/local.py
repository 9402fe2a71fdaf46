"""When the local search restarts, and how it cools.

With little leak it never settles, and with much it is soon stuck. Solutions turn up just between
the two, at a leak that differs from puzzle to puzzle, so each run raises it slowly.
"""

from collections.abc import Iterator
from itertools import count
from random import Random
from typing import NamedTuple

from nonogram.methods.auto.reflections import Reflections
from nonogram.methods.job import Job
from nonogram.methods.logic.board import Board

_SLICE = 4_000_000  # cell updates, about 0.05 s
_LARGE = 10_000  # cells; a run needs a few thousand rounds, however large the board
_STEPS = 4  # of the leak, in a slice


class Cooling(NamedTuple):
    pace: float
    first_leak: float
    last_leak: float
    learning: float


OUTLINES = Cooling(0.45, 0.034, 0.02, 0.0004)
SPECKS = Cooling(0.31, 0.0046, 0.008, 0.00003)  # as in a dithered photograph
NOISE = Cooling(0.45, 0.023, 0.045, 0.0006)


def cool(job: Job, search: Reflections, how: Cooling, slices: int) -> Iterator[list[str] | None]:
    """One run. After each slice, None, or the solution that ends it."""
    steps, rounds = slices * _STEPS, _SLICE // _STEPS // (job.puzzle.width * job.puzzle.height) + 1
    for step in range(1, steps + 1):
        leak = how.first_leak * (how.last_leak / how.first_leak) ** (step / steps)
        if symbols := search.run(rounds, how.pace, leak, how.learning):
            yield job.grid(symbols)
            return
        if step % _STEPS == 0:
            yield None


def by_reflections(job: Job, board: Board, seed: int) -> Iterator[list[str] | None]:
    """Endless runs, each from noise and a little longer than the last."""
    search, random = Reflections(board), Random(seed)
    cells = job.puzzle.width * job.puzzle.height
    for run in count(seed):
        search.start([-1] * cells, random.random, run % 2)
        how = (OUTLINES, SPECKS, NOISE)[run % 3]
        yield from cool(job, search, how, (6 + (run - seed) // 2) * (1 + cells // _LARGE))
