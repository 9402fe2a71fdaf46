"""The tournaments' answers: `$n`, then the rows as 0 and 1 between tabs."""

from collections.abc import Sequence

from nonogram.errors import PuzzleError
from nonogram.formats.tournament import read
from nonogram.puzzle import Puzzle

__all__ = ["read", "write"]


def write(puzzles: Sequence[Puzzle]) -> str:
    lines = []
    for number, puzzle in enumerate(puzzles, 1):
        if puzzle.width != puzzle.height or puzzle.width == 1:
            raise PuzzleError("a tournament's solution file holds only squares of 2 × 2 or more")
        lines.append(f"${number}")
        lines += [
            "\t".join("0" if cell == "." else "1" for cell in row) for row in puzzle.goal or ()
        ]
    return "\n".join([*lines, ""])
