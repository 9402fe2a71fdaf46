"""`auto`: each stage is entered only when the one before has stalled.

Effort is counted in line solves and conflicts, never in seconds, so a puzzle always gives the same
solutions in the same order.
"""

from collections.abc import Iterator
from typing import NamedTuple

from nonogram.job import Job
from nonogram.solver.beliefs import Beliefs
from nonogram.solver.board import Board
from nonogram.solver.logic import new_board, new_prober, probe, propagate
from nonogram.solver.probing import Prober
from nonogram.solver.search import depth_first, follow_beliefs
from nonogram.solver.swaps import swapped


class Effort(NamedTuple):
    """How far each stage goes before the next takes over. Tests force a stage with zeros."""

    probing: int = 20_000_000  # line solves
    belief_rounds: tuple[int, ...] = (80, 120, 160)  # one search follows each
    search: int = 150_000  # line solves for each search
    swaps: bool = True


def auto(job: Job, effort: Effort = Effort()) -> Iterator[list[str]]:  # noqa: B008
    board = new_board(job)
    if not propagate(job, board):
        return
    if board.first_open() >= 0:
        prober = new_prober(job, board)
        if not probe(job, board, prober, board.solves + effort.probing):
            return
    if board.first_open() < 0:
        job.complete = True
        yield job.known
        return
    found: dict[tuple[str, ...], list[str]] = {}
    for grid in _search(job, board, prober, effort):
        if tuple(grid) not in found:
            found[tuple(grid)] = grid
            yield grid
            if effort.swaps and len(found) == 1 and not job.complete:
                if (other := swapped(job, grid)) is not None:
                    job.tell("guess", "four cells of that solution can change places", other)
                    found[tuple(other)] = other
                    yield other
    if not job.complete:
        from nonogram.solver.sat import by_sat

        yield from by_sat(job, board, found.values())


def _search(job: Job, board: Board, prober: Prober, effort: Effort) -> Iterator[list[str]]:
    """Solutions, perhaps with repeats."""
    job.tell("stage", "probing has stalled: searching")
    beliefs = Beliefs(board)
    for rounds in effort.belief_rounds:
        solved = follow_beliefs(job, board, beliefs, rounds)
        if solved is not None:
            yield solved
            beliefs.adopt(job.symbols(solved))
        for solved in depth_first(job, board, prober, beliefs, effort.search):
            yield solved
        if solved is not None or job.complete:
            return
