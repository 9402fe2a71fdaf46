"""What stands in each cell of the flat picture: paint, a cross or a dot, or a clue's digits."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import cv2
import numpy as np

from nonogram.clues import BLACK, BLANK, UNKNOWN
from nonogram.scan.arrays import Array, as_cells, distance, grey_of, in_cielab
from nonogram.scan.surface import Flat

_INSET = 0.16  # of a cell, on each side: clear of its lines
_RING = 0.23  # from a cell's middle along each axis: inside any paint, but off a cross or a dot
_LEAST_CONTRAST = 22  # grey levels, for a sign
_COLOR_WEIGHT = 0.4  # of the contrast in a single channel, which JPEG makes noisy
_PLAIN_CELLS = 20  # the percentile of contrast that shows the paper's own grain
_MOST_GRAIN = 25
_ABOVE_GRAIN = 3
_LEAST_AREA = 0.012  # of the cell's inside
_DIGIT_HEIGHT = 0.2  # of the cell's inside, at least
_SQUARE = 1.4  # a sign's longer side over its shorter, at most
_SYMMETRIC = 0.7  # of its ink lies on its mirror image
_DIAGONAL_WIDTH = 0.22  # of the sign's side
_ON_DIAGONALS = 0.88  # of a cross's ink
_PAINT_CONTRAST = 22  # in CIELAB: more than shading, or the highlight of a line
_CLEAR_GAP = 3  # times the spread within the paper and within the paint
_REFINEMENTS = 3


class Sign(IntEnum):
    NONE, CROSS, DIGITS = range(3)  # a dot counts as a cross


class Cells(NamedTuple):
    """Each is indexed [row, column]."""

    signs: Array
    colors: Array  # in CIELAB


def cells_of(flat: Flat) -> Cells:
    pitch = flat.pitch
    middle, ring, inset = pitch // 2, round(_RING * pitch), round(_INSET * pitch)
    blurred = cv2.blur(flat.picture, (3, 3))
    smooth = as_cells(blurred, pitch)
    ys = [middle - ring, middle + ring, middle, middle]
    colors = np.median(smooth[:, :, ys, ys[::-1]], axis=2)
    insides = smooth[:, :, inset:-inset, inset:-inset]
    core = slice(inset // 2, -(inset // 2), 2)
    greys = as_cells(grey_of(blurred), pitch)[:, :, inset:-inset, inset:-inset]
    contrasts = np.maximum(
        np.ptp(greys[:, :, core, core], axis=(2, 3)),
        np.ptp(insides[:, :, core, core], axis=(2, 3)).max(axis=2) * _COLOR_WEIGHT,
    )
    grain = min(np.percentile(contrasts[flat.was_found], _PLAIN_CELLS), _MOST_GRAIN)
    least = max(_LEAST_CONTRAST, _ABOVE_GRAIN * grain)
    signs = np.zeros(contrasts.shape, int)
    for row, column in np.argwhere((contrasts >= least) & (flat.shown > 0)):
        signs[row, column] = _sign(np.ascontiguousarray(insides[row, column]))
    return Cells(signs, in_cielab(colors))


def _sign(inside: Array) -> Sign:
    rim = np.concatenate([inside[0], inside[-1], inside[:, 0], inside[:, -1]])
    paper = np.sort(rim, axis=0)[len(rim) // 2]
    difference = np.abs(inside.astype(np.int16) - paper).max(axis=2)
    ink = (2 * difference > difference.max()).astype(np.uint8)
    quarter = len(ink) // 4
    if ink.mean() < _LEAST_AREA or not ink[quarter:-quarter, quarter:-quarter].any():
        return Sign.NONE
    ink = _without_frame(ink)
    left, top, width, height = cv2.boundingRect(ink)
    off_centre = max(abs(2 * left + width - len(ink)), abs(2 * top + height - len(ink))) / 2
    if off_centre > max(width, height):  # a speck
        return Sign.NONE
    sign = ink[top : top + height, left : left + width]
    if max(width, height) <= _SQUARE * min(width, height):
        y, x = (np.argwhere(sign) + 0.5).T / [[height], [width]]
        on_diagonals = np.minimum(np.abs(x - y), np.abs(x + y - 1)) < _DIAGONAL_WIDTH
        mirrored = min((sign & image).sum() for image in (sign[::-1], sign[:, ::-1]))
        if on_diagonals.mean() > _ON_DIAGONALS or mirrored > _SYMMETRIC * sign.sum():
            return Sign.CROSS
    return Sign.DIGITS if height >= _DIGIT_HEIGHT * len(ink) else Sign.NONE


def _without_frame(ink: Array) -> Array:
    """Without the ink that reaches the rim, such as a ring, if a sign stands clear inside it."""
    parts = cv2.connectedComponents(np.pad(ink, 1, constant_values=1))[1]
    inner = (ink & (parts[1:-1, 1:-1] != parts[0, 0])).astype(np.uint8)
    return np.asarray(inner if cv2.boundingRect(inner)[3] >= _DIGIT_HEIGHT * len(ink) else ink)


def players_grid(cells: Cells, solution: Sequence[str]) -> list[str]:
    """The cells are those of the grid alone. The solution only tells the paint from the paper."""
    is_black = np.array([[cell == BLACK for cell in row] for row in solution])
    is_filled = _rarer_color(cells.colors)
    if is_filled.any() and is_black[is_filled].mean() < is_black[~is_filled].mean():
        is_filled = ~is_filled
    whole_lines = is_filled.all(axis=0) | is_filled.all(axis=1, keepdims=True)
    if (is_filled == whole_lines).all() and not is_black[is_filled].all():
        is_filled[:] = False  # the app highlights the row and the column of its cursor
    symbols = np.where(is_filled, BLACK, np.where(cells.signs == Sign.NONE, UNKNOWN, BLANK))
    return ["".join(row) for row in symbols]


def _rarer_color(colors: Array) -> Array:
    """Which cells have the rarer colour, if the cells clearly have two."""
    flat = colors.reshape(-1, 3)
    usual = np.median(flat, axis=0)
    other = flat[distance(flat, usual).argmax()]
    for _ in range(_REFINEMENTS):
        is_other = distance(colors, other) < distance(colors, usual)
        if not is_other.any() or is_other.all():
            return np.zeros_like(is_other)
        usual, other = np.median(colors[~is_other], axis=0), np.median(colors[is_other], axis=0)
    spread = max(
        np.median(distance(colors[is_other], other)), np.median(distance(colors[~is_other], usual))
    )
    return is_other & (distance(usual, other) > max(_PAINT_CONTRAST, _CLEAR_GAP * spread))
