"""`auto`: each stage is entered only when the one before has stalled.

Effort is counted in line solves and conflicts, never in seconds, so a puzzle always gives the same
solutions in the same order.
"""

import sys
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from nonogram.clues import UNKNOWN
from nonogram.line.chain import Chain
from nonogram.methods.auto.beliefs import Beliefs
from nonogram.methods.auto.local import by_reflections
from nonogram.methods.auto.nearby import rivals
from nonogram.methods.auto.prices import Prices
from nonogram.methods.auto.search import (
    depth_first,
    fewest_first,
    follow_beliefs,
)
from nonogram.methods.auto.swaps import swapped
from nonogram.methods.job import STRATEGY, Job
from nonogram.methods.logic.board import Board
from nonogram.methods.logic.deduce import new_board, new_prober, probe, propagate
from nonogram.methods.logic.probing import Prober

_SMALL = 1000  # open cells; on a larger board, another try costs more than handing over to SAT
_HEAD_START = 40_000  # conflicts
_ENDLESS = 2**60  # line solves
_MOST_CLAUSES = 20_000_000  # past this a formula would not fit in memory, so the search goes on
_FUNCTION_COST = 50  # a line that is no chain, in chain solves


class Effort(NamedTuple):
    """How far each stage goes before the next takes over. Tests force a stage with zeros."""

    probing: int = 20_000_000  # line solves
    belief_rounds: tuple[int, ...] = (80, 120, 160)  # one search follows each
    search: int = 150_000  # line solves for each search
    reflections: int = 30  # slices of local search before SAT, on a large board
    turns: int = 10  # more of them after each slice of SAT
    swaps: bool = True
    prices: bool = True


USUAL = Effort()


def auto(job: Job, effort: Effort = USUAL) -> Iterator[list[str]]:
    board = new_board(job)
    if not propagate(job, board):
        return
    if board.first_open() < 0:
        job.complete = True
        yield job.known
    elif any(map(job.automata.recalls, job.puzzle.clues)):  # no formula can hold those
        job.tell("stage", "line logic has stalled: searching")
        yield from fewest_first(job, board)
    else:
        yield from _Stages(job, board, effort).solutions()


def others_than(job: Job, board: Board, solution: list[str]) -> Iterator[list[str]]:
    """Every other solution, from a settled board."""
    return (grid for grid in _Stages(job, board, USUAL).solutions(solution) if grid != solution)


class _Stages:
    def __init__(self, job: Job, board: Board, effort: Effort) -> None:
        self.job, self.board = job, board
        self.all_chains = all(isinstance(job.automata.exact(c), Chain) for c in job.puzzle.clues)
        if not self.all_chains:
            effort = effort._replace(
                probing=effort.probing // _FUNCTION_COST**2, search=effort.search // _FUNCTION_COST
            )
        self.effort = effort
        self.prober: Prober = new_prober(job, board)
        self.open_cells = 0
        self.is_loose = False  # local search found a solution, so there are likely many
        self.local = by_reflections(job, board, STRATEGY.get()) if self.all_chains else iter(())
        self.found: dict[tuple[str, ...], list[str]] = {}
        self.sat: Iterator[list[str]] | None = None

    def solutions(self, first: list[str] | None = None) -> Iterator[list[str]]:
        job = self.job
        if not probe(job, self.board, self.prober, self.board.solves + self.effort.probing):
            return
        for grid in self.candidates(first):
            if tuple(grid) not in self.found:
                self.found[tuple(grid)] = grid
                yield grid

    def candidates(self, first: list[str] | None) -> Iterator[list[str]]:
        """Every solution, perhaps with repeats."""
        job = self.job
        if self.board.first_open() < 0:
            job.complete = True
            yield job.known
            return
        job.tell("stage", "probing has stalled: searching")
        beliefs = Beliefs(self.board)
        first = first or self.first_solution(beliefs)
        if first is not None:
            yield first
        if first is None or job.complete:
            return
        if self.effort.swaps and (second := swapped(job, first)):
            job.tell("guess", "four cells of that solution can change places", second)
            yield second
        elif self.is_loose and (second := next(filter(None, rivals(job, self.board, first)), None)):
            job.tell("guess", "a part of that solution can be filled another way", second)
            yield second
        elif self.effort.prices and self.all_chains:
            self.count_out(first)
        if self.sat is None or self.board.first_open() < 0:
            beliefs.adopt(job.symbols(first))
            yield from self.search(beliefs, self.effort.search)
        if not job.complete:
            yield from self.sat or self.last_resort(beliefs)

    def search(self, beliefs: Beliefs, effort: int) -> Iterator[list[str]]:
        return depth_first(self.job, self.board, self.prober, beliefs, effort)

    def first_solution(self, beliefs: Beliefs) -> list[str] | None:
        self.open_cells = sum(row.count(UNKNOWN) for row in self.job.known)
        small = self.open_cells <= _SMALL
        for rounds in self.effort.belief_rounds[: None if small else 1]:
            grid = follow_beliefs(self.job, self.board, beliefs, rounds * self.all_chains)
            grid = grid or next(self.search(beliefs, self.effort.search), None)
            if grid or self.job.complete:
                return grid
        # With several cores, every other one leaves the exact methods to the rest.
        slices = sys.maxsize if STRATEGY.get() % 2 else self.effort.reflections * (not small)
        return self.reflect(slices) or next(self.last_resort(beliefs), None)

    def reflect(self, slices: int) -> list[str] | None:
        stage, self.job.stage = self.job.stage, "local search"
        grid = next(filter(None, islice(self.local, slices)), None)
        self.job.stage, self.is_loose = stage, grid is not None
        if grid:
            self.job.tell("guess", "a local search over whole placements has come to rest", grid)
        return grid

    def between_slices(self, conflicts: int) -> list[str] | None:
        """SAT usually wins on a small board, where it has a head start."""
        waits = self.open_cells <= _SMALL and conflicts < _HEAD_START
        return None if waits else self.reflect(self.effort.turns)

    def count_out(self, solution: list[str]) -> None:
        """Rule out what counting can, for as long as it finds something."""
        job, board = self.job, self.board
        prices = Prices(board, job.symbols(solution))
        while board.first_open() >= 0 and prices.narrow():
            text = "counting what the rows supply and the columns need rules out other choices"
            job.tell("probe", text, board.rows(job.puzzle.symbols))
            board.propagate()
            self.prober.run(board.solves + self.effort.probing)

    def last_resort(self, beliefs: Beliefs) -> Iterator[list[str]]:
        from nonogram.methods.auto.sat import by_sat, estimated_clauses

        if estimated_clauses(self.job) > _MOST_CLAUSES:
            return self.search(beliefs, _ENDLESS)
        self.sat = by_sat(
            self.job, self.board, self.prober, self.found.values(), self.between_slices
        )
        return self.sat
