"""Cut the ink beside the grid into glyphs.

A glyph of a row's clue is a digit, or digits that touch. One of a column's clue is a whole number.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import cv2
import numpy as np

from nonogram.scan.arrays import Array, grey_of, window
from nonogram.scan.boxes import Box
from nonogram.scan.ink import Ink, Treatment, is_light_on_dark, without_outlines
from nonogram.scan.ruling import Area
from nonogram.scan.strikes import level_strikes, slashes
from nonogram.scan.surface import Flat

Side = Literal["left", "right", "top", "bottom"]
# In cells:
_LOWEST, _TALLEST = 0.12, 0.95  # a digit's height
_COMMA = 0.25  # its height, at most
_ON_THE_RULE = 0.1  # what lies this near to a line is a remnant of it
_DEPTH_SAMPLED = 1.5  # from the grid, to learn what the ink is like
_SMOOTHING = 0.04
_WIDEST_GAP = 1.0  # within a clue
# In digit heights:
_WIDEST_GAP_IN_DIGITS = 1.6
_SPECK = 0.2
_CRACK = 0.08  # between the pieces of a broken digit
_SHORT, _TALL = 0.6, 1.4  # a glyph's height
_WIDEST_DIGIT, _TALLEST_DIGIT = 0.85, 1.15  # for pieces to be put together
_WIDEST_NUMBER = 2.6
# Contrast, in grey levels or as a share of the ink's:
_FAINTEST = 14
_DIMMED = 0.13  # a clue that is greyed out has at least this
_RULE_SHARE = 0.35  # a line between two glyphs has at least this
_BOX_EDGE = 0.22  # the edge of a clue's box has less than this, and a greyed digit more
_OUTSHONE = 0.4  # below this, ink beside a glyph is noise
_STRONG = 75  # the percentile that stands for the usual ink
_PLAIN_PAPER = 20  # the percentile that stands for the paper's grain
_ABOVE_GRAIN = 2.5
# Others:
_FRAMED = 0.35  # of a frame's height is the number in it; the dot in a zero is less
_STRAY_GLYPHS = 4  # beyond as many as a clue can have
_BLOTS_FOR_A_GLYPH = 8  # at most


@dataclass(frozen=True)
class Glyph:
    box: Box  # in the flat picture
    inks: list[Array]  # from 0 to 1, with a margin of a pixel; several guesses, if it is struck
    strike: Array  # which pixels of those it covers
    contrast: float
    color: Array
    paper: Array
    follows_rule: bool  # a line parts it from the glyph on its left


def _frames_another(box: Box, blots: list[Box]) -> bool:
    return any(other.height > _FRAMED * box.height and box.encloses(other) for other in blots)


class Band:
    """All that lies on one side of the grid, as one strip for each row or column."""

    def __init__(self, flat: Flat, area: Area, side: Side) -> None:
        self.side = side
        self.is_rows = side in ("left", "right")
        self.pitch = pitch = flat.pitch
        top, left, bottom, right = (cells * pitch for cells in area)
        height, width = flat.picture.shape[:2]
        self._box = {
            "left": Box(0, top, left, bottom),
            "right": Box(right, top, width, bottom),
            "top": Box(left, 0, right, top),
            "bottom": Box(left, bottom, right, height),
        }[side]
        self._count = area.height if self.is_rows else area.width
        self._most_glyphs = (area.width if self.is_rows else area.height) // 2 + _STRAY_GLYPHS
        self._picture = flat.picture[self._box.pixels]
        self._is_shown = flat.inside[self._box.pixels] > 0
        self._depth = self._box.width if self.is_rows else self._box.height
        self._grid_is_after = side in ("left", "top")
        self.digit_height = 0.0

    def glyphs(self, treatment: Treatment) -> list[list[Glyph]]:
        """Each line's, in the order of reading."""
        if not self._depth:
            return [[] for _ in range(self._count)]
        strips = self._near_the_grid()
        is_light = is_light_on_dark(strips) != (treatment is Treatment.REVERSED)
        picture = self._picture
        if treatment is Treatment.REVERSED:
            picture = without_outlines(picture, self.pitch, is_light)
        if treatment is Treatment.SMOOTHED:
            picture = cv2.GaussianBlur(picture, (0, 0), _SMOOTHING * self.pitch)
        usual = Ink(picture, self.pitch, self.is_rows, is_light, treatment)
        self.digit_height, contrast, faintest = self._measured(usual)
        is_ink = usual.is_stroke & (usual.nearby >= faintest)
        if treatment is Treatment.UNSTRUCK:
            usual.rub_out_bars(level_strikes(is_ink, self.digit_height), self.digit_height)
        if treatment is Treatment.UNSLASHED and (found := slashes(is_ink, self.digit_height)).any():
            usual.rub_out_slashes(found, self.digit_height)
        if treatment is Treatment.FAINT:
            faintest /= 2
        lines = [self._line(usual, line, faintest) for line in range(self._count)]
        # An app may highlight a line by reversing its colours.
        papers = np.median(strips[..., : strips.shape[2] // 2], axis=(1, 2))
        towards_ink = (papers - np.median(papers)) * (1 if is_light else -1)
        if (highlighted := np.flatnonzero(towards_ink > _OUTSHONE * contrast)).size:
            other = Ink(self._picture, self.pitch, self.is_rows, not is_light)
            for line in highlighted.tolist():
                lines[line] = self._line(other, line, _OUTSHONE * contrast) or lines[line]
        return self._without_distant(lines)

    def _without_distant(self, lines: list[list[Glyph]]) -> list[list[Glyph]]:
        """What begins beyond the end of the longest clue is a heading, over an empty clue."""
        spans = [
            sorted(self._from_grid(g.box.moved(-self._box.left, -self._box.top)) for g in line)
            or [0]
            for line in lines
        ]
        usual_start = np.median([span[0] for span in spans])
        depth = max(span[-1] for span in spans if span[0] <= usual_start + self.pitch) + self.pitch
        return [line if span[0] <= depth else [] for line, span in zip(lines, spans, strict=True)]

    def _along(self, box: Box) -> Box:
        """As if the strips were rows. Its own inverse."""
        return box if self.is_rows else box.transposed()

    def _strip(self, line: int) -> Box:
        return self._along(Box(0, line * self.pitch, self._depth, (line + 1) * self.pitch))

    def _from_grid(self, box: Box) -> int:
        return (
            self._depth - self._along(box).right if self._grid_is_after else self._along(box).left
        )

    def _near_the_grid(self) -> Array:
        """In grey, indexed [line, across, along]."""
        grey = grey_of(self._picture)
        strips = (grey if self.is_rows else grey.T).reshape(self._count, self.pitch, -1)
        strips = strips[..., ::-1] if self._grid_is_after else strips
        return strips[..., int(_ON_THE_RULE * self.pitch) : int(_DEPTH_SAMPLED * self.pitch)]

    def _blots(self, ink: Ink, line: int, faintest: float) -> list[Box]:
        """The connected parts of a strip's ink, from the grid outwards."""
        strip = self._strip(line)
        mask = ink.is_stroke[strip.pixels] & (ink.nearby[strip.pixels] >= faintest)
        mask &= self._is_shown[strip.pixels]
        stats = cv2.connectedComponentsWithStats(mask.astype(np.uint8))[2][1:, :4]
        blots = []
        for x, y, width, height in stats.tolist():
            box = Box(x, y, x + width, y + height)
            middle = (self._along(box).top + self._along(box).bottom) / 2 / self.pitch
            box = box.moved(strip.left, strip.top)
            reach = (self._from_grid(box) + self._along(box).width) / self.pitch
            if _ON_THE_RULE < min(middle, 1 - middle, reach):
                blots.append(box)
        blots = sorted(blots, key=self._from_grid)[: _BLOTS_FOR_A_GLYPH * self._most_glyphs]
        return [box for box in blots if not _frames_another(box, blots)]

    def _measured(self, ink: Ink) -> tuple[float, float, float]:
        """A digit's height, and its usual and its least contrast, from those nearest the grid."""
        nearest = []
        for line in range(self._count):
            blots = [
                (int(ink.strength[box.pixels].max()), box.height)
                for box in self._blots(ink, line, _FAINTEST)
                if _LOWEST * self.pitch <= box.height <= _TALLEST * self.pitch
                and (box.width <= _WIDEST_NUMBER * box.height or box.height > _COMMA * self.pitch)
                and self._from_grid(box) < _DEPTH_SAMPLED * self.pitch
            ]
            darkest = max(blots, default=(0, 0))[0]
            clear = (height for contrast, height in blots if contrast > _BOX_EDGE * darkest)
            tallest = max(clear, default=0)
            blots = [blot for blot in blots if blot[1] >= _SHORT * tallest]  # without commas
            strongest = max(blots, default=(0, 0))[0]
            nearest += [blot for blot in blots if 2 * blot[0] >= strongest][:2]
        if not nearest:
            return self.pitch / 2, np.inf, _FAINTEST
        contrasts, heights = np.array(nearest).T
        usual = np.percentile(contrasts, _STRONG)
        is_near = self._is_shown & (
            cv2.dilate(ink.strength, window(self.pitch, self.pitch)) > usual / 2
        )
        grain = np.percentile(ink.nearby[is_near], _PLAIN_PAPER) if is_near.any() else 0
        faintest = max(_FAINTEST, _DIMMED * usual, min(_ABOVE_GRAIN * grain, _OUTSHONE * usual))
        return float(np.median(heights[2 * contrasts >= usual])), float(usual), faintest

    def _line(self, ink: Ink, line: int, faintest: float) -> list[Glyph]:
        height = self.digit_height
        contrasts = {
            box: int(ink.strength[box.pixels].max())
            for box in self._blots(ink, line, faintest)
            if max(box.width, box.height) >= _SPECK * height and not self._is_frame(box)
        }
        blots = [box for box in contrasts if not self._is_outshone(box, contrasts)]
        boxes = [part for box in self._merged(blots) for part in self._unstacked(ink, box)]
        boxes = [box for box in boxes if _SHORT * height <= box.height <= _TALL * height]
        boxes = sorted(boxes, key=self._from_grid)[: self._most_glyphs]
        widest_gap = max(_WIDEST_GAP * self.pitch, _WIDEST_GAP_IN_DIGITS * height)
        for count, (inner, outer) in enumerate(pairwise(boxes), 1):
            gap = self._from_grid(outer) - self._from_grid(inner) - self._along(inner).width
            if gap > widest_gap:
                boxes = boxes[:count]
                break
        boxes.sort(key=lambda box: self._along(box).left)
        return [self._glyph(ink, box, before) for before, box in pairwise([None, *boxes]) if box]

    def _is_outshone(self, box: Box, contrasts: dict[Box, int]) -> bool:
        """Faint ink in a strong clue is noise if it is small, or stands beside a glyph."""
        start, _, end, _ = self._along(box)
        is_small = box.height < (1 - _SPECK) * self.digit_height
        stronger = (
            self._along(other)
            for other in contrasts
            if contrasts[box] < _OUTSHONE * contrasts[other]
            and (is_small or other.height >= _SHORT * self.digit_height)  # no comma
        )
        return any(is_small or (start <= other.right and other.left <= end) for other in stronger)

    def _is_frame(self, box: Box) -> bool:
        """Part of a box around a clue: too tall for a digit, and unlike digits in a stack."""
        is_tall = box.height > _TALL * self.digit_height
        is_flat = box.width > _WIDEST_NUMBER * box.height and box.height < self.digit_height / 3
        is_stack = not self.is_rows and self.digit_height / 4 < box.width < _TALLEST * self.pitch
        return (is_tall and not is_stack) or (is_flat and box.width > self.digit_height)

    def _merged(self, blots: list[Box]) -> list[Box]:
        merged: list[Box] = []
        for box in sorted(map(self._along, blots)):
            if merged and self._belong_together(merged[-1], box):
                merged[-1] = merged[-1].around(box)
            else:
                merged.append(box)
        return list(map(self._along, merged))

    def _belong_together(self, first: Box, second: Box) -> bool:
        """If they stand side by side across the strip, or are the pieces of a broken digit."""
        overlap = min(first.right, second.right) - second.left
        longest = (_WIDEST_DIGIT if self.is_rows else _TALLEST_DIGIT) * self.digit_height
        is_broken = -overlap <= _CRACK * self.digit_height and first.around(second).width <= longest
        return is_broken or 2 * overlap > min(first.width, second.width)

    def _unstacked(self, ink: Ink, box: Box) -> Iterator[Box]:
        """Numbers of a column that touch are cut apart where the ink is thinnest."""
        height = self.digit_height
        while not self.is_rows and box.height >= (1 + _SHORT) * height:
            first = int((1 - _SPECK) * height)
            thickness = ink.strength[box.pixels][first : int((1 + 2 * _SPECK) * height)].sum(axis=1)
            cut = box.top + first + int(thickness.argmin())
            yield box._replace(bottom=cut)
            box = box._replace(top=cut + 1)
        yield box

    def _glyph(self, ink: Ink, box: Box, before: Box | None) -> Glyph:
        padded = Box(box.left - 1, box.top - 1, box.right + 1, box.bottom + 1).pixels
        strengths = ink.unstruck if ink.strikes[box.pixels].any() else [ink.strength]
        full = np.maximum(ink.nearby[padded], 1).astype(np.float32)
        picture = self._picture[padded].reshape(-1, 3)
        order = (ink.strength[padded] * ~ink.strikes[padded]).ravel().argsort()
        few = max(len(order) // 10, 1)
        contrast = float(ink.strength[padded].max())
        between = ink.crossing_rules[box.top : box.bottom, (before or box).right : box.left]
        digits = ink.is_stroke[box.pixels] & ~ink.strikes[box.pixels]
        if (across := np.flatnonzero(digits.any(axis=0))).size:  # a slash narrows the gaps
            box = box._replace(left=box.left + int(across[0]), right=box.left + int(across[-1]) + 1)
        return Glyph(
            box.moved(self._box.left, self._box.top),
            [strength[padded] / full for strength in strengths],
            ink.strikes[padded] & ink.strikes[box.pixels].any(),
            contrast=contrast,
            color=picture[order[-few:]].mean(axis=0),
            paper=np.median(picture[ink.strength[padded].ravel().argsort()[: 2 * few]], axis=0),
            follows_rule=bool((between >= _RULE_SHARE * contrast).all(axis=0).any()),
        )
