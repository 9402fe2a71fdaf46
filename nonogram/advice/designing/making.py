"""From a picture to a puzzle."""

import os
import warnings
from pathlib import PurePath
from typing import Any

from nonogram.advice.designing.inks import PAPER_INK, Inked, in_black, in_colors
from nonogram.advice.designing.shrinking import Size, shrunk
from nonogram.errors import PuzzleError
from nonogram.extras import optional
from nonogram.files.decoding import decode
from nonogram.files.reading import Source, read_bytes
from nonogram.formats import art
from nonogram.formats.png import PAPER, from_image, open_image, to_image
from nonogram.palette import INK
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
_WORKING_SIDE = 1000  # pixels; a larger picture is first reduced, to no less than this
DEFAULT_SIZE = 30
_KEPT_SIZE = 60  # a picture up to this size is taken to be drawn cell by cell
_FEWEST_DRAWN = 5  # cells a side in pixel art; fewer are only a few boxes
_MOST_DRAWN = 128


def make(
    picture: Source, size: int | tuple[int, int] | None = None, colors: int | None = None
) -> Puzzle:
    """Turn a picture into a puzzle. An image loses its empty margins, and needs the extra `image`.

    Args:
        picture: The path of an image, or of a text file of ASCII art.
        size: The cells on the longer side, or (width, height). By default a small picture keeps its
            size, and a large one gets 30.
        colors: The most colours besides the background. For an image the default is 1: black.

    Returns:
        A `Puzzle` with the picture as its `goal`. It may have other solutions; see `check`.

    Raises:
        PuzzleError: The file is not a picture, or something is past a limit.

    Example:
        >>> save(load("examples/puzzles/teapot.non"), "teapot.png")
        >>> make("teapot.png", size=30)
        <Puzzle 'teapot' 30×26>
    """
    if colors is not None and not 1 <= colors <= MAX_COLORS:
        raise PuzzleError(f"a puzzle has from 1 to {MAX_COLORS} colours, not {colors}")
    if size is not None:
        check_size(*((size, size) if isinstance(size, int) else size))
    name = os.fspath(picture)
    file = PurePath("" if name == "-" else name)
    credits: dict[str, Any] = {"title": file.stem, "source": file.name}
    try:
        data = read_bytes(picture)
        if is_image := data.startswith(_SIGNS):
            image = open_image(data, _IMAGES)
        else:
            heading, rows = art.rows_of(decode(data))
            drawn = Puzzle.from_grid(rows, **({"title": heading} if heading else credits))
            if size is None and colors is None:
                return drawn
            image = to_image(drawn)
            colors = colors or len(drawn.colors)
    except PuzzleError as error:
        raise PuzzleError(f"{name}: {error}") from None

    is_cell_by_cell = max(image.size) <= _KEPT_SIZE
    if size is None and is_image and (cells := _drawn_size(image)):
        note = f"{name} is enlarged pixel art, so it is taken as {cells[0]} × {cells[1]} cells"
        warnings.warn(note, stacklevel=2)
        image = image.resize(cells, optional("PIL.Image", "image").Resampling.NEAREST)
        is_cell_by_cell = True
    inked = _inked(image, colors or 1, is_cell_by_cell)
    if len(inked.inks) <= (colors or 0) and not image.getcolors(len(inked.inks)):
        found = f"{len(inked.inks) - 1} of the {colors} colours"
        warnings.warn(f"{name} gives only {found}: any more would look alike", stacklevel=2)
    if size is None and not is_cell_by_cell:
        size = DEFAULT_SIZE
    small = _fitted(inked, size) if is_image else shrunk(inked, _sides(size, image.size))
    return from_image(small, "#" + bytes(inked.inks[PAPER_INK]).hex(), **credits)


def _inked(image: Any, colors: int, is_cell_by_cell: bool) -> Inked:
    on_black = image.info.get(PAPER) == INK
    image = image.reduce(max(max(image.size) // _WORKING_SIDE, 1))
    if colors > 1:
        return in_colors(image, colors)
    if on_black:
        image = optional("PIL.ImageOps", "image").invert(image)
    return in_black(image, with_outline=not is_cell_by_cell)


def _sides(size: int | Size | None, pixels: Size) -> Size:
    if not isinstance(size, int):
        return size or pixels
    width, height = (max(round(side * size / max(pixels)), 1) for side in pixels)
    return width, height


def _fitted(inked: Inked, size: int | Size | None) -> Any:
    """Shrunk, with no empty line at an edge, unless both sides are given and need one."""
    whole = inked.pixels
    box = whole.getbbox()
    if box is None or size == whole.size:
        return shrunk(inked, _sides(size, whole.size))
    if not isinstance(size, int | None):
        return shrunk(inked._replace(pixels=whole.crop(_in_proportion(box, whole.size))), size)
    cropped = whole.crop(box)
    small = shrunk(inked._replace(pixels=cropped), _sides(size, cropped.size))
    # A speck or the tip of a curve can reach an edge and yet fill no cell there.
    paper = optional("PIL.Image", "image").new("RGB", small.size, inked.inks[PAPER_INK])
    kept = optional("PIL.ImageChops", "image").difference(small, paper).getbbox()
    if kept is None:
        return small
    scales = [cropped.width / small.width, cropped.height / small.height] * 2
    closer = cropped.crop([edge * scale for edge, scale in zip(kept, scales, strict=True)])
    if closer.size == cropped.size:
        return small.crop(kept)
    return _fitted(inked._replace(pixels=closer), size)


def _in_proportion(box: tuple[int, ...], pixels: Size) -> list[float]:
    """The box, widened about its middle to the picture's own shape."""
    left, top, right, bottom = box
    share = max((right - left) / pixels[0], (bottom - top) / pixels[1])
    width, height = (share * side for side in pixels)
    left_edge, top_edge = (left + right - width) / 2, (top + bottom - height) / 2
    return [left_edge, top_edge, left_edge + width, top_edge + height]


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
