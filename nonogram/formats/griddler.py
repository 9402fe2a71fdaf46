"""Griddlers Solver's files: the size, a grid, the columns and the rows, with empty lines between.

Each clue has its last block first, and a block that the player has ticked off is negative. A file
may end after its grid, which is then a picture.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import thompson
from nonogram.clues import BLACK, BLANK, UNKNOWN, Block, Clue
from nonogram.formats.parts.text import Finding, Line, blocks_of, lines_left_out, numbered
from nonogram.puzzle import Puzzle
from nonogram.rules import is_solution

_WATERMARK = "MK Version 3.0"


def recognise(text: str) -> bool:
    return bool(thompson.match(r'(?i)\s*"?MK Version \d', text))


def read(text: str) -> Iterator[Finding]:
    lines = numbered(text)
    heading = [line for line in lines if line.words()][:2]
    if len(heading) < 2 or not recognise(heading[0].text) or len(heading[1].words()) != 2:
        raise (heading or lines)[-1].error(
            f"expected {_WATERMARK!r}, then the width and the height"
        )
    size = heading[1]
    width, height = map(size.size, size.words())
    drawn, columns, rows, rest = _sections(lines[size.number :], height, width, height)
    grid = [_cells(line, width) for line in drawn] + [UNKNOWN * width] * (height - len(drawn))
    if not any(line.words() for line in columns + rows):
        if BLACK not in "".join(grid):
            raise size.error("the file has neither clues nor a picture")
        yield Puzzle.from_grid([row.replace(UNKNOWN, BLANK) for row in grid])
        return
    if not any(line.words() for line in rows):
        raise lines[-1].error(f"expected {width} column clues and {height} row clues")
    rows += [Line(0, "")] * (height - len(rows))  # an editor may have cut off the empty ones
    puzzle = Puzzle(map(_clue, rows), map(_clue, columns))
    if is_solution(puzzle, grid):
        puzzle = replace(puzzle, goal=tuple(grid))
    elif "".join(grid).strip(UNKNOWN):
        puzzle = replace(puzzle, saved=tuple(grid))
    yield puzzle
    yield from lines_left_out(line for line in rest if line.words())


def _sections(lines: list[Line], *lengths: int) -> Iterator[list[Line]]:
    """Each follows one empty line. The last that is given is whatever is left."""
    for length in lengths:
        if lines and lines[0].words():
            raise lines[0].error("expected an empty line; do the sizes match the lines above?")
        yield lines[1 : length + 1]
        lines = lines[length + 1 :]
    yield lines


def _cells(line: Line, width: int) -> str:
    """Any other sign, such as the o and the comma of a guess, is an open cell."""
    signs = "".join(line.text.split())
    if len(signs) > width:
        raise line.error(f"this row has {len(signs)} cells, but the width is {width}")
    return "".join(x if x in (BLACK, BLANK) else UNKNOWN for x in signs).ljust(width, UNKNOWN)


def _clue(line: Line) -> list[Block]:
    return Line(line.number, thompson.sub(r"(?<![^\s,;])-(?=\d)", "", line.text)).clue()[::-1]


def write(puzzles: Sequence[Puzzle]) -> str:
    (puzzle,) = puzzles

    def backwards(clues: Sequence[Clue]) -> list[str]:
        return ["".join(f" {block}" for block in clue[::-1]) for clue in blocks_of(clues)]

    grid = puzzle.saved or [UNKNOWN * puzzle.width] * puzzle.height
    sections = [
        [_WATERMARK],
        [f"{puzzle.width} {puzzle.height}"],
        [" " + " ".join(row) for row in grid],
        backwards(puzzle.columns),
        backwards(puzzle.rows),
    ]
    return "\n".join("".join(f"{line}\n" for line in section) for section in sections)
