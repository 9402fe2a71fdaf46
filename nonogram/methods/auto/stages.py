"""`auto`: each stage is entered only when the one before has stalled.

Effort is counted in line solves and conflicts, never in seconds, so a puzzle always gives the same
solutions in the same order.
"""

import math
import sys
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from nonogram.line.chain import Chain
from nonogram.methods.auto.local import by_reflections
from nonogram.methods.auto.nearby import rivals
from nonogram.methods.auto.search import fewest_first, follow_beliefs, likeliest_first
from nonogram.methods.auto.sweeps import Beliefs, Prices
from nonogram.methods.job import STRATEGY, Job, Stalled
from nonogram.methods.logic.board import Board
from nonogram.methods.logic.deduce import new_board, new_prober, probe, propagate
from nonogram.methods.logic.probing import Prober

_MOST_CLAUSES = 20_000_000  # past this a formula would not fit in memory, so the search goes on
_CLAUSES_IN_A_SLICE = 100_000  # the first local search may take as long as the encoding would
_SECOND_LOOK = 8  # times the first; SAT comes next, whose encoding alone takes as long
_FEWEST_CELLS = 1000  # a look is no shorter than for that many, since each try solves every line
_FUNCTION_COST = 50  # a line that is no chain, in chain solves


class Effort(NamedTuple):
    """How far each stage goes before the next takes over. Tests force a stage with zeros."""

    probing: int = 20_000_000  # line solves
    belief_rounds: int = 80
    search: int = 150_000  # line solves for each search
    local: float = 0.005  # slices for each open cell, in the longest turn between SAT's
    nearby: float = 20  # line solves for each open cell, in the first look near a solution
    prices: bool = True


USUAL = Effort()


def auto(job: Job, effort: Effort = USUAL, line_solves: int | None = None) -> Iterator[list[str]]:
    """With `line_solves`, it stalls when probing and then a search have each spent as many."""
    board = new_board(job)
    if not propagate(job, board):
        return
    if board.first_open() < 0:
        job.complete = True
        yield job.known
    elif any(map(job.automata.recalls, job.puzzle.clues)):  # no formula can hold those
        job.tell("stage", "line logic has stalled: searching")
        yield from fewest_first(job, board, (line_solves or math.inf) / _FUNCTION_COST**2)
    elif line_solves:
        short = effort._replace(probing=line_solves, search=line_solves)
        yield from _Stages(job, board, short).early_solutions()
    else:
        yield from _Stages(job, board, effort).solutions()


def others_than(job: Job, board: Board, solution: list[str]) -> Iterator[list[str]]:
    """Every other solution, from a settled board."""
    return (grid for grid in _Stages(job, board, USUAL).solutions(solution) if grid != solution)


