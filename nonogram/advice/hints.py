"""What `hint` gives."""

from dataclasses import dataclass
from typing import Literal

from nonogram.puzzle import Grid
from thompson.terminal import shown_by

Kind = Literal["overlap", "line", "contradiction", "guess", "solved", "mistake", "conflict"]


@dataclass(frozen=True)
class Hint:
    """`grid` is the player's after the step. `cells` are the (row, column) to look at, from 0."""

    kind: Kind
    text: str
    grid: Grid
    cells: tuple[tuple[int, int], ...] = ()
    lines: tuple[int, ...] = ()

    __rich__ = shown_by("nonogram.views.advice", "hint_view")
