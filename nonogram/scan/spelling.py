"""Give each line its likely clues, from the guesses at its glyphs and from how they are spaced.

A cost is a negative log-probability, so the costs of independent choices add up.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from nonogram.scan.arrays import distance, in_cielab
from nonogram.scan.glyphs import Glyph
from nonogram.scan.sides import ClueBand, Layout, Read

Numbers = tuple[int, ...]
MOST_COST = 10.0
_BEAM = 40
_OPTIONS_KEPT = 10
# Gaps, in digit heights:
_INNER_GAP = 0.14  # between the digits of one number
_USUAL_SPACE = 0.5  # between two numbers, if the picture has no sure example
_MOST_BEARING = 0.17  # the room that a font leaves on each side of a 1
_WIDEST_INNER_GAP = 0.6
_EXTRA_GAP = 0.5  # more than usual, between the numbers of a column
# Log-odds:
_PER_DIGIT_HEIGHT = 22.0  # of gap
_MOST_FROM_GAP = 9.0
_MOST_IF_STRUCK = 1.5
_FROM_COLOR = 6.0
_FROM_RULE = 14.0
_FROM_BOX = 4.0  # if lines part the numbers, and none parts these digits
_TOUCHING = 4.0  # that digits which touch are one number
_IS_A_DIGIT = 2.0  # for any glyph, before the recogniser is asked
_WITHIN_THE_CLUE = 2.0  # more, unless it is the outermost
_ODD_HEIGHT = 14.0  # against, for each digit height by which it is off
_FAINT = 3.0  # against
_FAR_OFF = 7.0  # against a number that stands apart, above a column's others
_FAINT_SHARE = 0.4  # of the usual contrast
_SURE = 0.9999
_OTHER_COLOR = 28  # the distance in CIELAB


class Option(NamedTuple):
    cost: float  # relative to the line's first option
    clue: Numbers


class Line(NamedTuple):
    """`seen` is what the recogniser read first. The options are the clues that fit the line."""

    seen: Numbers
    options: list[Option]


class _Partial(NamedTuple):
    cost: float
    numbers: tuple[str, ...]
    overrides: bool  # the recogniser's first guess at some glyph


def lines_of(layout: Layout) -> list[Line]:
    """The rows, then the columns."""
    spacing = _Spacing(layout)
    lines = []
    for band, size in (layout.rows, layout.area.width), (layout.columns, layout.area.height):
        for reads, keeping in zip(band.lines, _keeping_odds(band), strict=True):
            joining = (
                [spacing.odds(*pair) for pair in pairwise(reads)] if band is layout.rows else None
            )
            lines.append(_line(reads, keeping, joining, size))
    return lines


def _keeping_odds(band: ClueBand) -> Iterator[list[float]]:
    """For each glyph, the log-odds that it is part of the clue, not a speck or a heading."""
    glyphs = [read.glyph for line in band.lines for read in line]
    height = median(glyph.box.height for glyph in glyphs)
    contrast = median(glyph.contrast for glyph in glyphs)
    usual_gap = median([gap for line in band.lines for gap in _gaps_below(line)[:-1]] or [height])
    for line in band.lines:
        outermost = 0 if band.side in ("left", "top") else len(line) - 1
        odds = []
        gaps = _gaps_below(line)
        for index, (glyph, guess) in enumerate(line):
            chance = min(max(guess.digit_chance, 1 - _SURE), _SURE)
            odds.append(
                math.log(chance / (1 - chance))
                + _IS_A_DIGIT
                + _WITHIN_THE_CLUE * (index != outermost)
                - _ODD_HEIGHT * abs(glyph.box.height / height - 1)
                - _FAR_OFF * (band.side == "top" and gaps[index] > usual_gap + _EXTRA_GAP * height)
                - _FAINT * (glyph.contrast < _FAINT_SHARE * contrast)
            )
        yield odds


def _gaps_below(column: list[Read]) -> list[int]:
    """From each number to the next one down."""
    return [lower.glyph.box.top - upper.glyph.box.bottom for upper, lower in pairwise(column)] + [0]


def _differ(one: Glyph, other: Glyph) -> bool:
    return bool(distance(*in_cielab(np.array([one.color, other.color]))) > _OTHER_COLOR)


class _Spacing:
    """Learns from this picture how the digits of one number stand, and how two numbers do."""

    def __init__(self, layout: Layout) -> None:
        reads = [read for line in layout.rows.lines for read in line]
        self._height = median(read.glyph.box.height for read in reads)
        # Digits that would make too large a number are surely apart.
        pairs = [
            (left, right)
            for line in layout.rows.lines
            for left, right in pairwise(line)
            if int(left.guess.text + right.guess.text) > layout.area.width
            and left.guess.text != "1"
        ]
        apart = [
            (self._gap(left, right), right.guess.text.startswith("1")) for left, right in pairs
        ]
        self._is_boxed = 2 * sum(right.glyph.follows_rule for _, right in pairs) > len(pairs)
        before_ones = [gap for gap, is_one in apart if is_one]
        self._space = median(
            [gap for gap, is_one in apart if not is_one] or before_ones or [_USUAL_SPACE]
        )
        bearing = median(before_ones) - self._space if before_ones else _MOST_BEARING / 2
        self._bearing = min(max(bearing, 0), _MOST_BEARING)

        # Some apps give the numbers of two digits a colour of their own.
        numbers = [read for line in layout.columns.lines for read in line]
        short = [read.glyph for read in numbers if len(read.guess.text) == 1]
        long = [read.glyph for read in numbers if len(read.guess.text) > 1]
        self._plain = _typical(short or long)
        self._long_ones_differ = bool(long) and all(_differ(g, self._plain) for g in long)
        self._short_ones_agree = median(_differ(g, self._plain) for g in short or long) == 0

    def _gap(self, left: Read, right: Read) -> float:
        return (right.glyph.box.left - left.glyph.box.right) / self._height

    def odds(self, left: Read, right: Read) -> float:
        """The log-odds that two neighbours are digits of one number."""
        if right.glyph.follows_rule:
            return -_FROM_RULE
        ones = left.guess.text.endswith("1") + right.guess.text.startswith("1")
        gap = self._gap(left, right) - ones * self._bearing
        border = min((_INNER_GAP + self._space) / 2, _WIDEST_INNER_GAP)
        odds = min(max(_PER_DIGIT_HEIGHT * (border - gap), -_MOST_FROM_GAP), _MOST_FROM_GAP)
        if left.glyph.strike.any() or right.glyph.strike.any():  # it may hide the gap
            odds = min(odds, _MOST_IF_STRUCK)
        odds += _FROM_BOX * self._is_boxed
        if _differ(left.glyph, right.glyph):
            return odds - _FROM_COLOR
        if self._long_ones_differ and self._short_ones_agree:
            return odds + (_FROM_COLOR if _differ(left.glyph, self._plain) else -_FROM_COLOR)
        return odds


def _typical(glyphs: Sequence[Glyph]) -> Glyph:
    colors = np.array([glyph.color for glyph in glyphs])
    return glyphs[int(distance(colors, np.median(colors, axis=0)).argmin())]


def _cost(odds: float) -> float:
    """Of the choice that has these log-odds, relative to the likelier of the two."""
    return max(-odds, 0.0)


def _line(reads: list[Read], keeping: list[float], joining: list[float] | None, size: int) -> Line:
    """`joining` is None for a column, whose numbers stand one above the other."""
    beam = [_Partial(0.0, (), False)]
    for index, (_, guess) in enumerate(reads):
        joins = joining[index - 1] if joining and index else -math.inf
        longer = []
        for cost, numbers, overrides in beam:
            longer.append(
                _Partial(cost + _cost(-keeping[index]), numbers, overrides or keeping[index] > 0)
            )
            for text, text_cost in guess.costs.items():
                kept = cost + _cost(keeping[index]) + text_cost
                differs = overrides or text != guess.text
                longer.append(_Partial(kept + _cost(-joins), (*numbers, text), differs))
                if numbers:
                    joined = (*numbers[:-1], numbers[-1] + text)
                    longer.append(_Partial(kept + _cost(joins), joined, differs))
                if joining is None:
                    continue
                for cut in range(1, len(text)):
                    parted = (*numbers, text[:cut], text[cut:])
                    longer.append(_Partial(kept + _cost(-joins) + _TOUCHING, parted, differs))
        beam = sorted(p for p in longer if _fits(p.numbers, size) and p.cost < 2 * MOST_COST)[
            :_BEAM
        ]

    costs: dict[Numbers, float] = {}
    for partial in beam:
        costs.setdefault(_clue(partial.numbers), partial.cost - beam[0].cost)
    options = [Option(cost, clue) for clue, cost in costs.items() if cost <= MOST_COST]
    plain = (partial.numbers for partial in beam if not partial.overrides)
    raw = [read.guess.text for read, odds in zip(reads, keeping, strict=True) if odds > 0]
    return Line(_clue(next(plain, raw)), options[:_OPTIONS_KEPT])


def _clue(numbers: Sequence[str]) -> Numbers:
    return tuple(int(number) for number in numbers if int(number))


def _fits(numbers: tuple[str, ...], size: int) -> bool:
    if any(number.startswith("0") for number in numbers):
        return numbers == ("0",)
    return sum(map(int, numbers)) + len(numbers) - 1 <= size
