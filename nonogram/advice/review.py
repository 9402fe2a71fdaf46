"""A designer's questions: is it unique, how hard is it, and what would make it unique?"""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Literal

from nonogram.clues import BLANK, UNKNOWN
from nonogram.driver.verdict import solve
from nonogram.methods.job import Job
from nonogram.puzzle import Grid, Puzzle
from nonogram.result import Result
from nonogram.rules import as_known, is_solution
from thompson.terminal import shown_by

Difficulty = Literal["overlap", "line", "probe", "search"]
MOST_SOLUTIONS = 50


@dataclass(frozen=True)
class Review:
    """`difficulty` is the weakest reasoning that solves a unique puzzle.

    With several solutions, `common` has `?` wherever those in `result` differ, and `givens` is a
    grid of a few cells that leave only one: the goal, if the puzzle has one.
    """

    result: Result
    difficulty: Difficulty | None = None
    common: Grid | None = None
    givens: Grid | None = None

    __rich__ = shown_by("nonogram.views.advice", "review_view")


def check(puzzle: Puzzle, timeout: float | None = None) -> Review:
    """What is not settled in `timeout` seconds stays None."""
    job = Job(puzzle, timeout)
    result = solve(puzzle, max_solutions=MOST_SOLUTIONS, timeout=timeout)
    if result.status == "unique":
        return Review(result, _difficulty(job))
    if result.status != "multiple":
        return Review(result)
    cells = zip(*(job.symbols(as_known(puzzle, grid)) for grid in result.solutions), strict=True)
    common = _grid(job, {i: each[0] for i, each in enumerate(cells) if len(set(each)) == 1})
    return Review(result, None, common, _givens(job, result.solutions))


def _difficulty(job: Job) -> Difficulty | None:
    found: Difficulty = "search"
    methods: tuple[Difficulty, ...] = ("probe", "line", "overlap")
    for method in methods[: 2 if job.puzzle.has_patterns else 3]:
        status = solve(job.puzzle, method, timeout=job.time_left()).status
        if status != "unique":
            return found if status == "stalled" else None
        found = method
    return found


def _grid(job: Job, symbols: dict[int, int]) -> Grid:
    puzzle = job.puzzle
    rows = (puzzle.line_cells(row) for row in range(puzzle.height))
    texts = (
        "".join(puzzle.symbols[symbols[c]] if c in symbols else UNKNOWN for c in row)
        for row in rows
    )
    return Grid(texts, puzzle)


def _givens(job: Job, solutions: list[Grid]) -> Grid | None:
    puzzle, fixed = job.puzzle, dict(job.givens())
    goal = puzzle.goal if puzzle.goal and is_solution(puzzle, puzzle.goal) else solutions[0]
    target, blank = job.symbols(as_known(puzzle, goal)), puzzle.symbols.find(BLANK)

    def rivals(cells: list[int], most: int) -> list[set[int]] | None:
        """Where each other solution with these cells differs from the target."""
        givens = tuple(_grid(job, fixed | {cell: target[cell] for cell in cells}))
        result = solve(replace(puzzle, givens=givens), "auto", most, job.time_left())
        others = [job.symbols(as_known(puzzle, grid)) for grid in result.solutions]
        others = [other for other in others if other != target]
        differences = [{i for i, s in enumerate(other) if s != target[i]} for other in others]
        return None if result.timed_out else differences

    chosen: list[int] = []
    while others := rivals(chosen, 8):
        while others:  # the cell that rules out the most, and a filled one if there is a choice
            votes = Counter(cell for cells in others for cell in sorted(cells))
            chosen.append(max(votes, key=lambda cell: (votes[cell], target[cell] != blank)))
            others = [cells for cells in others if chosen[-1] not in cells]
    if others is None:
        return None
    for cell in list(chosen):
        if rivals([other for other in chosen if other != cell], 2) == []:
            chosen.remove(cell)
    return _grid(job, fixed | {cell: target[cell] for cell in chosen})
