"""The TAAI and TCGA tournaments' files: `$n`, then a square puzzle's columns and its rows."""

from collections.abc import Iterator, Sequence
from itertools import islice

import thompson
from nonogram.errors import PuzzleError
from nonogram.formats.parts.text import (
    Finding,
    Line,
    attempts,
    number_lines,
    numbered,
    stretches,
    take,
    without_comments,
)
from nonogram.puzzle import Puzzle


def recognise(text: str) -> bool:
    return bool(thompson.search(r'(?m)^[ \t"]*\$\d+\$?[ \t,;"]*$', text))


def read(text: str) -> Iterator[Finding]:
    """Reads a file of solutions too."""
    return attempts(_puzzle, islice(stretches(text, r'(?m)^[^\S\n]*"*\$'), 1, None))


def _puzzle(text: Line) -> Puzzle:
    mark, *body = without_comments(numbered(text.text, text.number))
    grid = [words for line in body if (words := line.words())]
    if len(grid) > 1 and all(len(row) == len(grid) and {*row} <= {"0", "1"} for row in grid):
        return Puzzle.from_grid(["".join(row).replace("0", ".").replace("1", "#") for row in grid])
    # The file gives no size. The tournaments' own is 25; otherwise the lines must halve.
    count = 50 if len(grid) <= 50 <= len(body) and not any(x.text for x in body[50:]) else None
    clues = take(body, count, "column and row", mark)
    if len(clues) % 2 and len(body) > len(clues):
        clues = body[: len(clues) + 1]
    if len(clues) % 2 or not clues:
        raise mark.error(f"expected as many rows as columns, found {len(clues)} clues in all")
    size = len(clues) // 2
    return Puzzle(map(Line.clue, clues[size:]), map(Line.clue, clues[:size]))


def write(puzzles: Sequence[Puzzle]) -> str:
    lines = []
    for number, puzzle in enumerate(puzzles, 1):
        if puzzle.width != puzzle.height:
            raise PuzzleError("the tournament format holds only square puzzles")
        lines += [f"${number}", *number_lines(puzzle.columns + puzzle.rows, "\t")]
    return "\n".join([*lines, ""])
