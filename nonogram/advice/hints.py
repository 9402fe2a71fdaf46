"""What `hint` gives."""

from dataclasses import dataclass
from typing import Literal

from nonogram.puzzle import Grid
from thompson.terminal import shown_by

Kind = Literal["overlap", "line", "contradiction", "guess", "solved", "mistake", "conflict"]


@dataclass(frozen=True)
class Hint:
    """What `hint` returns. Print it with rich to see it drawn.

    Attributes:
        kind: The argument for the step: "overlap", "line", "contradiction" or "guess". Or else
            "solved", "mistake" if the player's marks are wrong, or "conflict" if the clues are.
        text: The step, in words.
        grid: The player's grid after the step.
        cells: The (row, column) of each cell to look at, from 0.
        lines: The lines to look at, counting the rows and then the columns from 0.
    """

    kind: Kind
    text: str
    grid: Grid
    cells: tuple[tuple[int, int], ...] = ()
    lines: tuple[int, ...] = ()

    __rich__ = shown_by("nonogram.views.advice", "hint_view")
