"""Why a puzzle has no solution: a small set of lines that conflict, and the likely slip."""

import time
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from functools import partial

import thompson
from nonogram.clues import Clue, clue_of
from nonogram.driver.verdict import solve
from nonogram.methods.job import Job, OutOfTime
from nonogram.methods.logic.board import Board
from nonogram.methods.logic.probing import Prober
from nonogram.puzzle import Puzzle
from nonogram.rules import first_overlong, lines_of

_PATIENCE = 10.0  # seconds; past that the set is still a conflict, only less small


def _only(puzzle: Puzzle, kept: Collection[int]) -> Puzzle:
    """The puzzle in which every other line may hold anything."""
    free = f"[{thompson.escape(puzzle.alphabet)}]*"
    clues = tuple(clue if line in kept else free for line, clue in enumerate(puzzle.clues))
    return replace(puzzle, rows=clues[: puzzle.height], columns=clues[puzzle.height :])


def conflicting_lines(puzzle: Puzzle) -> list[int]:
    """Lines that cannot all be satisfied. Dropping any one of them ends the argument found."""
    if overlong := first_overlong(puzzle):
        return [overlong[0]]
    job = Job(puzzle, _PATIENCE)

    def by_logic(kept: Collection[int], probing: bool) -> bool:
        clues = enumerate(puzzle.clues)
        solvers = [job.automata.exact(clue) if line in kept else list for line, clue in clues]
        board = Board(puzzle.height, puzzle.width, len(puzzle.alphabet), solvers, job.check)
        for cell, symbol in job.givens():
            board.assign(cell, symbol)
        return not (board.propagate() and (not probing or Prober(board).run()))

    def by_search(kept: Collection[int]) -> bool:
        job.check()
        return solve(_only(puzzle, kept), max_solutions=1, timeout=0.5).status == "unsolvable"

    lines = list(range(len(puzzle.clues)))
    with suppress(OutOfTime):
        logic = (partial(by_logic, probing=probing) for probing in (False, True))
        refutes = next((each for each in logic if each(lines)), None) or by_search
        size = len(lines)
        while size := size // 2:
            for chunk in [lines[i : i + size] for i in range(0, len(lines), size)]:
                if refutes(rest := set(lines).difference(chunk)):
                    lines = sorted(rest)
    return lines


def likely_slips(puzzle: Puzzle, suspects: list[int]) -> list[tuple[int, Clue]]:
    """The lines that alone stand in the way, each with a clue that would do."""
    deadline = time.monotonic() + _PATIENCE
    slips: list[tuple[int, Clue]] = []
    for line in suspects:
        if time.monotonic() > deadline or not isinstance(puzzle.clues[line], tuple):
            continue
        others = set(range(len(puzzle.clues))) - {line}
        for grid in solve(_only(puzzle, others), max_solutions=1, timeout=1).solutions:
            slips.append((line, clue_of(lines_of(grid)[line])))
    return slips
