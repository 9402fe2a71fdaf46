"""A designer's questions: is it unique, how hard is it, and what would make it unique?"""

from contextlib import suppress

from nonogram.advice.designing.difficulty import rated
from nonogram.advice.designing.givens import few_givens, grid_of
from nonogram.advice.designing.uniqueness import verdict_near_goal
from nonogram.advice.review import Review
from nonogram.methods.job import Job, OutOfTime
from nonogram.puzzle import Puzzle
from nonogram.rules import as_known, valid_goal

MOST_SOLUTIONS = 50


def check(puzzle: Puzzle, timeout: float | None = None) -> Review:
    """Find out whether a puzzle is unique, how hard it is, and what would make it unique.

    Args:
        puzzle: A `Puzzle`. If it has a `goal`, the search for other solutions starts there.
        timeout: The most seconds to spend. What is not settled by then stays None.

    Returns:
        A `Review`.

    Example:
        >>> review = check(Puzzle([[1], [1]], [[1], [1]]))
        >>> review.result.status, review.common
        ('multiple', ['??', '??'])
    """
    job = Job(puzzle, timeout)
    result = verdict_near_goal(puzzle, MOST_SOLUTIONS, timeout)
    if result.status == "unique":
        with suppress(OutOfTime):
            return Review(result, rated(job))
    if result.status != "multiple":
        return Review(result)
    solutions = [as_known(puzzle, grid) for grid in result.solutions]
    cells = zip(*map(job.symbols, solutions), strict=True)
    common = grid_of(job, {i: each[0] for i, each in enumerate(cells) if len(set(each)) == 1})
    goal = as_known(puzzle, valid_goal(puzzle) or result.solutions[0])
    with suppress(OutOfTime):
        return Review(result, None, common, few_givens(job, goal, solutions))
    return Review(result, None, common)
