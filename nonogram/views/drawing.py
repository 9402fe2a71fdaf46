"""A puzzle as it is printed, in shapes that SVG, PNG and PDF all draw."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import PurePath
from typing import NamedTuple

from nonogram.clues import BLANK, QUESTION_MARK, UNKNOWN, Clue
from nonogram.palette import INK, WHITE, is_dark
from nonogram.puzzle import Puzzle
from nonogram.rules import as_shown
from thompson.terminal import printable

CELL = 20
MARGIN = 16
BASELINE = 0.35  # how far below the middle of a label its letters stand, for a size of 1
_COUNTED_CELLS = 5  # between two heavy lines
_RULES_ON_LIGHT = "#aaaaaa", "#444444"  # thin, heavy
_RULES_ON_DARK = "#777777", "#dddddd"
_LETTER = 7.8  # a letter's width in the 13-point monospace of pattern clues


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    color: str


class Label(NamedTuple):
    """`anchor` is start, middle or end. An upright label reads from the bottom up."""

    x: float
    y: float
    text: str
    size: float = 13
    color: str = INK
    anchor: str = "middle"
    upright: bool = False
    monospace: bool = False


def _extent(clues: Sequence[Clue]) -> int:
    def length(clue: Clue) -> float:
        return (
            len(printable(str(clue))) * _LETTER + 8
            if not isinstance(clue, tuple)
            else len(clue) * CELL
        )

    return int(max(CELL, *map(length, clues)))


def title_for_players(puzzle: Puzzle) -> str:
    """Nothing, if the title is only the name of the picture's file, which gives the answer away."""
    return "" if puzzle.title == PurePath(puzzle.source).stem else puzzle.title


def credit_line(puzzle: Puzzle) -> str:
    return " · ".join(filter(None, [puzzle.author, puzzle.copyright, puzzle.license]))


class Drawing:
    """With no `grid`, the blank puzzle and its given cells. `left` and `top` place the grid."""

    def __init__(self, puzzle: Puzzle, grid: Sequence[str] | None = None) -> None:
        self.puzzle = puzzle
        self.is_blank = grid is None
        self.grid = as_shown(puzzle, grid or ()) or puzzle.givens or []
        self.title = printable(title_for_players(puzzle) if self.is_blank else puzzle.title)[:100]
        self.credit = printable(credit_line(puzzle))[:160]
        self.left = MARGIN + _extent(puzzle.rows)
        self.top = MARGIN + _extent(puzzle.columns) + 30 * bool(self.title)
        self.bottom = self.top + CELL * puzzle.height
        words = MARGIN + int(max(10.5 * len(self.title), 6 * len(self.credit)))
        self.width = max(self.left + CELL * puzzle.width, words) + MARGIN
        self.height = self.bottom + MARGIN + 18 * bool(self.credit)

    def shapes(self) -> Iterator[Box | Label]:
        yield from self.sheet()
        for line in range(len(self.puzzle.clues)):
            yield from self.clue(line)
        yield from self.cells()
        yield from self.rules()

    def sheet(self) -> Iterator[Box | Label]:
        yield Box(0, 0, self.width, self.height, WHITE)
        if self.title:
            yield Label(MARGIN, MARGIN + 8, self.title, 17, anchor="start")
        if self.credit:
            yield Label(MARGIN, self.bottom + 16, self.credit, 10, "#666666", "start")

    def clue(self, line: int) -> Iterator[Box | Label]:
        clue = self.puzzle.clues[line]
        is_row = line < self.puzzle.height
        along = self.top + CELL * line if is_row else self.left + CELL * (line - self.puzzle.height)
        if not isinstance(clue, tuple):
            x, y = (self.left - 6, along + CELL / 2) if is_row else (along + CELL / 2, self.top - 6)
            anchor = "end" if is_row else "start"
            yield Label(
                x, y, printable(str(clue)), anchor=anchor, upright=not is_row, monospace=True
            )
            return
        for back, (length, color) in enumerate(reversed(clue or [(0, "")]), 1):
            x, y = (self.left - CELL * back, along) if is_row else (along, self.top - CELL * back)
            ink = INK
            text = "?" if length is None else str(length)
            if self.puzzle.has_colors and color:
                yield Box(x + 1, y + 1, CELL - 2, CELL - 2, self.puzzle.colors[color])
                ink = WHITE if is_dark(self.puzzle.colors[color]) else INK
            yield Label(x + CELL / 2, y + CELL / 2, text, 13 if len(text) < 3 else 9, ink)

    def cells(self) -> Iterator[Box | Label]:
        puzzle = self.puzzle
        paints = puzzle.colors | ({} if self.is_blank else {UNKNOWN: "#c8c8c8"})
        spelled = {QUESTION_MARK: "?"} if puzzle.is_crossword else {BLANK: "×"}
        if not self.is_blank:
            yield Box(
                self.left, self.top, CELL * puzzle.width, CELL * puzzle.height, puzzle.background
            )
        for row, cells in enumerate(self.grid):
            x, y = self.left, self.top + CELL * row
            for symbol, run in groupby(cells):
                width = CELL * len(list(run))
                if symbol in paints:
                    yield Box(x, y, width, CELL, paints[symbol])
                elif symbol != UNKNOWN and (
                    symbol != BLANK or self.is_blank or puzzle.is_crossword
                ):
                    for left in range(x, x + width, CELL):
                        yield Label(left + CELL / 2, y + CELL / 2, spelled.get(symbol, symbol))
                x += width

    def rules(self) -> Iterator[Box]:
        """Every fifth line is heavy, to count by."""
        width, height = self.puzzle.width, self.puzzle.height
        on_dark = not self.is_blank and is_dark(self.puzzle.background)
        thin_color, heavy_color = _RULES_ON_DARK if on_dark else _RULES_ON_LIGHT
        for heavy, thickness, color in ((False, 1, thin_color), (True, 2, heavy_color)):
            half = thickness / 2
            for row in range(height + 1):
                if (row % _COUNTED_CELLS == 0 or row == height) == heavy:
                    y = self.top + CELL * row
                    yield Box(
                        self.left - half, y - half, CELL * width + thickness, thickness, color
                    )
            for column in range(width + 1):
                if (column % _COUNTED_CELLS == 0 or column == width) == heavy:
                    yield Box(
                        self.left + CELL * column - half, self.top, thickness, CELL * height, color
                    )
