"""A spreadsheet laid out like the printed puzzle: column clues on top, row clues on the left."""

import csv
import io
from collections.abc import Iterator, Sequence

from nonogram.errors import PastLimit, PuzzleError
from nonogram.formats.parts.text import Finding, Line, Note, limited, number_lines
from nonogram.puzzle import MAX_SIZE, Puzzle

_MOST_CELLS = 2 * MAX_SIZE  # in a row or a column of the sheet: the grid and its clues


def _cells(text: str) -> list[list[str]]:
    text = text.lstrip("\n").partition("\n")[2] if text.lstrip("\n").startswith("sep=") else text
    delimiter = max(",;\t", key=text.count)
    if text.count(delimiter) > _MOST_CELLS * (text.count("\n") + 1):
        raise PastLimit(f"the sheet is past the size limit of {MAX_SIZE}")
    rows: list[list[str]] = []
    try:
        for row in csv.reader(io.StringIO(text), delimiter=delimiter):
            if max(len(rows) + 1, len(row)) > _MOST_CELLS:
                raise PastLimit(f"the sheet is past the size limit of {MAX_SIZE}")
            rows.append([cell.strip().removesuffix(".0") for cell in row])
    except csv.Error as error:
        raise Line(len(rows) + 1, "").error(error) from None
    while rows and len(rows[-1]) < 2 and not any(rows[-1]):
        rows.pop()
    return rows


def read(text: str) -> Iterator[Finding]:
    rows = _cells(limited(Line(1, text)).text)
    # For each row of the sheet, where its clues stand.
    places = [[at for at, cell in enumerate(row) if cell[:1].isdecimal()] for row in rows]
    top, left = _corner(places)
    width = max(map(len, rows))

    def lines(number: int, cells: list[str]) -> Line:
        return Line(number, " ".join(cells).strip())

    beside = [lines(number, row[:left]) for number, row in enumerate(rows[top:], top + 1)]
    header = [row for row, at in zip(rows[:top], places, strict=False) if at]  # without a title
    above = [lines(top, ["".join(row[at : at + 1]) for row in header]) for at in range(left, width)]
    if any(line.text == "0" for line in beside + above):  # then empty cells are only spacing
        beside, above = ([line for line in part if line.text] for part in (beside, above))
    yield Puzzle([line.clue(None) for line in beside], [line.clue(None) for line in above])
    if empty := sum(not line.text for line in beside + above):
        yield Note(f"rows and columns with no clue are taken as blank lines; there are {empty}")
    if any(cell for row in rows[top:] for cell in row[left:]):
        yield Note("the marks inside the grid are ignored")


def _corner(places: list[list[int]]) -> tuple[int, int]:
    """The size of the empty corner: all clues above it lie to the right of all clues below."""
    leftmost = _MOST_CELLS
    rightmost = [-1] * (len(places) + 1)  # from each row down
    for row in reversed(range(len(places))):
        rightmost[row] = max([rightmost[row + 1], *places[row]])
    for top in range(1, len(places)):
        leftmost = min([leftmost, *places[top - 1]])
        if 0 <= rightmost[top] < leftmost < _MOST_CELLS:
            return top, rightmost[top] + 1
    raise PuzzleError("expected column clues along the top, and row clues to their left below")


def is_likely(text: str) -> bool:
    return True  # no other format has an empty corner


def write(puzzles: Sequence[Puzzle]) -> str:
    (puzzle,) = puzzles

    def aligned(clues: list[str]) -> list[list[str]]:
        longest = max(len(clue.split()) for clue in clues)
        return [[""] * (longest - len(clue.split())) + clue.split() for clue in clues]

    rows, columns = aligned(number_lines(puzzle.rows)), aligned(number_lines(puzzle.columns))
    lines = [[""] * len(rows[0]) + list(level) for level in zip(*columns, strict=True)]
    lines += [row + [""] * puzzle.width for row in rows]
    return "".join(",".join(line) + "\n" for line in lines)
