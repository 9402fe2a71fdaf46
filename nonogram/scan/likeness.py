"""Read a slashed digit by its likeness to the clean digits of the same picture.

The recogniser was never taught slashed digits. But an app draws each digit in the same way every
time, so a clean one shows what must lie beside the slash.
"""

from collections.abc import Iterable
from typing import NamedTuple

import cv2
import numpy as np

from nonogram.scan.arrays import Array
from nonogram.scan.glyphs import Glyph
from nonogram.scan.recogniser import Guess

_SURELY_A_DIGIT = 0.9  # the recogniser's chance, for a sample
_CLEAR_LEAD = 4.0  # and the cost of its second guess
_SAMPLES_OF_EACH = 3
_PLAY = 4  # pixels by which a sample may stick out of a glyph
_MOST_MISFIT = 0.15  # of the ink
_WITHOUT_SAMPLE = 0.015  # more than the best, for a digit that the picture has no clean one of
_PER_MISFIT = 70.0  # the cost of the whole of it
_MOST_FROM_RECOGNISER = 2.5  # cost
_TEXTS_KEPT = 4


class Sample(NamedTuple):
    digit: str
    ink: Array


def samples_of(reads: Iterable[tuple[Glyph, Guess]]) -> list[Sample]:
    samples: list[Sample] = []
    for glyph, guess in reads:
        _, *others = guess.costs.values()
        is_sure = guess.digit_chance > _SURELY_A_DIGIT and min(others, default=np.inf) > _CLEAR_LEAD
        is_needed = sum(sample.digit == guess.text for sample in samples) < _SAMPLES_OF_EACH
        if is_sure and is_needed and len(guess.text) == 1 and not glyph.strike.any():
            samples.append(Sample(guess.text, glyph.inks[0]))
    return samples


def by_likeness(glyph: Glyph, guess: Guess, samples: list[Sample]) -> Guess:
    """The recogniser's guess stands, unless some sample fits."""
    misfits: dict[str, float] = {}
    for digit, ink in samples if glyph.strike.any() else ():
        misfits[digit] = min(misfits.get(digit, np.inf), _misfit(glyph, ink))
    best = min(misfits.values(), default=np.inf)
    if best > _MOST_MISFIT:
        return guess
    costs = {
        text: _PER_MISFIT * misfits.get(text, best + _WITHOUT_SAMPLE)
        + min(guess.costs.get(text, np.inf), _MOST_FROM_RECOGNISER)
        for text in [*guess.costs, *misfits]
    }
    texts = sorted(costs, key=costs.__getitem__)[:_TEXTS_KEPT]
    chance = max(guess.digit_chance, _SURELY_A_DIGIT)
    return Guess({text: costs[text] - costs[texts[0]] for text in texts}, chance)


def _misfit(glyph: Glyph, sample: Array) -> float:
    """Where the sample fits best. Under the slash, only ink that is missing counts."""
    ink, is_hidden = np.pad(glyph.inks[0], _PLAY), np.pad(glyph.strike, _PLAY)
    if len(sample) > len(ink) or sample.shape[1] > ink.shape[1]:
        return np.inf
    shown = np.where(is_hidden, 0, ink)

    def slid(weights: Array, template: Array) -> Array:
        return np.asarray(cv2.matchTemplate(weights.astype(np.float32), template, cv2.TM_CCORR))

    beside = (shown**2).sum() - 2 * slid(shown, sample) + slid(~is_hidden, sample**2)
    under = slid(is_hidden * (1 - ink) ** 2, sample**2)
    return float((beside + under).min() / (ink**2).sum())
