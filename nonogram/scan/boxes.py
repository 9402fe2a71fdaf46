"""Rectangles of pixels. `right` and `bottom` are just outside."""

from typing import NamedTuple

import numpy as np


class Box(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def pixels(self) -> tuple[slice, slice]:
        return np.s_[max(self.top, 0) : self.bottom, max(self.left, 0) : self.right]

    def transposed(self) -> "Box":
        return Box(self.top, self.left, self.bottom, self.right)

    def moved(self, x: int, y: int) -> "Box":
        return Box(self.left + x, self.top + y, self.right + x, self.bottom + y)

    def around(self, other: "Box") -> "Box":
        corners = (*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:]))
        return Box(*corners)

    def encloses(self, other: "Box") -> bool:
        return self != other and self.around(other) == self
