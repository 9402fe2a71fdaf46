"""PNG pictures with a pixel for each cell. Pillow does the coding."""

import io
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

from nonogram.clues import BLANK
from nonogram.errors import PuzzleError
from nonogram.extras import optional
from nonogram.formats.parts.colors import colored_puzzle
from nonogram.formats.parts.text import Entry
from nonogram.palette import WHITE
from nonogram.puzzle import CREDITS, MAX_COLORS, MAX_SIZE, Puzzle

_ADVICE = "`nonogram make` turns a larger or richer picture into a puzzle"


def open_image(data: bytes, formats: Sequence[str], longest: int, most_pixels: int) -> Any:
    """An RGB image, upright and on white. One that is too large is refused before it is decoded."""
    pillow = optional("PIL.Image", "image")
    try:
        with warnings.catch_warnings(action="ignore"):
            image = pillow.open(io.BytesIO(data), formats=formats)
            if max(image.size) <= longest and image.width * image.height <= most_pixels:
                image = optional("PIL.ImageOps", "image").exif_transpose(image)
                if image.mode.startswith("I"):  # 16-bit grey, which a plain conversion would clip
                    image = image.convert("I").point(lambda level: level / 257)
                paper = pillow.new("RGBA", image.size, WHITE)
                flat = pillow.alpha_composite(paper, image.convert("RGBA")).convert("RGB")
                flat.info = image.info
                return flat
    except pillow.UnidentifiedImageError:
        raise PuzzleError(f"this is not a picture in {', '.join(formats)} format") from None
    except Exception as error:  # Pillow's decoders raise errors of many types
        raise PuzzleError(f"the picture cannot be read: {error}") from None
    limit = f"the limit of {longest:,} a side and {most_pixels:,} in all"
    raise PuzzleError(f"{image.width} × {image.height} pixels are past {limit}")


def from_image(image: Any, background: str | None = None, **details: Any) -> Puzzle:
    """Unless given, the background is the lightest colour, if that is not the only one."""
    counts = image.getcolors(MAX_COLORS + 1)
    if counts is None:
        raise PuzzleError(f"the picture has more than {MAX_COLORS} colours; {_ADVICE}")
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


def read(data: bytes) -> Iterator[Entry]:
    image = open_image(data, ["PNG"], MAX_SIZE, MAX_SIZE**2)
    texts = {str(key).lower(): str(value) for key, value in image.info.items()}
    credits = {name: texts[name] for name in CREDITS if name in texts}
    yield from_image(image, texts.get("nonogram background"), **credits)


def write(puzzles: Sequence[Puzzle]) -> bytes:
    (puzzle,) = puzzles
    notes, file = optional("PIL.PngImagePlugin", "image").PngInfo(), io.BytesIO()
    notes.add_text("Nonogram background", puzzle.background)
    for name in CREDITS:
        if text := getattr(puzzle, name):
            notes.add_itxt(name.title(), text.encode("utf-8", "replace").decode())
    to_image(puzzle).save(file, "PNG", pnginfo=notes)
    return file.getvalue()
