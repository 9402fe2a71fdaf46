"""Short searches. Each leaves the board as it found it, plus whatever it has proved."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from nonogram.methods.auto.beliefs import Beliefs
from nonogram.methods.job import Job
from nonogram.methods.logic.board import Board
from nonogram.methods.logic.probing import Prober

_STRONGEST = 0.4  # reinforcement past this only freezes the beliefs where they are
_DAMPING = 0.15  # share of the old belief kept in each round, which stops oscillation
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


def depth_first(
    job: Job, board: Board, prober: Prober, beliefs: Beliefs, effort: int
) -> Iterator[list[str]]:
    """Guess where probing gets furthest, the likeliest symbol first, and probe after each guess.

    Gives up `effort` line solves after the last solution. Sets `job.complete` if it has seen all.
    """
    alphabet = job.puzzle.symbols
    guesses: list[tuple[int, int, int]] = []
    limit, consistent = board.solves + effort, True
    try:
        while board.solves < limit or not consistent or board.first_open() < 0:
            if consistent and board.first_open() < 0:
                job.complete = not guesses
                yield board.rows(alphabet)
                limit, consistent = board.solves + effort, False
            if consistent:
                cell = prober.best_cell()
                guesses.append((board.trail_size, cell, symbol := beliefs.likeliest(cell)))
                board.assign(cell, symbol)
                job.count("guesses")
            elif guesses:
                mark, cell, symbol = guesses.pop()
                board.undo(mark)
                board.exclude(cell, symbol)
            else:
                job.complete = True
                return
            if job.on_event is not None:
                verb = "is" if consistent else "is not"
                text = f"{job.cell_name(cell)} {verb} {job.symbol_name(symbol)}"
                job.tell("guess" if consistent else "backtrack", text, board.rows(alphabet))
            job.check()
            consistent = board.propagate() and prober.run(limit)
    finally:
        if guesses:
            board.undo(guesses[0][0])
    job.known = board.rows(alphabet)
    job.tell("backtrack", "this search is not getting there, so its guesses are taken back")
