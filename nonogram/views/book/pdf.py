"""Pages as PDF, by ReportLab."""

import io
import struct
from collections.abc import Iterable
from typing import Any

from nonogram.errors import PuzzleError
from nonogram.extras import optional
from nonogram.views.book.fonts import Fonts
from nonogram.views.book.pages import Page
from nonogram.views.drawing import BASELINE, Box, Label

_SHARE_BEFORE_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}
_MONOSPACE_PITCH = 0.6  # a letter's width, for a size of 1


def to_pdf(pages: Iterable[Page], fonts: Fonts) -> bytes:
    file = io.BytesIO()
    # An invariant file has no clock in its dates and its ID.
    canvas = optional("reportlab.pdfgen.canvas", "pdf").Canvas(
        file, invariant=True, pageCompression=True, initialFontName=fonts.built_in
    )
    canvas.setTitle("Nonograms")
    canvas.setCreator("nonogram")
    canvas.setAuthor("")
    canvas.setSubject("")
    for page in pages:
        canvas.setPageSize(page.size)
        canvas.translate(0, page.size.height)  # y goes up in PDF, so each is negated below
        color = None
        for shape in page.shapes:
            if shape.color != color:
                canvas.setFillColor(color := shape.color)
            if isinstance(shape, Box):
                canvas.rect(shape.x, -shape.y, shape.width, -shape.height, stroke=False, fill=True)
            else:
                _write(canvas, shape, fonts)
        canvas.showPage()
    try:
        canvas.save()
    except (struct.error, IndexError):  # the outlines of letters are first read here
        raise PuzzleError("a font is damaged, and cannot be embedded") from None
    return file.getvalue()


def _write(canvas: Any, label: Label, fonts: Fonts) -> None:
    natural = fonts.width(label.text, label.size, label.monospace)
    if not natural:
        return
    # A pattern has only its pitch for each letter, even for one from a wider font.
    room = _MONOSPACE_PITCH * label.size * len(label.text) if label.monospace else natural
    width = min(natural, room)
    canvas.saveState()
    canvas.translate(label.x, -label.y)
    if label.upright:
        canvas.rotate(90)
    canvas.translate(-width * _SHARE_BEFORE_ANCHOR[label.anchor], -BASELINE * label.size)
    canvas.scale(width / natural, 1)
    text = canvas.beginText()
    for run in fonts.runs(label.text, label.monospace):
        text.setFont(run.font, label.size)
        text.textOut(run.text)
    canvas.drawText(text)
    canvas.restoreState()
