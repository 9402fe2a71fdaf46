"""Separate the strokes of digits from their background and from the lines around them."""

from enum import Enum, auto

import cv2
import numpy as np

from nonogram.scan.arrays import Array, grey_of, window

# In cells:
_WIDEST_STROKE = 0.36
_SHORTEST_RULE = 1.15
_WOBBLE = 0.06  # the lines of a photo are not quite straight
_RULE_PLAY = 0.17  # from the edge of a strip
_NEIGHBOURHOOD = 0.3  # in which ink is compared with the strongest ink
_CLOSE_BY = 0.12  # likewise, so that a dark comma does not put out a faint digit
_UNEVEN_RULES = 1.25  # a line's darkest part over its palest
_REMNANT = 0.4  # of a line's ink; fainter ink beside it is part of it
_STROKE_EDGE = 0.4  # of the strongest ink nearby
_HALO = 0.2  # of the strongest ink around; anything fainter is an echo of it
_OTHER_COLOR = 0.6  # a strike has another colour if it is this much fainter in some channel
# In digit heights:
_BRIDGE = 0.42  # the widest cut that a strike leaves in a stroke
_STICKS_OUT = 1.25
_WITHIN_DIGIT = 1.2  # a window of this length finds the digit from any point of a strike on it


class Treatment(Enum):
    """What is done to the picture of the clues. Each is tried if those before it have failed."""

    PLAIN = auto()
    REVERSED = auto()  # digits with an outline have both shades, so the less likely one is taken
    UNSTRUCK = auto()
    FAINT = auto()  # a number that is done may be nearly greyed away
    UNSLASHED = auto()
    SMOOTHED = auto()  # a photo of a screen shows its pixels


class Ink:
    """The thin strokes that are lighter, or darker, than what is around them.

    The picture is a band of strips that are `pitch` pixels wide: rows, or else columns.
    """

    def __init__(
        self,
        picture: Array,
        pitch: int,
        is_rows: bool,
        is_light: bool,
        treatment: Treatment = Treatment.PLAIN,
    ) -> None:
        hat = cv2.MORPH_TOPHAT if is_light else cv2.MORPH_BLACKHAT
        stroke = _WIDEST_STROKE * pitch
        self._thin_by_channel = cv2.morphologyEx(picture, hat, window(stroke, stroke))
        thin = grey_of(self._thin_by_channel)
        if treatment is Treatment.UNSLASHED:  # a red slash must not part the digit under it
            thin = self._thin_by_channel.max(axis=2)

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
        self.strikes = np.zeros(thin.shape, bool)
        self.unstruck: list[Array] = []  # guesses at the strength without them
        self._pitch = pitch
        self._is_faint = treatment is Treatment.FAINT
        self._find_strokes()

    def _find_strokes(self) -> None:
        def strongest_within(cells: float) -> Array:
            return np.asarray(cv2.dilate(self.strength, window(*[cells * self._pitch] * 2)))

        around = strongest_within(_NEIGHBOURHOOD)
        self.nearby = strongest_within(_CLOSE_BY) if self._is_faint else around
        self.is_stroke = self.strength > np.maximum(_STROKE_EDGE * self.nearby, _HALO * around)

    def rub_out_bars(self, bars: Array, digit_height: float) -> None:
        """Within a digit a bar stays, to hold it together. `unstruck` is without that too."""
        rest = np.where(bars, 0, self.strength).astype(np.uint8)
        self.strikes = bars
        self.unstruck = self._bridged(rest, digit_height)
        digits = (self.is_stroke & ~bars).astype(np.uint8)
        is_within = cv2.dilate(digits, window(1, _WITHIN_DIGIT * digit_height))
        self.strength = np.where(is_within, self.strength, rest)
        self._find_strokes()

    def rub_out_slashes(self, slashes: Array, digit_height: float) -> None:
        """A slash of the ink's own colour may run along a stroke, so the whole is a guess too."""
        self.strikes = slashes
        colorless = np.minimum(self._thin_by_channel.min(axis=2), self.strength)
        rest = np.where(slashes, 0, self.strength).astype(np.uint8)
        ends = slashes & ~_beside_digits(self.is_stroke, slashes, digit_height)
        self.strength = np.where(ends, rest, self.strength)
        if colorless[slashes].mean() < _OTHER_COLOR * colorless[self.is_stroke & ~slashes].mean():
            self.unstruck = [colorless, *self._bridged(colorless, digit_height)]
        else:
            self.unstruck = [self.strength, *self._bridged(rest, digit_height)]
        self._find_strokes()

    def _bridged(self, rest: Array, digit_height: float) -> list[Array]:
        """With the strokes that cross a strike joined up again: the upright ones, and all."""
        span = int(_BRIDGE * digit_height) | 1
        disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (span + 4, span + 4))
        closed = (cv2.morphologyEx(rest, cv2.MORPH_CLOSE, each) for each in (window(1, span), disc))
        return [np.minimum(self.strength, each) for each in closed]


def _beside_digits(is_stroke: Array, slashes: Array, digit_height: float) -> Array:
    """Everything but where a long slash sticks out above or below the digit that it crosses."""
    within = np.ones(is_stroke.shape, bool)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(is_stroke.astype(np.uint8))
    for label, (left, top, width, height, _) in enumerate(stats.tolist()):
        box = np.s_[top : top + height, left : left + width]
        if label and height > _STICKS_OUT * digit_height:
            rows = np.flatnonzero(((labels[box] == label) & ~slashes[box]).any(axis=1))
            spare = int(height - digit_height) // 2  # at each end, if the digit is in the middle
            within[box][: rows.min(initial=spare)] = False
            within[box][rows.max(initial=height - spare - 1) + 1 :] = False
    return within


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
