"""Separate the strokes of digits from their background and from the lines around them."""

import cv2
import numpy as np

from nonogram.scan.arrays import Array, window

# In cells:
_WIDEST_STROKE = 0.36
_SHORTEST_RULE = 1.15
_WOBBLE = 0.06  # the lines of a photo are not quite straight
_RULE_PLAY = 0.17  # from the edge of a strip
_NEIGHBOURHOOD = 0.3  # in which ink is compared with the strongest ink
_UNEVEN_RULES = 1.25  # a line's darkest part over its palest
_STROKE_EDGE = 0.4  # of the strongest ink nearby


class Ink:
    """The thin strokes that are lighter, or darker, than what is around them.

    The picture is a band of strips that are `pitch` pixels wide: rows, or else columns.
    """

    def __init__(self, picture: Array, pitch: int, is_rows: bool, is_light: bool) -> None:
        hat = cv2.MORPH_TOPHAT if is_light else cv2.MORPH_BLACKHAT
        stroke = _WIDEST_STROKE * pitch
        red, green, blue = cv2.split(cv2.morphologyEx(picture, hat, window(stroke, stroke)))
        thin = cv2.max(cv2.max(red, green), blue)

        strips = thin if is_rows else np.ascontiguousarray(thin.T)
        between = _level_rules(strips, pitch)
        across_strip = np.arange(len(strips)) % pitch / pitch
        between[np.abs(across_strip - 0.5) < 0.5 - _RULE_PLAY] = 0  # there, only digits line up
        crossing = _level_rules(np.ascontiguousarray(strips.T), pitch).T
        rules = cv2.convertScaleAbs(np.maximum(between, crossing), alpha=_UNEVEN_RULES)

        self.crossing_rules = crossing if is_rows else crossing.T
        self.strength = cv2.subtract(thin, rules if is_rows else rules.T)
        reach = _NEIGHBOURHOOD * pitch
        self.nearby = cv2.dilate(self.strength, window(reach, reach))
        self.is_stroke = self.strength > _STROKE_EDGE * self.nearby.astype(np.float32)


def _level_rules(thin: Array, pitch: int) -> Array:
    widened = cv2.dilate(thin, window(1, _WOBBLE * pitch))
    return np.asarray(cv2.morphologyEx(widened, cv2.MORPH_OPEN, window(_SHORTEST_RULE * pitch, 1)))
