"""`.cwd`: the height, the width, the rows, an empty line, the columns."""

from collections.abc import Iterator, Sequence
from itertools import dropwhile

from nonogram.formats.parts.sized import from_two_lists, heading, sizes
from nonogram.formats.parts.text import Finding, number_lines
from nonogram.puzzle import Puzzle

ASSUMES = "the rows come before the columns"


def read(text: str) -> Iterator[Finding]:
    title, first, lines = heading(text)
    (height,) = sizes(first, "height")
    lines = list(dropwhile(lambda line: not line.words(), lines))
    if not lines:
        raise first.error("expected the width after this line")
    (width,) = sizes(lines[0], "width")
    return from_two_lists(title, lines[0], lines[1:], height, width)


def is_likely(text: str, puzzles: Sequence[Puzzle]) -> bool:
    return True  # the size has matched the number of clues


def write(puzzles: Sequence[Puzzle]) -> str:
    (puzzle,) = puzzles
    rows, columns = number_lines(puzzle.rows), number_lines(puzzle.columns)
    return "\n".join([str(puzzle.height), str(puzzle.width), *rows, "", *columns, ""])
