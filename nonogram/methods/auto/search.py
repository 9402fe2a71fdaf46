"""Short searches. Each leaves the board as it found it, plus whatever it has proved."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from nonogram.events import Kind
from nonogram.methods.auto.beliefs import Beliefs
from nonogram.methods.job import Job
from nonogram.methods.logic.board import Board
from nonogram.methods.logic.probing import Prober

_STRONGEST = 0.4  # reinforcement past this only freezes the beliefs where they are
_DAMPING = 0.15  # share of the old belief kept in each round, which stops oscillation
_FIRST_RESTART = 30  # failures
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


class Guesses(list[tuple[int, int, int]]):
    """The stack of a depth-first search. `job` is told each step, if there is one."""

    def __init__(self, board: Board, job: Job | None = None) -> None:
        self.board, self.job = board, job

    def make(self, cell: int, symbol: int) -> None:
        self.append((self.board.trail_size, cell, symbol))
        self.board.assign(cell, symbol)
        self._tell("guess", cell, symbol)

    def refute_last(self) -> None:
        mark, cell, symbol = self.pop()
        self.board.undo(mark)
        self.board.exclude(cell, symbol)
        self._tell("backtrack", cell, symbol)

    def take_back(self) -> None:
        if self:
            self.board.undo(self[0][0])
            self.clear()

    def _tell(self, kind: Kind, cell: int, symbol: int) -> None:
        if job := self.job:
            job.count("guesses", kind == "guess")
            job.check()
            if job.on_event is not None:
                verb = "is" if kind == "guess" else "is not"
                text = f"{job.cell_name(cell)} {verb} {job.symbol_name(symbol)}"
                job.tell(kind, text, self.board.rows(job.puzzle.symbols))


def depth_first(
    job: Job, board: Board, prober: Prober, beliefs: Beliefs, effort: int
) -> Iterator[list[str]]:
    """Guess where probing gets furthest, the likeliest symbol first, and probe after each guess.

    Gives up `effort` line solves after the last solution. Sets `job.complete` if it has seen all.
    """
    guesses, limit, consistent = Guesses(board, job), board.solves + effort, True
    try:
        while board.solves < limit or not consistent or board.first_open() < 0:
            if consistent and board.first_open() < 0:
                job.complete = not guesses
                yield board.rows(job.puzzle.symbols)
                limit, consistent = board.solves + effort, False
            if consistent:
                guesses.make(cell := prober.best_cell(), beliefs.likeliest(cell))
            elif guesses:
                guesses.refute_last()
            else:
                job.complete = True
                return
            consistent = board.propagate() and prober.run(limit)
    finally:
        guesses.take_back()
    job.known = board.rows(job.puzzle.symbols)
    job.tell("backtrack", "this search is not getting there, so its guesses are taken back")


def fewest_first(job: Job, board: Board) -> Iterator[list[str]]:
    """Every solution, with no probing, for lines that are too costly to probe.

    It guesses the cell with the fewest symbols for the number of times that its lines have failed
    (dom/wdeg, after Boussemart and others). Until it has a solution, it restarts ever more rarely.
    """
    puzzle, guesses = job.puzzle, Guesses(board, job)
    failures = [1] * len(puzzle.clues)
    consistent, patience, failed = True, float(_FIRST_RESTART), 0
    while consistent or guesses:
        if not consistent:
            guesses.refute_last()
        elif board.first_open() < 0:
            job.complete, consistent, patience = not guesses, False, math.inf
            yield board.rows(puzzle.symbols)
            continue
        else:
            if failed > patience and guesses:
                guesses.take_back()
                failed, patience = 0, 1.5 * patience
            _, cell = min(
                (mask.bit_count() / (failures[row] + failures[puzzle.height + at]), cell)
                for row in range(puzzle.height)
                for at, (cell, mask) in enumerate(
                    zip(puzzle.line_cells(row), board.masks(row), strict=True)
                )
                if mask.bit_count() > 1
            )
            guesses.make(cell, board.options(cell)[0])
        if not (consistent := board.propagate()):
            failures[board.conflict] += 1
            failed += 1
    job.complete = True
