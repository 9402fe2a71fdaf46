"""Find the sides of the grid on which the clues stand, and read their glyphs."""

from statistics import median
from typing import NamedTuple

from nonogram.errors import PuzzleError
from nonogram.scan.glyphs import Band, Glyph, Side
from nonogram.scan.recogniser import Guess, guesses
from nonogram.scan.ruling import Area, Ruling
from nonogram.scan.surface import Flat

_SAMPLED_LINES = 9
_SURELY_DIGITS = 0.6  # the recogniser's chance
_MOST_PEELED = 2  # lines of cells that were taken for part of the grid, and hold clues
_FEWEST_LINES = 2
_MOST_GLYPHS = 3000


class Read(NamedTuple):
    glyph: Glyph
    guess: Guess


class ClueBand(NamedTuple):
    side: Side
    lines: list[list[Read]]


class Layout(NamedTuple):
    area: Area
    rows: ClueBand
    columns: ClueBand


class _Found(NamedTuple):
    area: Area
    side: Side
    lines: list[list[Glyph]]


def layout_of(flat: Flat, ruling: Ruling, area: Area, reversed_ink: bool) -> Layout | None:
    """None if there are no digits beside the rows, or none beside the columns."""
    rows = _with_clues(flat, area, "left", "right", reversed_ink)
    if rows is None:
        return None
    area = rows.area
    columns = _with_clues(flat, area, "top", "bottom", reversed_ink)
    if columns is None:
        return None
    area = _trimmed(columns.area, ruling, rows, columns)
    if min(area.width, area.height) < _FEWEST_LINES:
        return None
    row_glyphs = rows.lines[area.top - rows.area.top :][: area.height]
    column_glyphs = columns.lines[area.left - columns.area.left :][: area.width]
    return Layout(area, _read(rows.side, row_glyphs), _read(columns.side, column_glyphs))


def _with_clues(
    flat: Flat, area: Area, usual: Side, opposite: Side, reversed_ink: bool
) -> _Found | None:
    peeled = (area._replace(**{usual: getattr(area, usual) + n + 1}) for n in range(_MOST_PEELED))
    for tried, side in [(area, usual), (area, opposite), *((each, usual) for each in peeled)]:
        if min(tried.width, tried.height) >= _FEWEST_LINES:
            lines = Band(flat, tried, side).glyphs(reversed_ink)
            if _are_digits(lines, nearest=-1 if side == usual else 0):
                return _Found(tried, side, lines)
    return None


def _are_digits(lines: list[list[Glyph]], nearest: int) -> bool:
    inks = [line[nearest].ink for line in lines if line]
    if 2 * len(inks) <= len(lines):
        return False
    sample = guesses(inks[:: max(len(inks) // _SAMPLED_LINES, 1)])
    # The edges of boxes pass for 1s.
    others = [guess.digit_chance for guess in sample if guess.text != "1"]
    return median(others or [guess.digit_chance for guess in sample]) >= _SURELY_DIGITS


def _trimmed(area: Area, ruling: Ruling, rows: _Found, columns: _Found) -> Area:
    """Without the outer lines that have neither a clue nor cells, such as a shadow."""
    is_ruled = ruling.is_ruled[area.cells]
    real_rows = [
        row
        for row, share in enumerate(is_ruled.mean(axis=1), area.top)
        if 2 * share > 1 or rows.lines[row - rows.area.top]
    ]
    real_columns = [
        column
        for column, share in enumerate(is_ruled.mean(axis=0), area.left)
        if 2 * share > 1 or columns.lines[column - columns.area.left]
    ]
    if not (real_rows and real_columns):
        return area
    return Area(real_rows[0], real_columns[0], real_rows[-1] + 1, real_columns[-1] + 1)


def _read(side: Side, lines: list[list[Glyph]]) -> ClueBand:
    if sum(map(len, lines)) > _MOST_GLYPHS:
        raise PuzzleError(f"the clues on one side are past the limit of {_MOST_GLYPHS:,} digits")
    found = iter(guesses([glyph.ink for line in lines for glyph in line]))
    return ClueBand(side, [[Read(glyph, next(found)) for glyph in line] for line in lines])
