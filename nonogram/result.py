"""What solving a puzzle gives."""

from dataclasses import dataclass, field
from typing import Literal

from nonogram.puzzle import Grid, Puzzle

Status = Literal["unique", "multiple", "solved", "unsolvable", "stalled", "timeout", "error"]


@dataclass(frozen=True, kw_only=True)
class Result:
    """What `solve` returns: a verdict, with its evidence.

    Attributes:
        status: "unique", "multiple", "solved" if uniqueness is not settled, "unsolvable", "stalled"
            if a method of pure logic got stuck, "timeout", or in a batch "error".
        solutions: Those that were found, each a `Grid`.
        partial: The cells that are certain, if the method stalled or ran out of time.
        reason: Why the puzzle is unsolvable.
        complete: Whether `solutions` is proved to hold them all.
        timed_out: Whether the time ran out, even after some solutions.
        seconds: How long it took.
        stats: Counts of the method's work, by name.
        puzzle: The puzzle.
        error: In a batch, the message of the error.
        file: In a batch, the file that the puzzle came from.
        index: In a batch, the puzzle's number in that file, from 1.

    Example:
        >>> solve(Puzzle([[1]], [[]])).reason
        'the rows have 1 black cells but the columns have 0'
    """

    status: Status
    solutions: list[Grid] = field(default_factory=list)
    partial: Grid | None = None
    reason: str = ""
    complete: bool = False
    timed_out: bool = False
    seconds: float = field(default=0.0, compare=False)
    stats: dict[str, int] = field(default_factory=dict, compare=False)
    puzzle: Puzzle | None = None
    error: str = ""
    file: str | None = None
    index: int = 1

    def _repr_svg_(self) -> str | None:
        grid = self.solutions[0] if self.solutions else self.partial
        return None if grid is None else str(grid._repr_svg_())
