"""Find every puzzle in a picture, such as a page of a book."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import Any

import cv2
import numpy as np
from PIL import Image

from nonogram.errors import PuzzleError
from nonogram.scan.arrays import Array, grey_of
from nonogram.scan.boxes import Box
from nonogram.scan.patches import FEWEST_IN_A_GRID, Patch, patches
from nonogram.scan.reading import Scan, plain_scan, scan

_MOST_PIXELS = 6_000_000  # a larger picture is shrunk
_SMALL_SIDE = 900  # pixels; a smaller picture is enlarged, as its cells may be too small to find
_MOST_ENLARGED = 3
_PATCHES_TRIED = 4  # for the first puzzle
_MOST_GRIDS = 40  # that are looked at for others
_MOST_WITHOUT_CLUES = 3  # of those


class Page:
    """Takes a Pillow image in RGB. Raises `PuzzleError` if it finds no clues to read."""

    def __init__(self, image: Any) -> None:
        self._picture = _at_working_size(image)
        self._patches = patches(grey_of(self._picture))
        self.foremost = scan(self._picture, self._patches[:_PATCHES_TRIED])

    def others(self) -> Iterator[Scan]:
        """Each grid that has been looked at is painted over, so that the next one stands out."""
        if self.foremost.picture is not self._picture:  # it had to be turned
            return
        grey = grey_of(self._picture)
        seen = np.zeros(grey.shape, np.uint8)
        cv2.fillConvexPoly(seen, _outline(self.foremost, with_clues=True), 1)
        found = self._patches
        without_clues = 0
        for _ in range(_MOST_GRIDS):
            patch = next((each for each in found if _is_new_grid(each, seen)), None)
            if patch is None or without_clues == _MOST_WITHOUT_CLUES:
                return
            other = None
            with suppress(PuzzleError):
                other = plain_scan(self._picture, patch)
            cv2.fillConvexPoly(seen, cv2.convexHull(patch.centres.astype(np.int32)), 1)
            if other:
                cv2.fillConvexPoly(seen, _outline(other, with_clues=True), 1)
                yield other
            without_clues += other is None
            found = patches(np.where(seen, 0, grey).astype(np.uint8))


def in_reading_order(scans: list[Scan]) -> list[Scan]:
    """Puzzles that stand side by side are a row, read from the left."""
    rows: list[list[Scan]] = []
    row_bottom = -np.inf
    for each in sorted(scans, key=lambda each: _outline(each)[:, 1].min()):
        ys = _outline(each)[:, 1]
        if ys.min() > row_bottom:
            rows.append([])
        rows[-1].append(each)
        row_bottom = max(row_bottom, ys.max())
    return [
        each for row in rows for each in sorted(row, key=lambda each: _outline(each)[:, 0].min())
    ]


def _is_new_grid(patch: Patch, seen: Array) -> bool:
    x, y = patch.centres.astype(int).T
    return len(patch.places) >= FEWEST_IN_A_GRID and not seen[y, x].any()


def _outline(found: Scan, with_clues: bool = False) -> Array:
    """The corners of its grid in the picture, as (x, y)."""
    layout, pitch = found.layout, found.flat.pitch
    top, left, bottom, right = layout.area
    box = Box(left * pitch, top * pitch, right * pitch, bottom * pitch)
    for line in [*layout.rows.lines, *layout.columns.lines] if with_clues else ():
        for glyph, _ in line:
            box = box.around(glyph.box)
    corners = product((box.left, box.right), (box.top, box.bottom))
    points = [found.flat.in_original(x / pitch, y / pitch) for x, y in corners]
    return np.asarray(cv2.convexHull(np.array(points, np.int32))[:, 0])


def _at_working_size(image: Any) -> Array:
    width, height = image.size
    if width * height > _MOST_PIXELS:  # Pillow shrinks it, since an array would be a further copy
        scale = (_MOST_PIXELS / (width * height)) ** 0.5
        size = max(round(width * scale), 1), max(round(height * scale), 1)
        return np.asarray(image.resize(size, Image.Resampling.BOX))
    times = min(max(_SMALL_SIDE // max(width, height), 1), _MOST_ENLARGED)
    return np.asarray(
        cv2.resize(np.asarray(image), None, fx=times, fy=times, interpolation=cv2.INTER_CUBIC)
    )
