"""`.mk`: the height and the width, the rows, a line of `#`, the columns."""

from collections.abc import Iterator, Sequence

import thompson
from nonogram.formats.parts.sized import from_lines, heading, sizes
from nonogram.formats.parts.text import Entry, number_lines, split_at, take
from nonogram.puzzle import Puzzle


def recognise(text: str) -> bool:
    return bool(thompson.search(r"(?m)\d[ \t,;]*\n\s*#[ \t,;]*\n\s*\d", text))


def read(text: str) -> Iterator[Entry]:
    title, size, lines = heading(text)
    height, width = sizes(size, "height", "width")
    rows, *rest = split_at(lines, lambda line: line.strip('\t ,;"') == "#")
    if not rest:
        raise size.error("expected a line of # between the rows and the columns")
    columns = take(rest[0][1:], width, "column", rest[0][0])
    yield from_lines(title, take(rows, height, "row", size), columns)


def write(puzzles: Sequence[Puzzle]) -> str:
    (puzzle,) = puzzles
    rows, columns = number_lines(puzzle.rows), number_lines(puzzle.columns)
    return "\n".join([f"{puzzle.height} {puzzle.width}", *rows, "#", *columns, ""])
