"""Tell clues that have colours from clues that an app has only highlighted or greyed out."""

from collections import Counter

import numpy as np

from nonogram.scan.arrays import Array, distance, in_cielab
from nonogram.scan.marks import Cells
from nonogram.scan.ruling import Area
from nonogram.scan.sides import Layout

_OTHER_COLOR = 35  # the distance in CIELAB
_VIVID = 25  # the least chroma of a colour, as against a grey
_NEUTRAL = 128  # a and b of a grey
_DEPTH = 2  # cells beside the grid whose colour is looked at
_LEAST_SHARE = 0.1  # of the numbers, for a colour to count
_BALANCE = 0.8  # a colour's share of the rows' cells over that of the columns', or the reverse


def _classes(colors: Array) -> list[int]:
    """For each colour, the index of the first that looks like it."""
    firsts: list[int] = []
    classes = []
    for index, color in enumerate(colors):
        alike = (n for n in firsts if distance(colors[n], color) < _OTHER_COLOR)
        classes.append(next(alike, index))
        if classes[-1] == index:
            firsts.append(index)
    return classes


def _is_vivid(color: Array) -> bool:
    return bool(np.hypot(*(color[1:3] - _NEUTRAL)) > _VIVID)


def has_colored_boxes(cells: Cells, area: Area) -> bool:
    """Whether the same vivid colours, two or more, stand beside the rows and above the columns."""
    rows, columns = area.cells
    beside = cells.colors[rows, max(area.left - _DEPTH, 0) : area.left].reshape(-1, 3)
    above = cells.colors[max(area.top - _DEPTH, 0) : area.top, columns].reshape(-1, 3)
    colors = np.concatenate([beside, above])
    classes = _classes(colors)
    shared = set(classes[: len(beside)]) & set(classes[len(beside) :])
    vivid = sum(_is_vivid(colors[first]) for first in shared)
    return vivid >= 2 or (vivid == 1 and len(shared) > 2)


def has_colored_digits(layout: Layout) -> bool:
    """Whether several colours each fill about as many cells by the rows as by the columns."""
    reads = [
        (band is layout.rows, read)
        for band in (layout.rows, layout.columns)
        for line in band.lines
        for read in line
    ]
    looks = in_cielab(np.array([[read.glyph.color, read.glyph.paper] for _, read in reads]))
    classes = _classes(looks.reshape(-1, 6))
    cells: Counter[tuple[int, bool]] = Counter()
    short: Counter[int] = Counter()  # a colour that only marks numbers of two digits has none
    for first, (is_row, read) in zip(classes, reads, strict=True):
        cells[first, is_row] += int(read.guess.text)
        short[first] += not is_row and len(read.guess.text) == 1
    inks = [
        first
        for first, count in Counter(classes).items()
        if count >= _LEAST_SHARE * len(reads)
        and short[first]
        and min(totals := (cells[first, True], cells[first, False])) >= _BALANCE * max(totals)
    ]
    return len(inks) > 1 and any(_is_vivid(color) for first in inks for color in looks[first])
