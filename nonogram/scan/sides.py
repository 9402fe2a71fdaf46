"""Find the sides of the grid on which the clues stand, and read their glyphs."""

from statistics import median
from typing import NamedTuple

import numpy as np

from nonogram.errors import PuzzleError
from nonogram.scan.arrays import Array
from nonogram.scan.boxes import Box
from nonogram.scan.glyphs import Band, Glyph, Side
from nonogram.scan.ink import Treatment
from nonogram.scan.likeness import by_likeness, samples_of
from nonogram.scan.recogniser import Guess, guesses, pooled
from nonogram.scan.ruling import Area, Ruling
from nonogram.scan.surface import Flat

_SAMPLED_LINES = 9
_SURELY_DIGITS = 0.6  # the recogniser's chance
_HEIGHT_PLAY = 0.25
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


def layout_of(flat: Flat, ruling: Ruling, area: Area, treatment: Treatment) -> Layout | None:
    """None if there are no digits beside the rows, or none beside the columns."""
    wider = ruling.widened(area)
    rows = _with_clues(flat, area._replace(bottom=wider.bottom), "left", "right", treatment)
    if rows is None:
        return None
    beside = rows.area._replace(right=wider.right) if rows.side == "left" else rows.area
    columns = _with_clues(flat, beside, "top", "bottom", treatment)
    if columns is None:
        return None
    area = _trimmed(columns.area, area, ruling, rows, columns)
    if min(area.width, area.height) < _FEWEST_LINES:
        return None
    row_glyphs = rows.lines[area.top - rows.area.top :][: area.height]
    column_glyphs = columns.lines[area.left - columns.area.left :][: area.width]
    bands = [_read(rows.side, row_glyphs), _read(columns.side, column_glyphs)]
    return Layout(area, *(_compared(bands) if treatment is Treatment.UNSLASHED else bands))


def _compared(bands: list[ClueBand]) -> list[ClueBand]:
    samples = samples_of(read for band in bands for line in band.lines for read in line)

    def reread(line: list[Read]) -> list[Read]:
        return [Read(glyph, by_likeness(glyph, guess, samples)) for glyph, guess in line]

    return [ClueBand(side, list(map(reread, lines))) for side, lines in bands]


def _with_clues(
    flat: Flat, area: Area, usual: Side, opposite: Side, treatment: Treatment
) -> _Found | None:
    peeled = (area._replace(**{usual: getattr(area, usual) + n + 1}) for n in range(_MOST_PEELED))
    for tried, side in [(area, usual), (area, opposite), *((each, usual) for each in peeled)]:
        if min(tried.width, tried.height) >= _FEWEST_LINES:
            lines = Band(flat, tried, side).glyphs(treatment)
            if _are_digits(lines, nearest=-1 if side == usual else 0):
                return _Found(tried, side, lines)
    return None


def _are_digits(lines: list[list[Glyph]], nearest: int) -> bool:
    glyphs = [line[nearest] for line in lines if line]
    if 2 * len(glyphs) <= len(lines):
        return False
    sample = _guesses(glyphs[:: max(len(glyphs) // _SAMPLED_LINES, 1)])
    # The edges of boxes pass for 1s.
    others = [guess.digit_chance for guess in sample if guess.text != "1"]
    return median(others or [guess.digit_chance for guess in sample]) >= _SURELY_DIGITS


def _trimmed(area: Area, sure: Area, ruling: Ruling, rows: _Found, columns: _Found) -> Area:
    """Without the outer lines that are a shadow, a cursor's strip, or not part of the grid."""
    is_cell = ruling.is_ruled[area.cells] & ~ruling.strips(area)

    def real(shares: Array, first: int, sure_end: int, clues: list[list[Glyph]]) -> list[int]:
        """Beyond the `sure` area, only a clue like the others makes a line real."""
        return [
            line
            for line, (share, clue) in enumerate(zip(shares, clues, strict=False), first)
            if ((2 * share > 1 or clue) if line < sure_end else _is_in_line(clue, clues))
        ]

    row_clues = rows.lines[area.top - rows.area.top :]
    real_rows = real(is_cell.mean(axis=1), area.top, sure.bottom, row_clues)
    real_columns = real(is_cell.mean(axis=0), area.left, sure.right, columns.lines)
    if not (real_rows and real_columns):
        return area
    return Area(real_rows[0], real_columns[0], real_rows[-1] + 1, real_columns[-1] + 1)


def _is_in_line(clue: list[Glyph], clues: list[list[Glyph]]) -> bool:
    """Whether it is digits of the usual height, that end beside the grid where the others do."""
    if not clue:
        return False
    last = clue[-1].box
    usual = Box(*np.median([each[-1].box for each in clues if each], axis=0))
    height = median(each[-1].box.height for each in clues if each)
    offset = min(abs(last.right - usual.right), abs(last.bottom - usual.bottom))
    is_alike = abs(last.height - height) < _HEIGHT_PLAY * height and offset < height / 2
    return is_alike and _are_digits([clue], nearest=-1)


def _read(side: Side, lines: list[list[Glyph]]) -> ClueBand:
    if sum(map(len, lines)) > _MOST_GLYPHS:
        raise PuzzleError(f"the clues on one side are past the limit of {_MOST_GLYPHS:,} digits")
    found = iter(_guesses([glyph for line in lines for glyph in line]))
    return ClueBand(side, [[Read(glyph, next(found)) for glyph in line] for line in lines])


def _guesses(glyphs: list[Glyph]) -> list[Guess]:
    found = iter(guesses([ink for glyph in glyphs for ink in glyph.inks]))
    return [pooled([next(found) for _ in glyph.inks]) for glyph in glyphs]
