"""Small helpers for pictures as arrays, indexed [y, x]."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
_LAB_SCALE = np.array([100 / 255, 1, 1])  # OpenCV stretches the lightness to a byte
_NEUTRAL = 128  # a and b of a grey


def window(width: float, height: float) -> Array:
    """A structuring element with odd sides, so that it has a middle."""
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def grey_of(picture: Array) -> Array:
    return np.asarray(cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY))


def in_cielab(colors: Array) -> Array:
    """In this space, distance is about how different two colours look: black to white is 100."""
    flat = np.asarray(colors).reshape(-1, 1, 3).astype(np.uint8)
    return np.asarray(cv2.cvtColor(flat, cv2.COLOR_RGB2LAB).reshape(np.shape(colors)) * _LAB_SCALE)


def distance(one: Array, other: Array) -> Array:
    return np.asarray(np.linalg.norm(one - other, axis=-1))


def as_cells(picture: Array, pitch: int) -> Array:
    """A view that is indexed [row, column, y, x]."""
    rows, columns = picture.shape[0] // pitch, picture.shape[1] // pitch
    return picture.reshape(rows, pitch, columns, pitch, *picture.shape[2:]).swapaxes(1, 2)


def chroma(colors: Array) -> Array:
    """How far colours in CIELAB are from a grey."""
    return distance(colors[..., 1:3], np.array([_NEUTRAL, _NEUTRAL]))
