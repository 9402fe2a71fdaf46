"""`.nin`: the width and the height, the rows, the columns."""

from collections.abc import Iterator, Sequence

from nonogram.formats.parts.sized import from_one_list, heading, sizes
from nonogram.formats.parts.text import Finding, number_lines
from nonogram.puzzle import Puzzle

ASSUMES = "the rows come before the columns"
LOOKALIKES = ("mk",)  # here, a lone # is a comment


def read(text: str) -> Iterator[Finding]:
    title, size, lines = heading(text)
    width, height = sizes(size, "width", "height")
    return from_one_list(title, size, lines, height, width)


def is_likely(text: str, puzzles: Sequence[Puzzle]) -> bool:
    return True  # the size has matched the number of clues


def write(puzzles: Sequence[Puzzle]) -> str:
    (puzzle,) = puzzles
    return "\n".join([f"{puzzle.width} {puzzle.height}", *number_lines(puzzle.clues), ""])
