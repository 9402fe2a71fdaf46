"""What solving a puzzle gives."""

from dataclasses import dataclass, field
from typing import Literal

from nonogram.puzzle import Grid, Puzzle

Status = Literal["unique", "multiple", "solved", "unsolvable", "stalled", "timeout", "error"]


@dataclass(frozen=True, kw_only=True)
class Result:
    """A verdict with its evidence. A grid is a list of rows; `?` marks a cell that is not known."""

    status: Status
    solutions: list[Grid] = field(default_factory=list)
    partial: Grid | None = None  # what is certain, if the method stalled or ran out of time
    reason: str = ""  # why the puzzle is unsolvable
    complete: bool = False  # whether `solutions` is proved to hold them all
    timed_out: bool = False
    seconds: float = field(default=0.0, compare=False)
    stats: dict[str, int] = field(default_factory=dict, compare=False)
    puzzle: Puzzle | None = None
    # In a batch:
    error: str = ""
    file: str | None = None
    index: int = 1

    def _repr_svg_(self) -> str | None:
        grid = self.solutions[0] if self.solutions else self.partial
        return None if grid is None else str(grid._repr_svg_())
