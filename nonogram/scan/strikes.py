"""Find the lines with which an app strikes out the numbers that the player has done."""

import math

import cv2
import numpy as np

from nonogram.scan.arrays import Array, window

# In digit heights:
_LOWEST_DIGIT = 0.7
_MIDDLE = 0.3, 0.65  # from the top: where a level strike runs
_BAR_OF_A_FOUR = 0.58  # from the top, at least; its slope meets its left end
_THICKEST = 0.27
_LONG_BAR = 5
_SHORTEST_SLASH = 1.0  # no digit has so long a slanting stroke
_SPANS = 0.9  # of the width of what it strikes
_LEFT_END = 0.2  # likewise
_SLANTS = range(21, 75, 3)  # degrees


def level_strikes(is_stroke: Array, digit_height: float) -> Array:
    """The pixels of thin bars through the middle of a digit, a number or a whole clue."""
    strikes = np.zeros(is_stroke.shape, np.uint8)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(is_stroke.astype(np.uint8))
    for label, (left, top, width, height, _) in enumerate(stats.tolist()):
        if not label or height < _LOWEST_DIGIT * digit_height:
            continue
        box = np.s_[top : top + height, left : left + width]
        blot = (labels[box] == label).astype(np.uint8)
        slope = 2 * (width > _LONG_BAR * digit_height)  # pixels by which it may rise, in a photo
        is_bar = cv2.dilate(blot, window(1, slope)).mean(axis=1) >= _SPANS
        for first, end in np.flatnonzero(np.diff(is_bar, prepend=0, append=0)).reshape(-1, 2):
            middle = (first + end) / 2
            is_inside = middle >= _MIDDLE[0] * digit_height
            is_inside &= height - middle >= (1 - _MIDDLE[1]) * digit_height
            is_low = middle > _BAR_OF_A_FOUR * digit_height
            meets_slope = blot[first - 1, : math.ceil(_LEFT_END * width)].any()
            if is_low and meets_slope and width < digit_height:
                continue
            if is_inside and end - first - slope <= _THICKEST * digit_height:
                strikes[top + first : top + end, max(left - 1, 0) : left + width + 1] = 1
    return np.asarray(cv2.dilate(strikes, window(1, 3)) > 0)


def slashes(is_stroke: Array, digit_height: float) -> Array:
    """The pixels of long, straight, slanting strokes."""
    strokes = is_stroke.astype(np.uint8)
    found = np.zeros_like(strokes)
    for degrees in _SLANTS:
        rising = _line(_SHORTEST_SLASH * digit_height, degrees)
        for line in rising, np.ascontiguousarray(rising[::-1]):
            found |= cv2.morphologyEx(strokes, cv2.MORPH_OPEN, line, borderValue=0)
    return np.asarray(cv2.dilate(found, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))) > 0)


def _line(length: float, degrees: float) -> Array:
    x = round(length / 2 * math.cos(math.radians(degrees)))
    y = round(length / 2 * math.sin(math.radians(degrees)))
    half = np.zeros((2 * y + 1, 2 * x + 1), np.uint8)
    cv2.line(half, (x, y), (2 * x, 0), 1)
    return np.asarray(half | half[::-1, ::-1])
