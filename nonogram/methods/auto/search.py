"""Short searches. Each leaves the board as it found it, plus whatever it has proved."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from typing import Any

from nonogram.events import Kind
from nonogram.methods.auto.sweeps import Beliefs
from nonogram.methods.job import Job, Stalled
from nonogram.methods.logic.board import Board
from nonogram.methods.logic.probing import Prober

_STRONGEST = 0.4  # reinforcement past this only freezes the beliefs where they are
_DAMPING = 0.15  # share of the old belief kept in each round, which stops oscillation
_FIRST_RESTART = 30  # failures
_RESTART_GROWTH = 1.5
_ROUNDS_PER_DIVE = 10  # the beliefs hardly move in fewer


def follow_beliefs(job: Job, board: Board, beliefs: Beliefs, rounds: int) -> Any:
    """Reinforce the beliefs over some rounds, and now and then try them. A solution, or None."""
    root = board.trail_size
    for done in range(1, rounds + 1):
        beliefs.exchange(1, _DAMPING)
        beliefs.reinforce(_STRONGEST * done / rounds)
        if done % _ROUNDS_PER_DIVE == 0:
            grid = board.rows(job.puzzle.symbols) if beliefs.dive() else None
            board.undo(root)
            if grid is not None:
                job.tell("guess", "the open cells, as the lines' probabilities suggest", grid)
                return grid
    return None


class DepthFirst:
    """Guess a cell's symbol, draw the conclusions, and at a contradiction refute the last guess.

    A subclass says which guess to make, how far to reason after it, and when to give up.
    """

    is_told = True  # the job is told each step

    def __init__(self, job: Job, board: Board) -> None:
        self.job = job
        self.board = board
        self.guesses: list[tuple[int, int, int]] = []  # the trail's size before it, cell, symbol
        self.has_seen_all = False  # no solution follows those yielded, or the one being yielded

    def choose(self) -> tuple[int, int]:
        """The next guess, as (cell, symbol)."""
        raise NotImplementedError

    def settle(self) -> bool:
        """Draw the conclusions. False at a contradiction."""
        raise NotImplementedError

    def gives_up(self) -> bool:
        return False

    def solutions(self) -> Generator[list[str], None, None]:
        """From a settled board. It takes back its guesses in the end, not what it has proved."""
        consistent = True
        try:
            while True:
                if consistent and self.board.first_open() < 0:
                    self.has_seen_all = not self.guesses
                    yield self.board.rows(self.job.puzzle.symbols)
                    consistent = False
                if consistent and self.gives_up():
                    return
                if consistent:
                    self.guess(*self.choose())
                elif self.guesses:
                    self.refute_last()
                else:
                    self.has_seen_all = True
                    return
                consistent = self.settle()
        finally:
            self.take_back()

    def guess(self, cell: int, symbol: int) -> None:
        self.guesses.append((self.board.trail_size, cell, symbol))
        self.board.assign(cell, symbol)
        if self.is_told:
            self._tell("guess", cell, symbol)

    def refute_last(self) -> None:
        mark, cell, symbol = self.guesses.pop()
        self.board.undo(mark)
        self.board.exclude(cell, symbol)
        if self.is_told:
            self._tell("backtrack", cell, symbol)

    def take_back(self) -> None:
        if self.guesses:
            self.board.undo(self.guesses[0][0])
            self.guesses.clear()

    def _tell(self, kind: Kind, cell: int, symbol: int) -> None:
        job = self.job
        job.count("guesses", kind == "guess")
        job.check()
        if job.on_event is not None:
            verb = "is" if kind == "guess" else "is not"
            text = f"{job.cell_name(cell)} {verb} {job.symbol_name(symbol)}"
            job.tell(kind, text, self.board.rows(job.puzzle.symbols))


class ProbingSearch(DepthFirst):
    """Guess where probing gets furthest, and probe after each guess, until `limit` line solves."""

    def __init__(
        self, job: Job, board: Board, prober: Prober, symbol_for: Callable[[int], int], limit: int
    ) -> None:
        super().__init__(job, board)
        self.prober = prober
        self.symbol_for = symbol_for
        self.limit = limit

    def choose(self) -> tuple[int, int]:
        cell = self.prober.best_cell()
        return cell, self.symbol_for(cell)

    def settle(self) -> bool:
        return self.board.propagate() and self.prober.run(self.limit)

    def gives_up(self) -> bool:
        return self.board.solves >= self.limit


class _FewestFirst(DepthFirst):
    """Guess the cell with the fewest symbols for the number of times that its lines have failed.

    That is dom/wdeg, after Boussemart and others. It restarts ever more rarely.
    """

    def __init__(self, job: Job, board: Board, limit: float) -> None:
        super().__init__(job, board)
        self.limit = limit
        self.line_failures = [1] * len(job.puzzle.clues)
        self.failures = 0  # since the last restart
        self.restart_after = float(_FIRST_RESTART)

    def choose(self) -> tuple[int, int]:
        if self.failures > self.restart_after and self.guesses:
            self.take_back()
            self.failures = 0
            self.restart_after *= _RESTART_GROWTH
        puzzle = self.job.puzzle
        failures = self.line_failures
        _, cell = min(
            (mask.bit_count() / (failures[row] + failures[puzzle.height + at]), cell)
            for row in range(puzzle.height)
            for at, (cell, mask) in enumerate(
                zip(puzzle.line_cells(row), self.board.masks(row), strict=True)
            )
            if mask.bit_count() > 1
        )
        return cell, self.board.options(cell)[0]

    def settle(self) -> bool:
        if self.board.propagate():
            return True
        self.line_failures[self.board.conflict] += 1
        self.failures += 1
        return False

    def gives_up(self) -> bool:
        return self.board.solves >= self.limit


def likeliest_first(
    job: Job, board: Board, prober: Prober, beliefs: Beliefs, effort: int
) -> Iterator[list[str]]:
    """Gives up `effort` line solves after the last solution. Sets `job.complete` if it saw all."""
    search = ProbingSearch(job, board, prober, beliefs.likeliest, board.solves + effort)
    with closing(search.solutions()) as grids:
        for grid in grids:
            job.complete = search.has_seen_all
            yield grid
            search.limit = board.solves + effort
    if search.has_seen_all:
        job.complete = True
    else:
        job.known = board.rows(job.puzzle.symbols)
        job.tell("backtrack", "this search is not getting there, so its guesses are taken back")


def fewest_first(job: Job, board: Board, effort: float = math.inf) -> Iterator[list[str]]:
    """For lines that are too costly to probe. It stalls after `effort` line solves."""
    search = _FewestFirst(job, board, board.solves + effort)
    for grid in search.solutions():
        job.complete = search.has_seen_all
        search.restart_after = math.inf  # a restart would find this one again
        yield grid
    if not search.has_seen_all:
        raise Stalled
    job.complete = True
