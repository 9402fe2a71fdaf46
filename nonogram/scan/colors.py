"""Tell clues that have colours from clues that an app has only highlighted or greyed out."""

from collections import Counter, defaultdict
from itertools import combinations

import cv2
import numpy as np

from nonogram.scan.arrays import Array, as_cells, chroma, distance, in_cielab, window
from nonogram.scan.cells import Cells
from nonogram.scan.glyphs import Glyph
from nonogram.scan.ruling import Area
from nonogram.scan.sides import Layout, Read
from nonogram.scan.surface import Flat

_OTHER_COLOR = 35  # the distance in CIELAB
_VIVID = 25  # the least chroma of a colour, as against a grey
_DEPTH = 2  # cells beside the grid whose colour is looked at
_FULL_STRENGTH = 200  # levels between ink and paper
_MANY = 3
_MIXED_SHARE = 0.2  # of the columns have several colours
_TOUCHING_SHARE = 0.35  # of the columns have blocks that must touch
_FRINGE = 0.1  # of a cell: the coloured edges that a screen gives to black digits
_HUES = 16
_VIVID_SPAN = 90  # levels between a pixel's strongest channel and its weakest
_SPECK_OF_HUE = 0.008  # of a line's pixels
_MANY_LINES = 0.15
_NEARLY_ALL = 0.9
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
    return bool(chroma(color) > _VIVID)


def has_colored_boxes(cells: Cells, area: Area) -> bool:
    """Whether the same vivid colours, two or more, stand beside the rows and above the columns."""
    rows, columns = area.cells
    beside = cells.colors[rows, max(area.left - _DEPTH, 0) : area.left].reshape(-1, 3)
    above = cells.colors[max(area.top - _DEPTH, 0) : area.top, columns].reshape(-1, 3)
    colors = np.concatenate([beside, above])
    classes = _classes(colors)
    shared = set(classes[: len(beside)]) & set(classes[len(beside) :])
    # A cursor's strip has one colour all along the grid.
    nearest = classes[: len(beside)][_DEPTH - 1 :: _DEPTH] + classes[-area.width :]
    shared -= {first for first in shared if nearest.count(first) >= _NEARLY_ALL * len(nearest)}
    vivid = sum(_is_vivid(colors[first]) for first in shared)
    return vivid >= 2 or (vivid == 1 and len(shared) > 2)


def has_many_hues(flat: Flat, area: Area) -> bool:
    """Whether two vivid hues or more stand in many of the rows' clues, and of the columns' too.

    It needs no digit to be read. One such hue may be that of a cursor's strip, or of strikes.
    """
    smooth = cv2.blur(flat.picture, window(*[_FRINGE * flat.pitch] * 2).shape)
    hsv = cv2.cvtColor(smooth, cv2.COLOR_RGB2HSV_FULL)
    cells = as_cells(hsv, flat.pitch)
    rows, columns = area.cells
    beside = cells[rows, max(area.left - _DEPTH, 0) : area.left]
    above = cells[max(area.top - _DEPTH, 0) : area.top, columns].swapaxes(0, 1)
    if not (beside.size and above.size):
        return False
    shared = np.flatnonzero(_common_hues(beside) & _common_hues(above))
    steps = np.abs(shared[:, None] - shared)
    return bool((np.minimum(steps, _HUES - steps) > 1).any())  # neighbours may be one hue


def _common_hues(lines: Array) -> Array:
    """For each hue, whether it is in the ink of many lines. One that fills them all is paper."""
    hue, saturation, value = lines.reshape(len(lines), -1, 3).transpose(2, 0, 1).astype(int)
    is_vivid = saturation * value > _VIVID_SPAN * 255
    shares = np.array([(is_vivid & (hue * _HUES // 256 == n)).mean(axis=1) for n in range(_HUES)])
    is_paper = (shares > 1 / 3).mean(axis=1) > _NEARLY_ALL
    return np.asarray(((shares > _SPECK_OF_HUE).mean(axis=1) > _MANY_LINES) & ~is_paper)


def _look(glyph: Glyph) -> Array:
    """Its paper, and its ink at full strength, so that a greyed clue looks like the others."""
    ink = glyph.color - glyph.paper
    full = glyph.paper + ink * _FULL_STRENGTH / max(np.abs(ink).max(), 1)
    return in_cielab(np.array([full.clip(0, 255), glyph.paper])).ravel()


def _blocks_touch(layout: Layout) -> bool:
    """Whether many columns have unlike numbers, whose blocks fit only with no gaps between them."""

    def touch(line: list[Read]) -> bool:
        filled = sum(int(read.guess.text) for read in line)
        if not filled <= layout.area.height < filled + len(line) - 1:
            return False
        return len(set(_classes(in_cielab(np.array([read.glyph.color for read in line]))))) > 1

    return sum(map(touch, layout.columns.lines)) > _TOUCHING_SHARE * layout.area.width


def has_colored_digits(layout: Layout, is_solved: bool) -> bool:
    """Whether several colours mix in the lines, and each adds up alike by rows and by columns.

    If the clues have no solution in black and white, many colours are proof enough.
    """
    if not is_solved and _blocks_touch(layout):
        return True
    lines = [*layout.rows.lines, *layout.columns.lines]
    reads = [(number, read) for number, line in enumerate(lines) for read in line]
    looks = np.array([_look(read.glyph) for _, read in reads])
    by_rows: Counter[int] = Counter()
    by_columns: Counter[int] = Counter()
    lines_with: dict[int, set[int]] = defaultdict(set)
    for ink, (number, read) in zip(_classes(looks), reads, strict=True):
        (by_rows if number < layout.area.height else by_columns)[ink] += int(read.guess.text)
        if len(read.guess.text) == 1 and number >= layout.area.height:
            lines_with[ink].add(number)  # a colour that only marks two digits has none of these
    inks = [
        ink
        for ink in lines_with
        if min(by_rows[ink], by_columns[ink]) >= _BALANCE * max(by_rows[ink], by_columns[ink])
    ]
    if not is_solved and len(in_both := [ink for ink in lines_with if by_rows[ink]]) >= _MANY:
        inks = in_both
    mixed = [lines_with[one] & lines_with[other] for one, other in combinations(inks, 2)]
    return len(set().union(*mixed)) >= max(_MIXED_SHARE * layout.area.width, 2)
