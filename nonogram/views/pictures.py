"""Save a puzzle or a solution, fit to print."""

import os
from collections.abc import Sequence

from nonogram.errors import PuzzleError
from nonogram.puzzle import Puzzle
from nonogram.views.png import to_png
from nonogram.views.svg import to_svg
from thompson.terminal import write_whole


def draw(puzzle: Puzzle, path: str | os.PathLike[str], grid: Sequence[str] | None = None) -> None:
    """Draw a puzzle with its clues, fit to print.

    Args:
        puzzle: A `Puzzle`.
        path: A file that ends in `.svg`, or in `.png`, which needs the extra `image`.
        grid: The cells to show, such as a solution. By default the grid is empty.

    Raises:
        PuzzleError: The file has another extension, or the grid does not suit the puzzle.
        OSError: The file cannot be written.

    Example:
        >>> draw(load("examples/puzzles/teapot.non"), "teapot.svg")
    """
    if grid is not None:
        puzzle.checked_grid(grid, "drawn")
    name = os.fspath(path)
    if not name.lower().endswith((".svg", ".png")):
        raise PuzzleError(f"{name}: a picture is a .svg or a .png file")
    write_whole(
        path, to_svg(puzzle, grid) if name.lower().endswith(".svg") else to_png(puzzle, grid)
    )
