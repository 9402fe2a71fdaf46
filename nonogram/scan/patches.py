"""Find patches of equal squares that stand in rows and columns. One of them may be the grid."""

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from nonogram.scan.arrays import Array, distance, window
from nonogram.scan.surface import Surface

_EDGE_CONTRASTS = (3, 7, 15, 32, 64)  # grey levels: from faint lines, to clear ones among noise
_LEAST_SIDE = 5  # pixels
_MOST_OBLONG = 1.8
_LEAST_FILL = 0.45  # of its bounding box; a digit or a cross makes a hole in a cell
_SAME_SIZE = 1.3  # the ratio between the sides of neighbours
_SIMILAR_SIZE = 1.6  # and between any cell and the usual one, on a curved page
_PROBE = 1.1, 3  # the next cell is sought this many sides, and pixels, from a cell's centre
_MOST_SLOPE = 0.35
_FEWEST_CELLS = 4
FEWEST_IN_A_GRID = 16  # cells; if no patch has as many, the lines may be dashed
_DASH_GAP = 0.004  # of the picture's longer side
_MOST_CELLS_A_SIDE = 160
_PATCHES_FOR_A_CONTRAST = 3
_REACH = 3  # cells that a patch can jump, over filled ones
_IN_PLACE = 0.22  # cells from where the surface expects it
_GROWTH_ROUNDS = 12
_SAME_PITCH = 1.15
_NONE = -1


class Patch(NamedTuple):
    places: Array  # (column, row) of each cell
    centres: Array  # (x, y) of each cell
    pitch: float

    def turned(self, width: int) -> "Patch":
        """A quarter turn to the left, with a picture of that width."""
        centres = self.centres[:, ::-1] * (1, -1) + (0, width - 1)
        return Patch(self.places[:, ::-1] * (1, -1), centres, self.pitch)


class _Squares:
    """The roughly square regions that edges of some contrast enclose."""

    def __init__(self, contrasts: Array, least: int) -> None:
        is_flat = (contrasts < least).astype(np.uint8)
        stats = cv2.connectedComponentsWithStats(is_flat, connectivity=4)[2][1:]
        shorter, longer = np.sort(stats[:, 2:4], axis=1).T
        is_square = (shorter >= _LEAST_SIDE) & (longer <= _MOST_OBLONG * shorter)
        boxes = stats[is_square & (stats[:, 4] >= _LEAST_FILL * shorter * longer), :4]
        boxes = boxes[np.argsort(-boxes[:, 2])]  # a small one stays visible inside a large one
        self.sides = boxes[:, 2:]
        self.centres = boxes[:, :2] + (self.sides - 1) / 2
        self._owners = np.full(contrasts.shape, _NONE, np.int32)
        for square, (x, y, width, height) in enumerate(boxes.tolist()):
            self._owners[y : y + height, x : x + width] = square

    def at(self, points: Array) -> Array:
        last = np.array(self._owners.shape[::-1]) - 1
        x, y = np.clip(points, 0, last).astype(int).T
        return np.asarray(self._owners[y, x])

    def is_as_large(self, squares: Array, sides: Array, within: float) -> Array:
        ratios = np.abs(np.log(self.sides[squares] / sides))
        return np.asarray((squares != _NONE) & (ratios < np.log(within)).all(axis=1))

    def neighbours(self) -> list[list[tuple[int, int, int]]]:
        """For each square: another square, and the columns and rows to it."""
        links: list[list[tuple[int, int, int]]] = [[] for _ in self.centres]
        for axis, (columns, rows) in enumerate([(1, 0), (0, 1)]):
            others = self.at(self.centres + (self.sides * _PROBE[0] + _PROBE[1]) * (columns, rows))
            steps = self.centres[others] - self.centres
            is_level = np.abs(steps[:, 1 - axis]) < _MOST_SLOPE * steps[:, axis]
            for square in np.flatnonzero(
                is_level & self.is_as_large(others, self.sides, _SAME_SIZE)
            ).tolist():
                links[square].append((int(others[square]), columns, rows))
                links[others[square]].append((square, -columns, -rows))
        return links


