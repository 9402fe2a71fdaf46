"""Shrink an inked picture to one ink for each cell, and keep the parts thinner than a cell."""

from collections.abc import Sequence
from typing import Any

from nonogram.advice.designing.inks import PAPER_INK, Inked
from nonogram.extras import optional

Size = tuple[int, int]
_FULL = 255  # the coverage of a cell that is all ink
_HALF = 128
_SAMPLES = 7  # along a cell's side, to tell thin parts from thick ones
_MOST_SAMPLES = 1400  # along the picture's side; a larger grid loses no thin part anyway
_TRACE = 40  # the coverage at which a sample counts as touched by a line
_THIN_PART = 22  # the coverage that keeps a cell: a hairline through most of it


def shrunk(picture: Inked, size: Size) -> Any:
    """An RGB image with a pixel for each cell."""
    pixels = picture.pixels
    drawn = pixels.point(lambda ink: _FULL * (ink != PAPER_INK))
    inks = range(PAPER_INK + 1, len(picture.inks))
    shares = [
        _coverage(pixels.point([_FULL * (n == ink) for n in range(256)]), size) for ink in inks
    ]
    is_drawn = [share >= _HALF for share in _coverage(drawn, size)]
    if picture.is_drawing and max(size) * _SAMPLES <= _MOST_SAMPLES and size < pixels.size:
        for cell in _thin_cells(drawn, size, is_drawn):
            is_drawn[cell] = True
    colors = [
        picture.inks[max(inks, key=lambda ink: shares[ink - 1][cell]) if filled else PAPER_INK]
        for cell, filled in enumerate(is_drawn)
    ]
    small = optional("PIL.Image", "image").new("RGB", size)
    small.putdata(colors)
    return small


def _resized(mask: Any, size: Size) -> Any:
    return mask.resize(size, optional("PIL.Image", "image").Resampling.BOX)


def _coverage(mask: Any, size: Size) -> bytes:
    return bytes(_resized(mask, size).tobytes())


def _thin_cells(drawn: Any, size: Size, is_drawn: Sequence[bool]) -> list[int]:
    """The cells along the middle of each part in which a cell does not fit."""
    filters = optional("PIL.ImageFilter", "image")
    width, height = size
    fine = _resized(drawn, (width * _SAMPLES, height * _SAMPLES))
    fine = fine.point(lambda share: _FULL * (share >= _TRACE))
    opened = fine.filter(filters.MinFilter(_SAMPLES)).filter(filters.MaxFilter(_SAMPLES + 2))
    thin = _coverage(optional("PIL.ImageChops", "image").subtract(fine, opened), size)

    def rank(x: int, y: int) -> int:
        if not (0 <= x < width and 0 <= y < height):
            return 0
        return _FULL if is_drawn[y * width + x] else thin[y * width + x]

    def is_ridge(x: int, y: int) -> bool:
        across = rank(x - 1, y) < rank(x, y) >= rank(x + 1, y)
        return across or rank(x, y - 1) < rank(x, y) >= rank(x, y + 1)

    places = ((x, y) for y in range(height) for x in range(width))
    return [y * width + x for x, y in places if rank(x, y) >= _THIN_PART and is_ridge(x, y)]
