"""What `check` gives."""

from dataclasses import dataclass

from nonogram.advice.designing.difficulty import Difficulty
from nonogram.puzzle import Grid
from nonogram.result import Result
from thompson.terminal import shown_by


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
