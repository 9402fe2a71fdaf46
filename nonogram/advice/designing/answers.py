"""The answer to publish with a puzzle, and what is known about it."""

from dataclasses import replace

from nonogram.advice.designing.uniqueness import verdict_near_goal
from nonogram.driver.verdict import solve
from nonogram.puzzle import Grid, Puzzle
from nonogram.result import Result
from nonogram.rules import valid_goal

_TO_TELL_UNIQUE = 2  # solutions


def answer_to(puzzle: Puzzle, timeout: float | None) -> Result:
    """It keeps at most one solution: the goal if that is one, even if time runs out."""
    goal = valid_goal(puzzle)
    if goal is None:  # `verdict_near_goal` would then choose a solution by the clock
        result = solve(puzzle, max_solutions=_TO_TELL_UNIQUE, timeout=timeout)
        return replace(result, solutions=result.solutions[:1])
    result = verdict_near_goal(puzzle, _TO_TELL_UNIQUE, timeout)
    status = "solved" if result.status == "timeout" else result.status
    return replace(result, status=status, solutions=[Grid(goal, puzzle)], partial=None)
