"""The likely texts of glyphs, from the text recogniser that is inside the RapidOCR package.

The model is run directly, for two reasons: we need its second and third guesses, and the package's
own loader can download models.
"""

import math
import os
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np

from nonogram.extras import missing, optional
from nonogram.scan.arrays import Array

_MODEL = "PP-OCRv6_rec_small.onnx"  # the constants below suit this one
# In pixels of the model's input, which is one line of text:
_LINE_HEIGHT = 48
_DIGIT_HEIGHT = 30
_FRAME = 8  # it gives the probability of each character once in this width
_LEAST_SPACE = 12
_LONGEST_LINE = 640
_WIDEST_GLYPH = 160
_THUMBNAIL = 12, 16
_TWINS = 0.12  # the greatest difference between the thumbnails of glyphs that are read only once
_TWINS_SHAPE = 0.1  # likewise between their widths over their heights
_LOOKALIKES = ["Oo", "lI|i", "Zz", "", "", "Ss", "b", "", "B", "gq"]  # of each digit
_LOOKALIKE_WEIGHT = 0.5
_SEPARATORS = ",.，"  # one may cling to a number
_LONGEST_TEXT = 4
_BEAM = 12
_TEXTS_KEPT = 4
_OVERCONFIDENCE = 1.6  # the model's log-odds are about this many times too large
_TINY = 1e-12


class Guess(NamedTuple):
    """A cost is a negative log-probability, relative to the likeliest text."""

    costs: dict[str, float]  # of digit strings, the likeliest first
    digit_chance: float  # that the glyph is digits at all

    @property
    def text(self) -> str:
        return next(iter(self.costs))


def _model_file() -> Path:
    package = find_spec("rapidocr")
    if package is None:
        raise missing("rapidocr", "scan")
    path = Path(package.origin or "").parent / "models" / _MODEL
    if not path.is_file():
        raise missing(f"a release of rapidocr that has the model {_MODEL}", "scan")
    return path


@cache
def _model() -> tuple[Any, Array]:
    """The session, and the matrix that turns its classes into the ten digits and a blank."""
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
    runtime = optional("onnxruntime", "scan")
    runtime.disable_telemetry_events()
    options = runtime.SessionOptions()
    options.intra_op_num_threads = 1  # more would crowd each other when puzzles are solved at once
    options.log_severity_level = 3
    session = runtime.InferenceSession(str(_model_file()), options, ["CPUExecutionProvider"])
    classes = ["", *session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    weights = np.zeros((session.get_outputs()[0].shape[-1], len(_LOOKALIKES) + 1), np.float32)
    weights[[0, -1, *map(classes.index, _SEPARATORS)], -1] = 1
    for index, character in enumerate(classes):
        if character.isdigit():  # it has full-width and circled ones too
            weights[index, unicodedata.digit(character)] = 1
    for digit, letters in enumerate(_LOOKALIKES):
        weights[[classes.index(letter) for letter in letters], digit] = _LOOKALIKE_WEIGHT
    return session, weights


def guesses(inks: Sequence[Array]) -> list[Guess]:
    """Many glyphs are set in one line, each in a slot of its own, which is much faster."""
    twins = _first_twins(inks)
    found: dict[int, Guess] = {}
    slots: dict[int, Array] = {}
    distinct = sorted(set(twins))
    for index in distinct:
        slots[index] = _slot(inks[index])
        if index == distinct[-1] or sum(s.shape[1] for s in slots.values()) > _LONGEST_LINE:
            found.update(zip(slots, _read_line(list(slots.values())), strict=True))
            slots = {}
    return [found[twin] for twin in twins]


def pooled(views: Sequence[Guess]) -> Guess:
    """For several pictures of one glyph. The more one looks like digits, the more it counts."""
    if len(views) == 1:
        return views[0]
    chances: dict[str, float] = defaultdict(float)
    for guess in views:
        for text, cost in guess.costs.items():
            chances[text] += math.exp(-cost) * guess.digit_chance + _TINY
    texts = sorted(chances, key=lambda text: -chances[text])[:_TEXTS_KEPT]
    costs = {text: math.log(chances[texts[0]] / chances[text]) for text in texts}
    return Guess(costs, max(guess.digit_chance for guess in views))


def _first_twins(inks: Sequence[Array]) -> list[int]:
    """For each glyph, the first that looks the same. In a screenshot most have one."""
    small = np.array([cv2.resize(ink, _THUMBNAIL, interpolation=cv2.INTER_AREA) for ink in inks])
    shapes = np.array([ink.shape[1] / ink.shape[0] for ink in inks])
    firsts: list[int] = []
    twins = []
    for index in range(len(inks)):
        is_twin = np.abs(small[firsts] - small[index]).max(axis=(1, 2)) < _TWINS
        is_twin &= np.abs(shapes[firsts] - shapes[index]) < _TWINS_SHAPE
        twins.append(firsts[is_twin.argmax()] if is_twin.any() else index)
        if twins[-1] == index:
            firsts.append(index)
    return twins


def _slot(ink: Array) -> Array:
    width = int(np.clip(round(ink.shape[1] * _DIGIT_HEIGHT / len(ink)), 1, _WIDEST_GLYPH))
    how = cv2.INTER_AREA if len(ink) > _DIGIT_HEIGHT else cv2.INTER_CUBIC
    slot = np.zeros((_LINE_HEIGHT, _FRAME * math.ceil((width + _LEAST_SPACE) / _FRAME)), np.float32)
    top, left = (_LINE_HEIGHT - _DIGIT_HEIGHT) // 2, (slot.shape[1] - width) // 2
    scaled = cv2.resize(ink, (width, _DIGIT_HEIGHT), interpolation=how)
    slot[top : top + _DIGIT_HEIGHT, left : left + width] = scaled.clip(0, 1)
    return slot


def _read_line(slots: list[Array]) -> list[Guess]:
    session, weights = _model()
    line = 1 - 2 * np.pad(np.hstack(slots), ((0, 0), (_FRAME, _FRAME)))  # black on white
    (output,) = session.run(None, {session.get_inputs()[0].name: np.tile(line, (1, 3, 1, 1))})
    ends = np.cumsum([slot.shape[1] // _FRAME for slot in slots])
    return [_decoded(frames) for frames in np.split(output[0, 1:] @ weights, ends)[:-1]]


def _decoded(frames: Array) -> Guess:
    """A beam search, as for any CTC model: a digit counts once until a blank follows it."""
    beam = {("", ""): 1.0}  # by the text so far, and the digit of the last frame
    for *digits, blank in frames.tolist():
        following: dict[tuple[str, str], float] = defaultdict(float)
        for (text, last), chance in beam.items():
            following[text, ""] += chance * blank
            for digit, share in zip("0123456789", digits, strict=True):
                following[text + digit * (digit != last), digit] += chance * share
        beam = dict(sorted(following.items(), key=lambda item: -item[1])[:_BEAM])
    chances: dict[str, float] = defaultdict(float)
    for (text, _), chance in beam.items():
        if 0 < len(text) <= _LONGEST_TEXT:
            chances[text] += chance + _TINY
    texts = sorted(chances, key=lambda text: -chances[text])[:_TEXTS_KEPT]
    costs = {text: math.log(chances[texts[0]] / chances[text]) / _OVERCONFIDENCE for text in texts}
    return Guess(costs or {"1": 0.0}, min(sum(chances.values()), 1.0))