class _Stages:
    def __init__(self, job: Job, board: Board, effort: Effort) -> None:
        self.job = job
        self.board = board
        self.all_chains = all(isinstance(job.automata.exact(c), Chain) for c in job.puzzle.clues)
        if not self.all_chains:
            effort = effort._replace(
                probing=effort.probing // _FUNCTION_COST**2,
                search=effort.search // _FUNCTION_COST,
                nearby=effort.nearby / _FUNCTION_COST,
            )
        self.effort = effort
        self.prober: Prober = new_prober(job, board)
        self.turn = 1  # slices of local search; turns start short, as SAT's do
        self.local = self.local_search(pulled=True)
        self.found: dict[tuple[str, ...], list[str]] = {}
        self.sat: Iterator[list[str]] | None = None

    def solutions(self, drawing: list[str] | None = None) -> Iterator[list[str]]:
        job = self.job
        if not probe(job, self.board, self.prober, self.board.solves + self.effort.probing):
            return
        for grid in self.candidates(drawing):
            if tuple(grid) not in self.found:
                self.found[tuple(grid)] = grid
                yield grid

    def early_solutions(self) -> Iterator[list[str]]:
        """Those that the stages before the local search find."""
        job = self.job
        if not probe(job, self.board, self.prober, self.board.solves + self.effort.probing):
            return
        beliefs = Beliefs(self.board)
        likely = None
        if self.board.first_open() >= 0 and self.all_chains:
            likely = follow_beliefs(job, self.board, beliefs, self.effort.belief_rounds)
        if likely:
            yield likely
        yield from (grid for grid in self.search(beliefs, self.effort.search) if grid != likely)
        if not job.complete:
            raise Stalled

    def candidates(self, drawing: list[str] | None) -> Iterator[list[str]]:
        """Every solution, perhaps with repeats."""
        job = self.job
        if self.board.first_open() < 0:
            job.complete = True
            yield job.known
            return
        job.tell("stage", "probing has stalled: searching")
        beliefs = Beliefs(self.board)
        first = drawing or self.first_solution(beliefs)
        if first is not None:
            yield first
        if first is None or job.complete:
            return
        self.local = self.local_search(pulled=False)
        self.turn = 1
        yield from self.look_near(first, self.effort.nearby)
        if len(self.found) == 1 and self.effort.prices and self.all_chains:
            self.count_out(first)
        if self.sat is None or self.board.first_open() < 0:
            beliefs.adopt(job.symbols(first))
            yield from self.search(beliefs, self.effort.search)
        if not job.complete:
            yield from self.look_near(first, _SECOND_LOOK * self.effort.nearby)
            # A drawing's rivals, if none is near, are as hard to find as a first solution.
            if drawing and (far := self.local_slices(self.longest_turn())):
                yield far
            yield from self.sat or self.last_resort(beliefs)

    def look_near(self, solution: list[str], effort: float) -> Iterator[list[str]]:
        """A second solution, if none is known yet."""
        solves = int(effort * max(self.job.open_cells(), _FEWEST_CELLS))
        near = rivals(self.job, self.board, solution, solves)
        if len(self.found) == 1 and (grid := next(near, None)):
            self.job.tell("guess", "a part of that solution can be filled another way", grid)
            yield grid

    def search(self, beliefs: Beliefs, effort: int) -> Iterator[list[str]]:
        return likeliest_first(self.job, self.board, self.prober, beliefs, effort)

    def first_solution(self, beliefs: Beliefs) -> list[str] | None:
        rounds = self.effort.belief_rounds * self.all_chains
        grid = follow_beliefs(self.job, self.board, beliefs, rounds)
        grid = grid or next(self.search(beliefs, self.effort.search), None)
        if grid or self.job.complete:
            return grid
        from nonogram.methods.auto.sat import estimated_clauses  # easy puzzles never load it

        self.turn += estimated_clauses(self.job) // _CLAUSES_IN_A_SLICE
        return self.local_turn() or next(self.last_resort(beliefs), None)

    def local_search(self, pulled: bool) -> Iterator[list[str] | None]:
        if self.all_chains:
            yield from by_reflections(self.job, self.board, STRATEGY.get(), pulled)

    def longest_turn(self) -> int:
        return math.ceil(self.effort.local * self.job.open_cells())

    def local_turn(self) -> list[str] | None:
        self.turn = min(2 * self.turn, self.longest_turn())
        is_all = STRATEGY.get() % 2 and not self.found  # other cores have the exact methods
        return self.local_slices(sys.maxsize if is_all else self.turn)

    def local_slices(self, slices: int) -> list[str] | None:
        """A new solution, while that could still change the verdict."""
        job = self.job
        stage = job.stage
        job.stage = "local search"
        grid = next(filter(None, islice(self.local, slices * (len(self.found) < 2))), None)
        job.stage = stage
        if grid is None:
            return None
        if tuple(grid) in self.found:  # that suggests that there is no other
            self.local = iter(())
            return None
        job.tell("guess", "a local search over whole placements has come to rest", grid)
        return grid

    def count_out(self, solution: list[str]) -> None:
        """Rule out what counting can, for as long as it finds something."""
        job = self.job
        board = self.board
        prices = Prices(board, job.symbols(solution))
        while board.first_open() >= 0 and prices.narrow():
            text = "counting what the rows supply and the columns need rules out other choices"
            job.tell("probe", text, board.rows(job.puzzle.symbols))
            board.propagate()
            self.prober.run(board.solves + self.effort.probing)

    def last_resort(self, beliefs: Beliefs) -> Iterator[list[str]]:
        from nonogram.methods.auto.sat import by_sat, estimated_clauses
        from nonogram.methods.cadical import has_cadical

        if not has_cadical() or estimated_clauses(self.job) > _MOST_CLAUSES:
            return self.searches_by_turns(beliefs)
        self.sat = by_sat(self.job, self.board, self.prober, self.found.values(), self.local_turn)
        return self.sat

    def searches_by_turns(self, beliefs: Beliefs) -> Iterator[list[str]]:
        """In place of SAT. The turns double, so the search is in the end given all it needs."""
        length = 1
        while True:
            yield from self.search(beliefs, length * max(self.effort.search, 1))
            if self.job.complete:
                return
            if grid := self.local_slices(length):
                yield grid
            length *= 2
