"""Which cells of the flat picture are the grid. Its lines may go on around the clues."""

from typing import NamedTuple

import cv2
import numpy as np

from nonogram.scan.arrays import Array, distance, grey_of, window
from nonogram.scan.marks import Cells, Sign
from nonogram.scan.surface import Flat

_SAMPLES = 5  # along a cell's edge; all but the two at its ends must show the line
_LINE_PLAY = 0.34  # of a cell: the band in which a line is sought
_FAINT_LINES = 20  # the percentile of the known lines' contrast that counts as faint
_STILL_A_LINE = 0.4  # of that
_LEAST_CONTRAST = 1.5  # grey levels
_WHOLE = 0.8  # of a cell is inside the picture
_PAINTED = 20  # the distance in CIELAB from the paper
# What a cell adds to a rectangle's claim to be the grid. Paint can hide a cell's lines.
_RULED, _HIDDEN, _UNRULED, _CLUE = 1.0, -0.1, -1.0, -8.0
_MOSTLY = 0.85


class Area(NamedTuple):
    """In cells of the flat picture. `bottom` and `right` are just outside."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def cells(self) -> tuple[slice, slice]:
        return np.s_[self.top : self.bottom, self.left : self.right]

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def width(self) -> int:
        return self.right - self.left

    def transposed(self) -> "Area":
        return Area(self.left, self.top, self.right, self.bottom)


class Ruling:
    """The arrays say, for each [row, column], whether a line runs along that edge of the cell."""

    def __init__(self, flat: Flat, cells: Cells) -> None:
        grey = grey_of(flat.picture)
        above = _contrast_above(grey, flat.pitch)
        left = _contrast_above(np.ascontiguousarray(grey.T), flat.pitch).T
        known = np.concatenate([above[flat.was_found], left[flat.was_found]])
        least = max(_STILL_A_LINE * np.percentile(known, _FAINT_LINES), _LEAST_CONTRAST)
        self._is_whole = flat.shown >= _WHOLE
        self._is_shown = flat.shown > 1 - _WHOLE
        self.above, self.below = _edges(above >= least, self._is_shown)
        self.left, self.right = (e.T for e in _edges(left.T >= least, self._is_shown.T))
        self._lines = above >= least, left >= least  # without the picture's own edges
        is_framed = self.above & self.below & self.left & self.right
        self.is_ruled = (is_framed | flat.was_found) & self._is_whole
        paper = np.median(cells.colors[flat.was_found], axis=0)
        self._has_digits = cells.signs == Sign.DIGITS
        self._is_painted = (distance(cells.colors, paper) > _PAINTED) & self._is_whole

    def grid(self) -> Area:
        claims = np.select(
            [self._has_digits, self.is_ruled, self._is_painted], [_CLUE, _RULED, _HIDDEN], _UNRULED
        )
        area = _best_rectangle(claims)
        could_be_grid = (self.is_ruled | self._is_painted) & ~self._has_digits
        above, left = self._lines
        for _ in range(2):  # a filled row and a filled column can each hide the other's end
            area = _with_filled_rows(area, could_be_grid, left)
            area = _with_filled_rows(area.transposed(), could_be_grid.T, above.T).transposed()
        return area

    def cut_side(self, area: Area) -> str | None:
        """The side, if any, on which the grid's lines run on to the edge of the picture."""
        rows, columns = area.cells
        beyond = {
            "top": (np.s_[area.top - 1 : area.top, columns], self.left),
            "bottom": (np.s_[area.bottom : area.bottom + 1, columns], self.left),
            "left": (np.s_[rows, area.left - 1 : area.left], self.above),
            "right": (np.s_[rows, area.right : area.right + 1], self.above),
        }
        for side, (cells, lines) in beyond.items():
            runs_on = ~self._is_whole[cells] & self._is_shown[cells] & lines[cells]
            if 2 * runs_on.sum() > runs_on.size:
                return side
        return None


def _contrast_above(grey: Array, pitch: int) -> Array:
    columns = grey.shape[1] // pitch
    size = columns * _SAMPLES, len(grey)
    samples = cv2.resize(grey.astype(np.float32), size, interpolation=cv2.INTER_AREA)
    ranges = cv2.morphologyEx(samples, cv2.MORPH_GRADIENT, window(1, _LINE_PLAY * pitch))
    return np.asarray(ranges[::pitch].reshape(-1, columns, _SAMPLES)[..., 1:-1].min(axis=2))


def _edges(has_line_above: Array, is_shown: Array) -> tuple[Array, Array]:
    """Above and below each cell. The picture's own edge counts as a line."""
    lines = np.pad(has_line_above, ((0, 1), (0, 0)))
    lines |= np.diff(np.pad(is_shown, ((1, 1), (0, 0))), axis=0)
    return lines[:-1], lines[1:]


def _best_rectangle(claims: Array) -> Area:
    """The one with the greatest sum."""
    sums = np.pad(claims.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
    best, area = 0.0, Area(0, 0, 0, 0)
    for top in range(len(claims)):
        bands = sums[top + 1 :] - sums[top]
        gains = bands - np.minimum.accumulate(bands, axis=1)
        rows, right = map(int, np.unravel_index(gains.argmax(), gains.shape))
        if gains[rows, right] > best:
            best = gains[rows, right]
            area = Area(top, int(bands[rows, :right].argmin()), top + rows + 1, right)
    return area


def _with_filled_rows(area: Area, could_be_grid: Array, has_line_left: Array) -> Area:
    def belongs(row: int) -> bool:
        if not (0 <= row < len(could_be_grid) and area.width):
            return False
        cells = np.s_[row, area.left : area.right]
        has_an_end = has_line_left[row, area.left : area.right + 1 : area.width].any()
        return bool(has_an_end and could_be_grid[cells].mean() >= _MOSTLY)

    while belongs(area.top - 1):
        area = area._replace(top=area.top - 1)
    while belongs(area.bottom):
        area = area._replace(bottom=area.bottom + 1)
    return area
