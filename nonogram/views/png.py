"""A drawing as PNG."""

import io
from collections.abc import Sequence
from functools import cache
from typing import Any

from nonogram.extras import optional
from nonogram.puzzle import Puzzle
from nonogram.views.drawing import Box, Drawing

_LONGEST_SIDE = 8000  # pixels


@cache
def _font(size: float, monospace: bool) -> Any:
    fonts = optional("PIL.ImageFont", "image")
    try:  # Pillow's own font has few letters beyond ASCII
        return fonts.truetype("DejaVuSansMono.ttf" if monospace else "DejaVuSans.ttf", size)
    except OSError:
        return fonts.load_default(size)


def to_png(puzzle: Puzzle, grid: Sequence[str] | None = None) -> bytes:
    pillow = optional("PIL.Image", "image")
    pens = optional("PIL.ImageDraw", "image")
    drawing = Drawing(puzzle, grid)
    scale = min(2, _LONGEST_SIDE / max(drawing.width, drawing.height))
    image = pillow.new("RGB", (int(drawing.width * scale), int(drawing.height * scale)))
    pen = pens.Draw(image)
    for shape in drawing.shapes():
        x, y = round(shape.x * scale), round(shape.y * scale)
        if isinstance(shape, Box):
            right, bottom = (shape.x + shape.width) * scale, (shape.y + shape.height) * scale
            pen.rectangle((x, y, max(round(right) - 1, x), max(round(bottom) - 1, y)), shape.color)
            continue
        font = _font(max(shape.size * scale, 1), shape.monospace)
        if shape.upright:
            half = int(font.size) + 1
            strip = pillow.new("L", (int(font.getlength(shape.text)) + 1, 2 * half))
            pens.Draw(strip).text((0, half), shape.text, 255, font, "lm")
            image.paste(shape.color, (x - half, y - strip.width), strip.rotate(90, expand=True))
        else:
            anchor = {"start": "lm", "middle": "mm", "end": "rm"}[shape.anchor]
            pen.text((x, y), shape.text, shape.color, font, anchor)
    file = io.BytesIO()
    image.save(file, "PNG", dpi=(200, 200))
    return file.getvalue()
