"""Portable bitmaps, plain (P1) and raw (P4): a bit for each cell."""

from collections.abc import Iterator, Sequence

import thompson
from nonogram.errors import PastLimit, PuzzleError
from nonogram.formats.parts.text import MOST_CHARACTERS, Entry, credit_comments, credits_in, cut
from nonogram.puzzle import Puzzle, check_size

_GAP = rb"(?:\s|#[^\n\r]*[\n\r])+"
_HEADER = rb"(?i)\s*P([14])" + _GAP + rb"(\d{1,9})" + _GAP + rb"(\d{1,9})(?:#[^\n\r]*)?\s"
_CELLS = str.maketrans("01", ".#")


def recognise(text: str) -> bool:
    return bool(thompson.match(r"(?i)\s*P1\s+(?:#|\d+\s+\d)", text))


def read(data: str | bytes) -> Iterator[Entry]:
    if isinstance(data, str):
        data = data.replace(",", " ").replace(";", " ").encode("utf-8", "replace")
    at = 0
    while not at or thompson.compile(rb"\s*[Pp][14]").match(data, at):
        puzzle, at = _image(data, at)
        yield puzzle


def _image(data: bytes, start: int) -> tuple[Puzzle, int]:
    """One of a file's images, and where it ends."""
    header = thompson.compile(_HEADER).match(data, start)
    if header is None:
        raise PuzzleError("expected P1 or P4, then the width and the height")
    width = int(header[2])
    height = int(header[3])
    start = header.end()
    check_size(width, height)
    if header[1] == b"4":
        stride = (width + 7) // 8 * 8
        body = data[start : start + stride // 8 * height]
        padded = "".join(f"{byte:08b}" for byte in body)
        bits = "".join(padded[at : at + width] for at in range(0, len(padded), stride))
    else:
        plain = thompson.compile(rb"(?:#.*|[^P#]+)*").match(data, start)
        body = plain[0] if plain else b""
        if len(body) > MOST_CHARACTERS:
            raise PastLimit(f"the bitmap is past the limit of {MOST_CHARACTERS // 2**20} MB")
        bits = thompson.sub(r"#.*|\s+", "", body.decode(errors="replace"))
        if strange := bits.strip("01"):
            raise PuzzleError(f"the bitmap has {strange[0]!r} among its 0s and 1s")
    credits = credits_in(header[0].decode("utf-8", "replace").splitlines())
    rows = cut(bits.translate(_CELLS), width, height)
    return Puzzle.from_grid(rows, **credits), start + len(body)


def write(puzzles: Sequence[Puzzle]) -> str:
    (puzzle,) = puzzles
    rows = [row.translate(str.maketrans(".#", "01")) for row in puzzle.goal or ()]
    lines = [row[start : start + 70] for row in rows for start in range(0, len(row), 70)]
    size = f"{puzzle.width} {puzzle.height}"
    return "\n".join(["P1", *credit_comments(puzzle, "# "), size, *lines, ""])
