"""Cells to give in advance, so that only one solution is left."""

from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from random import Random

from nonogram.advice.uniqueness import verdict_near_goal
from nonogram.clues import BLANK, UNKNOWN
from nonogram.methods.job import Job
from nonogram.methods.logic.deduce import new_board
from nonogram.puzzle import Grid
from nonogram.rules import as_known

_TRIES = 40  # cells compared for each one given
_MOST_CELLS = 3_000_000  # solved again, in trying to do without some


def grid_of(job: Job, symbols: dict[int, int]) -> Grid:
    puzzle = job.puzzle
    rows = (puzzle.line_cells(row) for row in range(puzzle.height))
    texts = (
        "".join(puzzle.symbols[symbols[c]] if c in symbols else UNKNOWN for c in row)
        for row in rows
    )
    return Grid(texts, puzzle)


def few_givens(job: Job, goal: list[str]) -> Grid | None:
    """Enough for uniqueness, and none that is needless. None if time runs out."""
    puzzle, fixed = job.puzzle, dict(job.givens())
    target, blank = job.symbols(as_known(puzzle, goal)), puzzle.symbols.find(BLANK)

    def differing(cells: list[int], most: int) -> list[set[int]] | None:
        """Where each other solution with these cells differs from the target."""
        givens = tuple(grid_of(job, fixed | {cell: target[cell] for cell in cells}))
        result = verdict_near_goal(
            replace(puzzle, givens=givens, goal=tuple(goal)), most, job.time_left()
        )
        others = [job.symbols(as_known(puzzle, grid)) for grid in result.solutions]
        others = [other for other in others if other != target]
        differences = [{i for i, s in enumerate(other) if s != target[i]} for other in others]
        return None if result.timed_out else differences

    chosen: list[int] = []
    while others := differing(chosen, 8):
        while others:  # the cell that rules out the most, and a filled one if there is a choice
            votes = Counter(cell for cells in others for cell in sorted(cells))
            chosen.append(max(votes, key=lambda cell: (votes[cell], target[cell] != blank)))
            others = [cells for cells in others if chosen[-1] not in cells]
    if others is None:
        return None
    for cell in list(chosen):
        if differing([other for other in chosen if other != cell], 2) == []:
            chosen.remove(cell)
    return grid_of(job, fixed | {cell: target[cell] for cell in chosen})


def easy_givens(job: Job, goal: list[str]) -> Grid:
    """Enough for line logic. They are more, but need no proof, so they come at once."""
    target = job.symbols(as_known(job.puzzle, goal))
    board, chosen = new_board(job), []
    board.propagate()
    root = board.trail_size

    def give(cells: list[int]) -> int:
        for cell in cells:
            board.assign(cell, target[cell])
        board.propagate()
        return board.trail_size

    def gain(cell: int) -> tuple[int, bool]:
        mark, reached = board.trail_size, give([cell])
        board.undo(mark)
        return reached, job.puzzle.symbols[target[cell]] != BLANK

    def open_cells() -> Iterator[int]:
        while waiting:
            if len(board.options(cell := waiting.popleft())) > 1:
                yield cell

    waiting = deque(Random(0).sample(range(len(target)), len(target)))
    while tried := list(islice(open_cells(), _TRIES)):
        chosen.append(max(tried, key=gain))
        give(chosen[-1:])
        waiting += tried
    for cell in chosen[: _MOST_CELLS // len(target)]:  # a later one may have made it needless
        board.undo(root)
        give([other for other in chosen if other != cell])
        if board.first_open() < 0:
            chosen.remove(cell)
    return grid_of(job, dict(job.givens()) | {cell: target[cell] for cell in chosen})
