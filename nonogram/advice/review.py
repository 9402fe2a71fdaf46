"""A designer's questions: is it unique, how hard is it, and what would make it unique?"""

import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

from nonogram.advice.difficulty import Difficulty, rated
from nonogram.clues import BLANK, UNKNOWN
from nonogram.driver.verdict import solve
from nonogram.methods.auto.local import by_reflections
from nonogram.methods.auto.nearby import rivals
from nonogram.methods.auto.stages import others_than
from nonogram.methods.job import Job, OutOfTime
from nonogram.methods.logic.deduce import new_board, probe, propagate
from nonogram.methods.logic.probing import Prober
from nonogram.puzzle import Grid, Puzzle
from nonogram.result import Result
from nonogram.rules import as_known, valid_goal
from thompson.terminal import shown_by

MOST_SOLUTIONS = 50
_PROBING = 400_000  # line solves
_FOR_MORE = 40  # tries once there is a rival
_FAR_SLICES = 20  # of local search, for a rival that is not near: about a second
_FEW_OPEN = 200  # cells; then the solver lists every solution sooner than neighbourhoods would
_FOR_GIVENS = 1.0  # seconds, for a large drawing; one that needs more is better mended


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
    """What is not settled in `timeout` seconds stays None.

    With no timeout, a large drawing gets one second for its `givens`; `math.inf` lifts that.
    """
    job = Job(puzzle, timeout)
    result = verdict_near_goal(puzzle, MOST_SOLUTIONS, timeout)
    if result.status == "unique":
        with suppress(OutOfTime):
            return Review(result, rated(job))
    if result.status != "multiple":
        return Review(result)
    cells = zip(*(job.symbols(as_known(puzzle, grid)) for grid in result.solutions), strict=True)
    common = _grid(job, {i: each[0] for i, each in enumerate(cells) if len(set(each)) == 1})
    if timeout is None and "tries" in result.stats:
        job.deadline = time.monotonic() + _FOR_GIVENS
    return Review(result, None, common, _givens(job, result.solutions))


def verdict_near_goal(puzzle: Puzzle, most: int, timeout: float | None) -> Result:
    """As `solve`, but with a goal there is no first solution to find, and others are near it."""
    if puzzle.has_patterns or not (goal := valid_goal(puzzle)):
        return solve(puzzle, max_solutions=most, timeout=timeout)
    started, job = time.perf_counter(), Job(puzzle, timeout)
    found = {tuple(goal): None}
    try:
        board = new_board(job)
        propagate(job, board)
        probe(job, board, Prober(board), board.solves + _PROBING)
        if sum(row.count(UNKNOWN) for row in job.known) <= _FEW_OPEN:
            return solve(puzzle, max_solutions=most, timeout=job.time_left())
        job.tell("stage", "looking for another solution near the goal")
        tries = 0
        for other in rivals(job, board, goal):
            job.count("tries")
            found |= {tuple(other): None} if other else {}
            tries += len(found) > 1
            if len(found) >= most or tries > _FOR_MORE:
                break
        if len(found) == 1:
            far = islice(by_reflections(job, board, 0, pulled=False), _FAR_SLICES)
            found[tuple(next(filter(None, far), goal))] = None
        if len(found) == 1:
            found |= dict.fromkeys(map(tuple, islice(others_than(job, board, goal), 1)))
            job.complete = len(found) == 1
    except OutOfTime:
        job.complete = False
    return Result(
        status="multiple" if len(found) > 1 else "unique" if job.complete else "solved",
        solutions=[Grid(grid, puzzle) for grid in found],
        complete=job.complete,
        timed_out=len(found) == 1 and not job.complete,
        seconds=time.perf_counter() - started,
        stats=job.stats,
        puzzle=puzzle,
    )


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
    goal = valid_goal(puzzle) or solutions[0]
    target, blank = job.symbols(as_known(puzzle, goal)), puzzle.symbols.find(BLANK)

    def differing(cells: list[int], most: int) -> list[set[int]] | None:
        """Where each other solution with these cells differs from the target."""
        givens = tuple(_grid(job, fixed | {cell: target[cell] for cell in cells}))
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
    return _grid(job, fixed | {cell: target[cell] for cell in chosen})
