"""What stands in each cell of the flat picture: paint, a cross or a dot, or a clue's digits."""

from enum import IntEnum
from typing import NamedTuple

import cv2
import numpy as np

from nonogram.scan.arrays import Array, as_cells, distance, grey_of, in_cielab
from nonogram.scan.surface import Flat

_INSET = 0.16  # of a cell, on each side: clear of its lines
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
_SOLID = 0.48  # of a sign's height; the strokes of a digit are thinner
_FACE = 24  # pixels a side, to which a cell is shrunk
_FACE_INSET = 4
_OFF_DIAGONALS = 2  # pixels of a face


class Sign(IntEnum):
    NONE, CROSS, DIGITS = range(3)  # a dot or a star counts as a cross


class Cells(NamedTuple):
    """Each is indexed [row, column]."""

    signs: Array
    colors: Array  # in CIELAB
    faces: Array  # a small picture of its inside: how far each pixel is from the cell's colour

    def within(self, area: tuple[slice, slice]) -> "Cells":
        return Cells(*(each[area] for each in self))


def cells_of(flat: Flat) -> Cells:
    pitch = flat.pitch
    inset = round(_INSET * pitch)
    blurred = cv2.blur(flat.picture, (3, 3))
    smooth = as_cells(blurred, pitch)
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
    return Cells(signs, *_colors_and_faces(flat))


def _colors_and_faces(flat: Flat) -> tuple[Array, Array]:
    """A cell's colour is that of most of its inside, away from where a cross would be."""
    rows, columns = flat.shown.shape
    small = cv2.resize(flat.picture, (columns * _FACE, rows * _FACE), interpolation=cv2.INTER_AREA)
    inside = slice(_FACE_INSET, -_FACE_INSET)
    pixels = in_cielab(as_cells(small, _FACE)[:, :, inside, inside]).astype(np.float32)
    steps = np.arange(pixels.shape[2])
    off_diagonal = np.abs(steps[:, None] - steps)
    is_clear = np.minimum(off_diagonal, off_diagonal[::-1]) > _OFF_DIAGONALS
    colors = np.median(pixels[:, :, is_clear], axis=2)
    return colors, distance(pixels, colors[:, :, None, None])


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
        thickness = 2 * cv2.distanceTransform(np.pad(sign, 1), cv2.DIST_L2, 3).max()
        is_solid = thickness > _SOLID * height
        if is_solid or on_diagonals.mean() > _ON_DIAGONALS or mirrored > _SYMMETRIC * sign.sum():
            return Sign.CROSS
    return Sign.DIGITS if height >= _DIGIT_HEIGHT * len(ink) else Sign.NONE


def _without_frame(ink: Array) -> Array:
    """Without the ink that reaches the rim, such as a ring, if a sign stands clear inside it."""
    parts = cv2.connectedComponents(np.pad(ink, 1, constant_values=1))[1]
    inner = (ink & (parts[1:-1, 1:-1] != parts[0, 0])).astype(np.uint8)
    return np.asarray(inner if cv2.boundingRect(inner)[3] >= _DIGIT_HEIGHT * len(ink) else ink)
