"""The font that draws each letter, and how wide a text is in them."""

import io
import os
import unicodedata
from collections.abc import Iterator
from functools import cache
from hashlib import sha256
from itertools import groupby
from typing import Any, NamedTuple

from nonogram.errors import PuzzleError
from nonogram.extras import optional

_BUILT_IN = "Vera.ttf"  # ReportLab brings it, so Western text is the same on every machine
_MONOSPACE = "Courier"  # every reader of PDF has it, and it tells I from l and |
_OF_THE_SYSTEM = (
    *("DejaVuSans.ttf", "DroidSansFallbackFull.ttf", "wqy-microhei.ttc"),  # Linux
    "Arial Unicode.ttf",  # macOS
    *("arial.ttf", "msgothic.ttc", "msyh.ttc", "malgun.ttf"),  # Windows
)
_RIGHT_TO_LEFT = ("R", "AL")  # Unicode's classes of direction
_VIRAMA = 9  # Unicode's combining class of the signs that join consonants


class Run(NamedTuple):
    font: str
    text: str


def _registered(data: bytes) -> Any:
    """ReportLab has one table of fonts for the process, so a font is named by its content."""
    metrics = optional("reportlab.pdfbase.pdfmetrics", "pdf")
    truetype = optional("reportlab.pdfbase.ttfonts", "pdf")
    name = sha256(data).hexdigest()
    try:
        font = truetype.TTFont(name, io.BytesIO(data))
    except Exception as error:  # on a damaged file, its parser raises whatever it meets
        cause = f": {error}" if isinstance(error, truetype.TTFError) else ""
        raise PuzzleError(f"it is not a TrueType font that can be embedded{cause}") from None
    metrics.registerFont(font)
    return metrics.getFont(name)


def _font_at(path: str) -> Any:
    with open(path, "rb") as file:
        return _registered(file.read())


@cache
def _built_in() -> Any:
    folder = os.path.dirname(optional("reportlab", "pdf").__file__)
    return _font_at(os.path.join(folder, "fonts", _BUILT_IN))


@cache
def _installed(name: str) -> Any:
    """None if the system has no such font that works."""
    for folder in optional("reportlab.rl_config", "pdf").TTFSearchPath:
        try:
            return _font_at(os.path.join(folder, name))
        except (OSError, PuzzleError):
            continue
    return None


def needs_shaping(text: str) -> bool:
    """Whether its letters join or change places, which they do not do here."""
    return any(
        unicodedata.bidirectional(char) in _RIGHT_TO_LEFT
        or unicodedata.category(char) == "Mc"
        or unicodedata.combining(char) == _VIRAMA
        for char in text
    )


class Fonts:
    """A letter is drawn by the first font that has it: the user's, ours, or one of the system's."""

    def __init__(self) -> None:
        self._metrics = optional("reportlab.pdfbase.pdfmetrics", "pdf")
        self._first = [_built_in()]
        self._font_with = cache(self._find_font_with)
        self._advance = cache(lambda char: self.width(char, 1))
        self.built_in: str = _built_in().fontName

    def prefer(self, font_file: bytes) -> None:
        self._first.insert(0, _registered(font_file))
        self._font_with.cache_clear()
        self._advance.cache_clear()

    def _candidates(self) -> Iterator[Any]:
        yield from self._first
        yield from filter(None, map(_installed, _OF_THE_SYSTEM))

    def _find_font_with(self, char: str) -> str | None:
        having = (font for font in self._candidates() if font.face.charToGlyph.get(ord(char)))
        return next((font.fontName for font in having), None)

    def missing(self, text: str) -> list[str]:
        return [char for char in dict.fromkeys(text) if self._font_with(char) is None]

    def runs(self, text: str, monospace: bool = False) -> list[Run]:
        """A missing letter is the built-in font's empty box."""

        def font_for(char: str) -> str:
            if monospace and char.isascii():
                return _MONOSPACE
            return self._font_with(char) or self.built_in

        return [Run(font, "".join(chars)) for font, chars in groupby(text, font_for)]

    def width(self, text: str, size: float, monospace: bool = False) -> float:
        runs = self.runs(text, monospace)
        return float(sum(self._metrics.stringWidth(run.text, run.font, size) for run in runs))

    def wrapped(self, text: str, size: float, width: float) -> Iterator[str]:
        """Lines end at spaces, or inside a word that is longer than a line."""
        line = ""
        room = width
        for char in text:
            room -= self._advance(char) * size
            if line and char != " " and room < 0:
                before, space, word = line.rpartition(" ")
                yield before if space else line
                line = word if space else ""
                room = width - self.width(line + char, size)
            line += char
        if line:
            yield line
