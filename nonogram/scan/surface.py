"""Where each cell of a tilted or curved page is in the picture, and that page laid flat."""

from dataclasses import dataclass

import cv2
import numpy as np

from nonogram.scan.arrays import Array, distance

_TILTED = 0.03  # cells of misfit, above which perspective is tried
_WORTH_PERSPECTIVE = 0.7  # of the misfit without it
_NEAR, _FAR = 1.0, 6.0  # cells over which the page's curve is smoothed
_FAR_WEIGHT = 0.01  # it matters only where no cell is near
_CLUE_ROOM = 0.6  # of the grid's longer side: how far its clues can reach
_SPARE_CELLS = 6
_LEAST_PITCH, _MOST_PITCH = 36, 96  # pixels for a cell of the flat picture


class Surface:
    """A plane in perspective, plus a smooth correction for the curve.

    A place is a cell's (column, row). `pitch` is the pixels from one cell to the next.
    """

    def __init__(self, places: Array, centres: Array, pitch: float) -> None:
        margin = int(_CLUE_ROOM * np.ptp(places, axis=0).max()) + _SPARE_CELLS
        self.first = places.min(axis=0) - margin
        columns, rows = places.max(axis=0) + margin + 1 - self.first
        plane = _plane(places.astype(float), centres, pitch)
        every_place = np.dstack(np.meshgrid(np.arange(columns), np.arange(rows))) + self.first
        misfits = np.zeros((rows, columns, 3))
        x, y = (places - self.first).T
        misfits[y, x, :2] = centres - _projected(places, plane)
        misfits[y, x, 2] = 1  # the weight
        near, far = (cv2.GaussianBlur(misfits, (0, 0), reach) for reach in (_NEAR, _FAR))
        smooth = near + _FAR_WEIGHT * far
        curve = smooth[..., :2] / np.maximum(smooth[..., 2:], np.finfo(float).tiny)
        self.centres: Array = _projected(every_place, plane) + curve  # indexed [row, column]


def _projected(places: Array, plane: Array) -> Array:
    points = cv2.perspectiveTransform(places.reshape(-1, 1, 2).astype(float), plane)
    return np.asarray(points.reshape(places.shape))


def _plane(places: Array, centres: Array, pitch: float) -> Array:
    """Perspective only where it is needed, because a slight error in it grows with distance."""
    known = np.column_stack([places, np.ones(len(places))])
    affine = np.vstack([np.linalg.lstsq(known, centres, rcond=None)[0].T, [0, 0, 1]])

    def misfit(plane: Array) -> float:
        return float(distance(_projected(places, plane), centres).mean() / pitch)

    if misfit(affine) > _TILTED:
        perspective, _ = cv2.findHomography(places, centres)
        if perspective is not None and misfit(perspective) < _WORTH_PERSPECTIVE * misfit(affine):
            return np.asarray(perspective)
    return affine


@dataclass(frozen=True)
class Flat:
    """The page, with a cell every `pitch` pixels. Arrays of cells are indexed [row, column]."""

    picture: Array
    pitch: int
    centres: Array  # of the cells, in the original picture
    was_found: Array  # the cells that the surface was fitted to
    shown: Array  # the share of each cell that lies inside the original picture
    inside: Array  # for each pixel of the flat picture, whether the original has it

    def shows(self, x: int, y: int) -> bool:
        height, width = self.inside.shape
        return 0 <= x < width and 0 <= y < height and bool(self.inside[y, x])

    def in_original(self, column: float, row: float) -> tuple[float, float]:
        """The pixel of a point that is given in cells from the flat picture's corner."""
        at = (column - 0.5, row - 0.5)
        across, down = (cv2.getRectSubPix(self.centres[..., n], (1, 1), at) for n in range(2))
        return float(across[0, 0]), float(down[0, 0])


def flattened(picture: Array, places: Array, centres: Array, pitch: float) -> Flat:
    surface = Surface(places, centres, pitch)
    was_found = np.zeros(surface.centres.shape[:2], bool)
    x, y = (places - surface.first).T
    was_found[y, x] = True
    size = np.array(picture.shape[1::-1])
    is_near = ((surface.centres > -1.5 * pitch) & (surface.centres < size + 1.5 * pitch)).all(
        axis=2
    )
    left, top, columns, rows = cv2.boundingRect(is_near.astype(np.uint8))
    kept = np.s_[top : top + rows, left : left + columns]
    cell_centres = surface.centres[kept].astype(np.float32)

    flat_pitch = int(np.clip(pitch, _LEAST_PITCH, _MOST_PITCH))
    sources = cv2.resize(cell_centres, (columns * flat_pitch, rows * flat_pitch))
    if pitch > 2 * flat_pitch:  # or thin lines would fall between the samples
        picture = cv2.blur(picture, (int(pitch / flat_pitch) | 1,) * 2)
    flat = cv2.remap(picture, sources, None, cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
    inside = cv2.inRange(sources, (-1, -1), tuple(size.tolist()))
    shown = cv2.resize(inside, (columns, rows), interpolation=cv2.INTER_AREA) / 255
    return Flat(flat, flat_pitch, cell_centres, was_found[kept], shown, inside)
