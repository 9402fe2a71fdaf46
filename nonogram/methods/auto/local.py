"""When the local search restarts, and how it cools.

With little leak it never settles, and with much it is soon stuck. Solutions turn up just between
the two, at a leak that differs from puzzle to puzzle, so each run moves it slowly.
"""

from collections.abc import Iterator
from itertools import count
from random import Random
from typing import NamedTuple

from nonogram.methods.auto.sweeps import Reflections
from nonogram.methods.job import Job
from nonogram.methods.logic.board import Board

_SLICE = 4_000_000  # cell updates, under 0.1 s
_STEPS = 4  # of cooling, in a slice
_FEWEST_STEPS = 20  # in a run; each later one has two more
_FEWEST_ROUNDS = 3000  # in a run
_LAST_PULL = 0.12  # of the first; it fades, since few drawings are quite without loose ends


class Cooling(NamedTuple):
    pace: float
    first_leak: float
    last_leak: float
    learning: float
    pull: float = 0


_COOLINGS = [
    Cooling(0.45, 0.032, 0.028, 0.0005),  # suits noise, and most else
    Cooling(0.45, 0.037, 0.03, 0.0006, pull=2.4),  # line drawings
    Cooling(0.31, 0.0046, 0.008, 0.00003),  # the specks of a dithered photograph
]


def by_reflections(
    job: Job, board: Board, seed: int, pulled: bool = True
) -> Iterator[list[str] | None]:
    """Endless runs from noise. After each slice, None, or the solution that ends a run.

    A search that is `pulled` tends to find the drawing itself, and no other solution.
    """
    search = Reflections(board)
    random = Random(seed)
    cells = job.puzzle.width * job.puzzle.height
    for run in count(seed):
        how = _COOLINGS[run % len(_COOLINGS)]
        search.start(random.random, run % 2 == 1)
        rounds = _SLICE // _STEPS // cells + 1
        steps = max(_FEWEST_STEPS, _FEWEST_ROUNDS // rounds) + 2 * (run - seed)
        for step in range(1, steps + 1):
            leak = how.first_leak * (how.last_leak / how.first_leak) ** (step / steps)
            pull = pulled * how.pull * _LAST_PULL ** (step / steps)
            if symbols := search.run(rounds, how.pace, leak, how.learning, pull):
                yield job.grid(symbols)
                break
            if step % _STEPS == 0:
                yield None
