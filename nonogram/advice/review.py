"""What `check` gives."""

from dataclasses import dataclass

from nonogram.advice.designing.difficulty import Difficulty
from nonogram.puzzle import Grid
from nonogram.result import Result
from thompson.terminal import shown_by


@dataclass(frozen=True)
class Review:
    """What `check` returns. Print it with rich to see it drawn.

    Attributes:
        result: A `Result`, with up to 50 solutions.
        difficulty: For a unique puzzle, the weakest reasoning that solves it: "overlap", "line",
            "probe" or "search".
        common: If there are several solutions, a grid with `?` wherever those in `result` differ.
        givens: Then also a grid of a few cells that leave only one: the goal, if there is one.
            With a `wanted_difficulty`, they are enough for that reasoning, and a unique puzzle
            has them too if it is harder. They include the cells that the puzzle gives already.
        wanted_difficulty: The `difficulty` that `check` was asked to reach, if any.
    """

    result: Result
    difficulty: Difficulty | None = None
    common: Grid | None = None
    givens: Grid | None = None
    wanted_difficulty: Difficulty | None = None

    __rich__ = shown_by("nonogram.views.advice", "review_view")
