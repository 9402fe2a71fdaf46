"""A designer's questions: is it unique, how hard is it, and what would make it unique?"""

from contextlib import suppress
from dataclasses import replace

from nonogram.advice.designing.difficulty import DIFFICULTIES, Difficulty, rank, rated
from nonogram.advice.designing.givens import few_givens, givens_for, grid_of
from nonogram.advice.designing.uniqueness import verdict_near_goal
from nonogram.advice.review import Review
from nonogram.errors import PuzzleError
from nonogram.methods.job import Job, OutOfTime
from nonogram.puzzle import Grid, Puzzle
from nonogram.result import Result
from nonogram.rules import as_known, valid_goal

MOST_SOLUTIONS = 50
_VERDICTS_SHARE = 0.5  # of the time, if a difficulty is wanted: its given cells need no verdict


def check(puzzle: Puzzle, timeout: float | None = None, *, difficulty: str | None = None) -> Review:
    """Find out whether a puzzle is unique, how hard it is, and what would make it unique.

    Args:
        puzzle: A `Puzzle`. If it has a `goal`, the search for other solutions starts there.
        timeout: The most seconds to spend. What is not settled by then stays None.
        difficulty: "overlap", "line", "probe" or "search". The given cells are then chosen so that
            this reasoning solves the puzzle, even if it is unique without them.

    Returns:
        A `Review`.

    Raises:
        PuzzleError: There is no such difficulty, or it is "overlap" and a clue is a pattern.

    Example:
        >>> review = check(Puzzle([[1], [1]], [[1], [1]]))
        >>> review.result.status, review.common
        ('multiple', ['??', '??'])
    """
    job = Job(puzzle, timeout)
    wanted = None if difficulty is None else DIFFICULTIES[rank(difficulty)]
    if wanted == "overlap" and puzzle.has_patterns:
        raise PuzzleError("overlap needs blocks to slide; for pattern clues the easiest is line")
    if timeout and wanted:
        timeout *= _VERDICTS_SHARE
    result = verdict_near_goal(puzzle, MOST_SOLUTIONS, timeout)
    common = _common_cells(job, result) if result.status == "multiple" else None
    review = Review(result, common=common, wanted_difficulty=wanted)
    with suppress(OutOfTime):
        if result.status == "unique":
            review = replace(review, difficulty=rated(job))
        if approved_puzzle(review) is None and (wanted or result.status == "multiple"):
            review = replace(review, givens=_givens(job, result, wanted))
    return review


def _common_cells(job: Job, result: Result) -> Grid:
    solutions = (job.symbols(as_known(job.puzzle, grid)) for grid in result.solutions)
    cells = zip(*solutions, strict=True)
    return grid_of(job, {i: each[0] for i, each in enumerate(cells) if len(set(each)) == 1})


def _givens(job: Job, result: Result, wanted: Difficulty | None) -> Grid | None:
    puzzle = job.puzzle
    solutions = [as_known(puzzle, grid) for grid in result.solutions]
    goal = as_known(puzzle, valid_goal(puzzle) or next(iter(solutions), []))
    if not goal:
        return None
    return givens_for(wanted, job, goal, solutions) if wanted else few_givens(job, goal, solutions)


def approved_puzzle(review: Review) -> Puzzle | None:
    """With the given cells, if it is then known to be unique, and no harder than was wanted."""
    puzzle = review.result.puzzle
    assert puzzle is not None
    if review.givens is not None:
        are_new = review.givens != Job(puzzle).known
        return replace(puzzle, givens=tuple(review.givens)) if are_new else puzzle
    at_most = review.difficulty or "search"
    is_easy_enough = rank(at_most) <= rank(review.wanted_difficulty or "search")
    return puzzle if review.result.status == "unique" and is_easy_enough else None
