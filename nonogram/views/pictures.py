"""Save a puzzle or a solution, fit to print."""

import os
from collections.abc import Sequence

from nonogram.errors import PuzzleError
from nonogram.puzzle import Puzzle
from nonogram.views.png import to_png
from nonogram.views.svg import to_svg
from thompson.terminal import write_whole


def draw(puzzle: Puzzle, path: str | os.PathLike[str], grid: Sequence[str] | None = None) -> None:
    """Write a `.svg` or `.png` of the grid with its clues; with no `grid`, of the blank puzzle."""
    if grid is not None:
        puzzle.checked_grid(grid, "drawn")
    name = os.fspath(path)
    if not name.lower().endswith((".svg", ".png")):
        raise PuzzleError(f"{name}: a picture is a .svg or a .png file")
    write_whole(
        path, to_svg(puzzle, grid) if name.lower().endswith(".svg") else to_png(puzzle, grid)
    )
