"""One line worked through by both line solvers."""

from typing import NamedTuple

from nonogram.clues import (
    BLACK,
    BLANK,
    UNKNOWN,
    UNKNOWN_CELL,
    Block,
    ClueLike,
    as_clue,
    blocks_pattern,
    cell_codes,
    shortest_line,
)
from nonogram.errors import PuzzleError
from nonogram.line.overlap import leftmost, overlap, rightmost
from nonogram.puzzle import MAX_SIZE
from thompson.automata import Sweep
from thompson.terminal import shown_by


class LineReport(NamedTuple):
    """The last four are lines like `cells`, or all None if the clue does not fit."""

    clue: tuple[Block, ...]
    cells: str
    pattern: str
    leftmost: str | None = None
    rightmost: str | None = None
    overlap: str | None = None
    exact: str | None = None

    def __rich__(self) -> object:
        return shown_by("nonogram.views.line", "line_view")(self)


def solve_line(clue: ClueLike, cells: str) -> LineReport:
    """What follows in one line. `cells` has `#`, `.` and `?`, or the codes 1, 2 and 3."""
    blocks = as_clue(clue)
    if not isinstance(blocks, tuple):
        raise PuzzleError("a line's clue is a list of blocks; for a pattern use thompson's Sweep")
    if not 0 < len(cells) <= MAX_SIZE or len(blocks) > MAX_SIZE:
        raise PuzzleError(f"a line has from 1 to {MAX_SIZE} cells and at most that many blocks")
    colors = sorted({block.color for block in blocks} or {BLACK}, key=lambda c: (c != BLACK, c))
    codes = cell_codes(colors)
    to_code = {**{code: code for code in "123"}, **codes, UNKNOWN: UNKNOWN_CELL}
    for place, cell in enumerate(cells, 1):
        if cell not in to_code:
            allowed = " ".join([*colors, BLANK, UNKNOWN])
            raise PuzzleError(f"cell {place} is {cell!r}; a cell is one of {allowed}")
    line, pattern = "".join(to_code[cell] for cell in cells), blocks_pattern(blocks, codes)
    if shortest_line(blocks) > len(line) or (left := leftmost(blocks, line, codes)) is None:
        return LineReport(blocks, cells, pattern)
    alphabet = "".join(codes.values())
    options = Sweep(pattern, alphabet).symbols([alphabet if c == UNKNOWN_CELL else c for c in line])
    exact = "".join(each if len(each) == 1 else UNKNOWN_CELL for each in options or ())
    lines = (left, rightmost(blocks, line, codes) or "", overlap(blocks, line, codes) or "", exact)
    if not cells.strip("123") and not set(colors) & set("123"):
        return LineReport(blocks, cells, pattern, *lines)
    back = str.maketrans({code: symbol for symbol, code in codes.items()} | {UNKNOWN_CELL: UNKNOWN})
    return LineReport(blocks, line.translate(back), pattern, *(x.translate(back) for x in lines))
