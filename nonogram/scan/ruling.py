"""Which cells of the flat picture are the grid. Its lines may go on around the clues."""

from typing import NamedTuple

import cv2
import numpy as np

from nonogram.scan.arrays import Array, distance, grey_of, window
from nonogram.scan.cells import Cells, Sign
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
_SOME_CELLS = 0.4
_SOME_DIGITS = 0.25
_MOST_ORNAMENTS = 0.4  # the share of a line's cells with a ruler's number or a star in them
_STRIP_SHADE = 14  # the distance in CIELAB within which a cell has the colour of a strip
_CURSORS = 1  # cells of the grid that may have it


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
        regions = cv2.connectedComponents(self.is_ruled.astype(np.uint8), connectivity=4)[1]
        self._is_own = self.is_ruled & np.isin(regions, regions[flat.was_found])
        paper = np.median(cells.colors[flat.was_found], axis=0)
        self._colors = cells.colors
        self._has_sign = cells.signs != Sign.NONE
        self._has_digits = cells.signs == Sign.DIGITS
        self._is_painted = (distance(cells.colors, paper) > _PAINTED) & self._is_whole

    def grid(self) -> Area:
        """Cells that are not joined to those of the patch may be another puzzle's."""
        is_cell = self.is_ruled | self._is_painted
        kinds = [self._has_digits, self._is_own, is_cell]
        area = _best_rectangle(np.select(kinds, [_CLUE, _RULED, _HIDDEN], _UNRULED))
        digits = self._has_digits
        above, left = self._lines
        for _ in range(2):  # a filled row and a filled column can each hide the other's end
            area = _with_filled_rows(area, is_cell, digits, left)
            area = _with_filled_rows(area.transposed(), is_cell.T, digits.T, above.T).transposed()
        return area

    def without_clue_boxes(self, area: Area) -> Area:
        """Faint or struck digits can pass for marks, and their boxes for part of the grid.

        But such boxes have a colour of their own, or the empty corner beside them.
        """

        def depth(colors: Array, has_sign: Array, has_box_beside: Array) -> int:
            half = len(colors) // 2
            far_part = colors[half:, colors.shape[1] // 2 :]
            has_corner = has_box_beside[half:].mean() > _MOSTLY
            found = 0
            for line in range(half):
                has_own_color = _cells_of_color(far_part, colors[line]).sum() <= _CURSORS
                is_by_corner = has_corner and not has_box_beside[line]
                if not (has_own_color or is_by_corner):
                    break
                if is_by_corner or has_sign[line].mean() > _SOME_DIGITS:
                    found = line + 1
            return found

        rows, columns = area.cells
        colors, has_sign = self._colors[area.cells], self._has_sign[area.cells]
        beside, above = self.is_ruled[rows, area.left - 1], self.is_ruled[area.top - 1, columns]
        return area._replace(
            top=area.top + depth(colors, has_sign, beside),
            left=area.left + depth(colors.swapaxes(0, 1), has_sign.T, above),
        )

    def widened(self, area: Area) -> Area:
        """With the next row and the next column, if they may be cells that a ruler obscures."""
        rows, columns = area.cells

        def may_belong(cells: tuple[slice, slice]) -> bool:
            is_cell = (self.is_ruled | self._is_painted)[cells] & ~self._has_digits[cells]
            return bool(is_cell.size and is_cell.mean() > _SOME_CELLS)

        return area._replace(
            bottom=area.bottom + may_belong(np.s_[area.bottom : area.bottom + 1, columns]),
            right=area.right + may_belong(np.s_[rows, area.right : area.right + 1]),
        )

    def strips(self, area: Area) -> Array:
        """Which cells of the area are in an outer line that has a colour all of its own."""
        colors = self._colors[area.cells]
        in_strip = np.zeros(colors.shape[:2], bool)
        for line in np.s_[0, :], np.s_[-1, :], np.s_[:, 0], np.s_[:, -1]:
            has_color = _cells_of_color(colors, colors[line])
            if has_color[line].mean() > 1 / 2 and has_color[1:-1, 1:-1].sum() <= _CURSORS:
                in_strip[line] = True
        return in_strip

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


def _cells_of_color(colors: Array, line: Array) -> Array:
    """Which have the colour of most of the line."""
    return np.asarray(distance(colors, np.median(line, axis=0)) < _STRIP_SHADE)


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


def _with_filled_rows(area: Area, is_cell: Array, has_digits: Array, has_line_left: Array) -> Area:
    """With the rows beyond it whose lines are hidden by paint, or that hold a ruler's numbers."""

    def belongs(row: int) -> bool:
        if not (0 <= row < len(is_cell) and area.width):
            return False
        cells = np.s_[row, area.left : area.right]
        has_an_end = has_line_left[row, area.left : area.right + 1 : area.width].any()
        is_clues = has_digits[cells].mean() > _MOST_ORNAMENTS
        return bool(has_an_end and is_cell[cells].mean() >= _MOSTLY and not is_clues)

    while belongs(area.top - 1):
        area = area._replace(top=area.top - 1)
    while belongs(area.bottom):
        area = area._replace(bottom=area.bottom + 1)
    return area
