"""Separate the strokes of digits from their background and from the lines around them."""

import cv2
import numpy as np

from nonogram.scan.arrays import Array, grey_of, window

# In cells:
_WIDEST_STROKE = 0.36
_SHORTEST_RULE = 1.15
_WOBBLE = 0.06  # the lines of a photo are not quite straight
_RULE_PLAY = 0.17  # from the edge of a strip
_NEIGHBOURHOOD = 0.3  # in which ink is compared with the strongest ink
_UNEVEN_RULES = 1.25  # a line's darkest part over its palest
_REMNANT = 0.4  # of a line's ink; fainter ink beside it is part of it
_STROKE_EDGE = 0.4  # of the strongest ink nearby


class Ink:
    """The thin strokes that are lighter, or darker, than what is around them.

    The picture is a band of strips that are `pitch` pixels wide: rows, or else columns.
    """

    def __init__(self, picture: Array, pitch: int, is_rows: bool, is_light: bool) -> None:
        hat = cv2.MORPH_TOPHAT if is_light else cv2.MORPH_BLACKHAT
        stroke = _WIDEST_STROKE * pitch
        thin = grey_of(cv2.morphologyEx(picture, hat, window(stroke, stroke)))

        strips = thin if is_rows else np.ascontiguousarray(thin.T)
        between = _level_rules(strips, pitch, may_go_on=True)
        across_strip = np.arange(len(strips)) % pitch / pitch
        between[np.abs(across_strip - 0.5) < 0.5 - _RULE_PLAY] = 0  # there, only digits line up
        crossing = _level_rules(np.ascontiguousarray(strips.T), pitch, may_go_on=False).T
        rules = cv2.convertScaleAbs(np.maximum(between, crossing), alpha=_UNEVEN_RULES)

        self.crossing_rules = crossing if is_rows else crossing.T
        self.strength = cv2.subtract(thin, rules if is_rows else rules.T)
        beside_rules = cv2.dilate(rules if is_rows else rules.T, window(*[2 * _WOBBLE * pitch] * 2))
        self.strength[self.strength < _REMNANT * beside_rules.astype(np.float32)] = 0
        reach = _NEIGHBOURHOOD * pitch
        self.nearby = cv2.dilate(self.strength, window(reach, reach))
        self.is_stroke = self.strength > _STROKE_EDGE * self.nearby.astype(np.float32)


def is_light_on_dark(strips: Array) -> bool:
    """Rubbing out the ink leaves plain paper. Rubbing out the other shade fuses the digits.

    The grey strips are indexed [line, across, along].
    """
    pitch = strips.shape[1]
    clear = int(_RULE_PLAY * pitch)
    band = np.ascontiguousarray(strips.reshape(-1, strips.shape[2]))
    paper = np.median(strips[:, clear:-clear], axis=(1, 2), keepdims=True)

    def unevenness(rubbing: int) -> Array:
        rubbed = cv2.morphologyEx(band, rubbing, window(*[_WIDEST_STROKE * pitch] * 2))
        return np.asarray(
            np.abs(rubbed.reshape(strips.shape)[:, clear:-clear] - paper).sum(axis=(1, 2))
        )

    return bool(np.median(unevenness(cv2.MORPH_CLOSE) - unevenness(cv2.MORPH_OPEN)) > 0)


def without_outlines(picture: Array, pitch: int, is_light: bool) -> Array:
    """What is of the shade opposite to the ink's turns into paper."""
    paper = cv2.medianBlur(np.ascontiguousarray(picture), pitch | 1)
    return np.asarray(np.maximum(picture, paper) if is_light else np.minimum(picture, paper))


def _level_rules(thin: Array, pitch: int, may_go_on: bool) -> Array:
    """`may_go_on` says whether a line that reaches the edge may be longer than it looks."""
    widened = cv2.dilate(thin, window(1, _WOBBLE * pitch))
    length = window(_SHORTEST_RULE * pitch, 1)
    cores = cv2.erode(widened, length, borderValue=255 * may_go_on)
    return np.asarray(cv2.dilate(cores, length))
