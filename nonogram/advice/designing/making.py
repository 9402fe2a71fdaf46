"""From a picture to a puzzle."""

import os
import warnings
from collections import Counter
from pathlib import PurePath
from typing import Any

from nonogram.errors import PuzzleError
from nonogram.extras import optional
from nonogram.files.decoding import decode
from nonogram.files.reading import Source, read_bytes
from nonogram.formats import art
from nonogram.formats.png import PAPER, from_image, open_image, to_image
from nonogram.palette import INK, WHITE
from nonogram.puzzle import MAX_COLORS, Puzzle, check_size

_IMAGES = ["PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF", "PPM"]
_SIGNS = (
    b"\x89PNG",
    b"\xff\xd8",
    b"GIF8",
    b"BM",
    b"RIFF",
    b"II*",
    b"II+",
    b"MM\0",
    *(b"P%d" % n for n in range(1, 7)),
)
MAX_PIXELS = 64_000_000
DEFAULT_SIZE = 30
_KEPT_SIZE = 60  # a picture up to this size is taken to be drawn cell by cell
_FEWEST_DRAWN = 5  # cells a side in pixel art; fewer are only a few boxes
_MOST_DRAWN = 128


def make(
    picture: Source, size: int | tuple[int, int] | None = None, colors: int | None = None
) -> Puzzle:
    """The puzzle of an image or of ASCII art.

    `size` is the longer side, or (width, height). `colors` counts those besides the background;
    1, the default for an image, gives black and white.
    """
    if colors is not None and not 1 <= colors <= MAX_COLORS:
        raise PuzzleError(f"a puzzle has from 1 to {MAX_COLORS} colours, not {colors}")
    if size is not None:
        check_size(*((size, size) if isinstance(size, int) else size))
    name = os.fspath(picture)
    title = "" if name == "-" else PurePath(name).stem
    try:
        data = read_bytes(picture)
        if data.startswith(_SIGNS):
            image = open_image(data, _IMAGES, 30_000, MAX_PIXELS)
        else:
            heading, rows = art.rows_of(decode(data))
            drawn = Puzzle.from_grid(rows, title=heading or title)
            if size is None and colors is None:
                return drawn
            image = to_image(drawn)
            colors = colors or len(drawn.colors)
    except PuzzleError as error:
        raise PuzzleError(f"{name}: {error}") from None
    on_black = image.info.get(PAPER) == INK
    if size is None and data.startswith(_SIGNS) and (size := _drawn_size(image)):
        note = f"{name} is enlarged pixel art, so it is taken as {size[0]} × {size[1]} cells"
        warnings.warn(note, stacklevel=2)
        image = image.resize(size, optional("PIL.Image", "image").Resampling.NEAREST)
    if size is None:
        size = max(image.size) if max(image.size) <= _KEPT_SIZE else DEFAULT_SIZE
    if isinstance(size, int):
        scale = size / max(image.size)
        size = max(round(image.width * scale), 1), max(round(image.height * scale), 1)
    if (colors or 1) == 1:
        image = optional("PIL.ImageOps", "image").invert(image) if on_black else image
        return from_image(_black_and_white(image, size), WHITE, title=title)
    small = _few_colors(image, size, colors or 1)
    return from_image(small, _border_color(small), title=title)


def _drawn_size(image: Any) -> tuple[int, int] | None:
    """The fewest square cells of which the picture is an enlargement, if it is one."""
    chops = optional("PIL.ImageChops", "image")
    (width, height) = image.size
    edges = [0, width, height]
    for axis, shift in enumerate([(1, 0), (0, 1)]):
        changes = chops.difference(image, chops.offset(image, *shift)).getprojection()[axis]
        edges += [at for at, changed in enumerate(changes) if changed]
    for cells in range(1, min(max(image.size) // 2, _MOST_DRAWN) + 1):
        step = max(image.size) / cells
        slack = 0 if step < 4 else 0.5  # an uneven enlargement rounds its edges
        if all(abs(edge - step * round(edge / step)) <= slack + 1e-6 for edge in edges):
            size = max(round(width / step), 1), max(round(height / step), 1)
            return size if cells >= _FEWEST_DRAWN else None
    return None


def _black_and_white(image: Any, size: tuple[int, int]) -> Any:
    grey = image.convert("L").resize(size, optional("PIL.Image", "image").Resampling.BOX)
    counts = grey.histogram()

    def separation(level: int) -> float:
        """Otsu's measure of how well a threshold divides dark from light."""
        dark, light = sum(counts[:level]), sum(counts[level:])
        if not dark or not light:
            return -abs(level - 128)
        dark_mean = sum(i * n for i, n in enumerate(counts[:level])) / dark
        light_mean = sum(i * n for i, n in enumerate(counts[level:], level)) / light
        return float(dark * light * (light_mean - dark_mean) ** 2)

    threshold = max(range(1, 256), key=separation)
    return grey.point(lambda level: 255 * (level >= threshold)).convert("RGB")


def _few_colors(image: Any, size: tuple[int, int], colors: int) -> Any:
    """Choose the palette before shrinking, which would blend new colours in at every edge."""
    pillow = optional("PIL.Image", "image")
    sample = image.resize(
        (min(image.width, 400), min(image.height, 400)), pillow.Resampling.NEAREST
    )
    palette = sample.quantize(colors + 1, pillow.Quantize.MAXCOVERAGE, kmeans=4)
    fine = image.resize((3 * size[0], 3 * size[1]), pillow.Resampling.NEAREST)
    fine = fine.quantize(palette=palette, dither=pillow.Dither.NONE)
    votes = fine.filter(optional("PIL.ImageFilter", "image").ModeFilter(3))
    return votes.resize(size, pillow.Resampling.NEAREST).convert("RGB")


def _border_color(image: Any) -> str:
    width, height = image.size
    border = [(x, y) for x in range(width) for y in (0, height - 1)]
    border += [(x, y) for y in range(height) for x in (0, width - 1)]
    return "#" + bytes(Counter(map(image.getpixel, border)).most_common(1)[0][0]).hex()
