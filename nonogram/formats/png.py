"""PNG pictures with a pixel for each cell. Pillow does the coding."""

import io
import warnings
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from nonogram.clues import BLANK
from nonogram.errors import PuzzleError
from nonogram.extras import optional
from nonogram.formats.parts.colors import colored_puzzle
from nonogram.formats.parts.text import Entry
from nonogram.palette import INK, WHITE
from nonogram.puzzle import CREDITS, MAX_COLORS, MAX_SIZE, Puzzle

PAPER = "Nonogram background"  # the note that our own files carry
MAX_PIXELS = 64_000_000
_LONGEST_SIDE = 30_000  # pixels
_LEAST_CELL = 10  # pixels between the lines of a printed grid
_EVEN_SHARE = 0.7  # of the steps between its lines
_PALE = 200  # out of 255


def open_image(
    data: bytes, formats: Sequence[str], longest: int = _LONGEST_SIDE, most_pixels: int = MAX_PIXELS
) -> Any:
    """An upright RGB image. One that is too large is refused before it is decoded."""
    pillow = optional("PIL.Image", "image")
    try:
        with warnings.catch_warnings(action="ignore"):
            image = pillow.open(io.BytesIO(data), formats=formats)
            if max(image.size) <= longest and image.width * image.height <= most_pixels:
                image.load()
                optional("PIL.ImageOps", "image").exif_transpose(image, in_place=True)
                return _on_paper(image)
    except pillow.UnidentifiedImageError:
        raise PuzzleError(f"this is not a picture in {', '.join(formats)} format") from None
    except MemoryError:
        raise PuzzleError("there is not enough memory to open the picture") from None
    except Exception as error:  # Pillow's decoders raise errors of many types
        raise PuzzleError(f"the picture cannot be read: {str(error) or repr(error)}") from None
    limit = f"the limit of {longest:,} a side and {most_pixels:,} in all"
    raise PuzzleError(f"{image.width} × {image.height} pixels are past {limit}")


def _on_paper(image: Any) -> Any:
    """What is transparent turns white; or black, if all that is drawn is pale. `info` says so."""
    pillow = optional("PIL.Image", "image")
    info = dict(image.info)
    if image.mode[0] in "IF":  # deep grey, which a plain conversion would clip
        levels = image.convert("F" if image.mode == "F" else "I")
        top = max(levels.getextrema()[1], 65535 if image.mode.startswith("I;16") else 1)
        image = levels.point(lambda level: level * (255 / top)).convert("L")
        if isinstance(clear := info.get("transparency"), int):
            image.info = {}
            image.putalpha(levels.point([255 * (level != clear) for level in range(65536)], "L"))
    if not image.has_transparency_data:  # then a large picture is not copied again and again
        image = image if image.mode == "RGB" else image.convert("RGB")
        image.info = info
        return image
    image = image if image.mode == "RGBA" else image.convert("RGBA")
    drawn = image.getchannel("A").point(lambda alpha: 255 * (alpha > 127))
    is_pale = drawn.getextrema() == (0, 255) and not any(
        image.convert("L").histogram(drawn)[:_PALE]
    )
    flat = pillow.new("RGB", image.size, INK if is_pale else WHITE)
    flat.paste(image, mask=image)
    flat.info = info | ({PAPER: INK} if is_pale else {})
    return flat


def _is_ruled(image: Any) -> bool:
    """Whether it has thin, long lines at even steps in both directions, as an empty grid has."""
    chops = optional("PIL.ImageChops", "image")
    flip = optional("PIL.Image", "image").TRANSPOSE
    for grey in (image.convert("L"), image.convert("L").transpose(flip)):
        edges = chops.difference(grey, chops.offset(grey, 0, 1)).point(lambda d: d > 16).tobytes()
        long = b"\1" * max(grey.width // 40, 8)
        rows = [edges[y * grey.width : (y + 1) * grey.width] for y in range(grey.height)]
        ys = [y for y, row in enumerate(rows) if long in row and row.count(1) > grey.width // 5]
        # A line has an edge on either side, close together.
        tops = [y for y, z in pairwise(ys) if z - y <= 4 and not {*range(y - 4, y)} & {*ys}]
        steps = [z - y for y, z in pairwise(tops)]
        usual = sorted(steps)[len(steps) // 2] if steps else 0
        even = sum(abs(step - usual) <= 3 for step in steps)
        if usual < _LEAST_CELL or even < max(2, _EVEN_SHARE * len(steps)):
            return False
        ends = sorted(rows[y].rfind(long) for y in tops)  # frames in a picture differ in length
        if 2 * sum(abs(end - ends[len(ends) // 2]) <= 3 for end in ends) <= len(ends):
            return False
    return True


def from_image(image: Any, background: str | None = None, **details: Any) -> Puzzle:
    """Unless given, the background is the lightest colour, if that is not the only one."""
    counts = image.getcolors(MAX_COLORS + 1)
    if counts is None:
        raise PuzzleError(f"the picture has more than {MAX_COLORS} colours")
    values = ["#" + bytes(color).hex() for _, color in sorted(counts, reverse=True)]
    lightest = max(values, key=lambda value: sum(bytes.fromhex(value[1:])))
    background = background or (lightest if len(values) > 1 else WHITE)
    digits = image.tobytes().hex()
    cells = ["#" + digits[i : i + 6] for i in range(0, len(digits), 6)]
    cells = [BLANK if cell == background else cell for cell in cells]
    goal = [cells[i : i + image.width] for i in range(0, len(cells), image.width)]
    palette = {value: ("", value) for value in values}
    return colored_puzzle(None, None, palette, {"goal": goal}, background=background, **details)


def to_image(puzzle: Puzzle) -> Any:
    values = {**puzzle.colors, BLANK: puzzle.background}
    pixels = bytes.fromhex("".join(values[cell][1:] for row in puzzle.goal or () for cell in row))
    return optional("PIL.Image", "image").frombytes("RGB", (puzzle.width, puzzle.height), pixels)


def is_pixel_art(image: Any) -> bool:
    """Whether it can be a picture with a pixel for each cell, rather than one of a puzzle."""
    if max(image.size) > MAX_SIZE or image.getcolors(MAX_COLORS + 1) is None:
        return False
    return PAPER in image.info or not _is_ruled(image)


def read(data: bytes) -> Iterator[Entry]:
    image = open_image(data, ["PNG"], MAX_SIZE, MAX_SIZE**2)
    texts = {str(key).lower(): str(value) for key, value in image.info.items()}
    credits = {name: texts[name] for name in CREDITS if name in texts}
    yield from_image(image, texts.get(PAPER.lower()), **credits)


def write(puzzles: Sequence[Puzzle]) -> bytes:
    (puzzle,) = puzzles
    notes = optional("PIL.PngImagePlugin", "image").PngInfo()
    file = io.BytesIO()
    notes.add_text(PAPER, puzzle.background)
    for name in CREDITS:
        if text := getattr(puzzle, name):
            notes.add_itxt(name.title(), text.encode("utf-8", "replace").decode())
    to_image(puzzle).save(file, "PNG", pnginfo=notes)
    return file.getvalue()
