"""`.nin`: the width and the height, the rows, the columns."""

from collections.abc import Iterator, Sequence

from nonogram.formats.parts.sized import from_one_list, heading, sizes
from nonogram.formats.parts.text import Entry, number_lines
from nonogram.puzzle import Puzzle

LOOKALIKES = ("mk",)  # here, a lone # is a comment


def read(text: str) -> Iterator[Entry]:
    title, size, lines = heading(text)
    width, height = sizes(size, "width", "height")
    yield from_one_list(title, size, lines, height, width)


def is_likely(text: str, puzzles: Sequence[Puzzle]) -> bool:
    return True  # the size has matched the number of clues


def write(puzzles: Sequence[Puzzle]) -> str:
    (puzzle,) = puzzles
    return "\n".join([f"{puzzle.width} {puzzle.height}", *number_lines(puzzle.clues), ""])