Members = dict[tuple[int, int], int]  # the square at each place


def _linked(squares: _Squares) -> Iterator[tuple[Members, float]]:
    """Each group of neighbours, with its pitch."""
    links = squares.neighbours()
    seen: set[int] = set()
    for seed in range(len(links)):
        if seed in seen or not links[seed]:
            continue
        seen.add(seed)
        members = {(0, 0): seed}
        queue = [(0, 0)]
        steps = []
        for column, row in queue:
            square = members[column, row]
            for other, columns, rows in links[square]:
                place = column + columns, row + rows
                if other not in seen and place not in members:
                    seen.add(other)
                    members[place] = other
                    queue.append(place)
                    steps.append((square, other))
        spans = np.ptp(queue, axis=0)
        if len(members) >= _FEWEST_CELLS and 0 < spans.min() and spans.max() < _MOST_CELLS_A_SIDE:
            ends = squares.centres[np.array(steps)]
            yield members, float(np.median(distance(ends[:, 0], ends[:, 1])))


def _grown(squares: _Squares, members: Members, pitch: float) -> Patch:
    """With the squares that stand where the surface expects a cell, and without the others."""
    places, chosen = np.array(list(members)), np.array(list(members.values()))
    sides = np.median(squares.sides[chosen], axis=0)
    for _ in range(_GROWTH_ROUNDS):
        surface = Surface(places, squares.centres[chosen], pitch)
        is_member = np.zeros(surface.centres.shape[:2], np.uint8)
        x, y = (places - surface.first).T
        is_member[y, x] = 1
        y, x = np.nonzero(cv2.dilate(is_member, window(2 * _REACH, 2 * _REACH)))
        expected = surface.centres[y, x]
        found = squares.at(expected)
        fits = squares.is_as_large(found, sides, _SIMILAR_SIZE) | np.isin(found, chosen)
        fits &= distance(squares.centres[found], expected) < _IN_PLACE * pitch
        fits &= np.bincount(found[fits], minlength=len(squares.centres))[found] == 1  # no fold
        wider = np.column_stack([x, y])[fits] + surface.first
        if len(wider) < _FEWEST_CELLS or np.ptp(wider, axis=0).max() >= _MOST_CELLS_A_SIDE:
            break
        has_grown = len(wider) > len(places)
        places, chosen = wider, found[fits]
        if not has_grown:
            break
    return Patch(places, squares.centres[chosen], pitch)


def _candidates(contrasts: Array) -> Iterator[Patch]:
    for least in _EDGE_CONTRASTS:
        squares = _Squares(contrasts, least)
        groups = sorted(_linked(squares), key=lambda group: -len(group[0]) * group[1])
        yield from (_grown(squares, *group) for group in groups[:_PATCHES_FOR_A_CONTRAST])


def patches(grey: Array) -> list[Patch]:
    """The likeliest first."""
    contrasts = cv2.morphologyEx(grey, cv2.MORPH_GRADIENT, window(3, 3))
    found = list(_candidates(contrasts))
    if all(len(patch.places) < FEWEST_IN_A_GRID for patch in found):
        gap = _DASH_GAP * max(grey.shape)
        found += _candidates(cv2.dilate(contrasts, window(gap, gap)))
    distinct: list[Patch] = []
    # By count alone a fine texture would win, and by area the blocks between the heavy lines.
    for patch in sorted(found, key=lambda patch: -len(patch.places) * patch.pitch):
        if not any(_is_part(patch, other) for other in distinct):
            distinct.append(patch)
    return distinct


def _is_part(patch: Patch, other: Patch) -> bool:
    middle = patch.centres.mean(axis=0)
    is_within = (other.centres.min(axis=0) <= middle) & (middle <= other.centres.max(axis=0))
    return bool(is_within.all() and 1 / _SAME_PITCH < patch.pitch / other.pitch < _SAME_PITCH)
