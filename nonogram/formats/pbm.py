"""Portable bitmaps, plain (P1) and raw (P4): a bit for each cell."""

from collections.abc import Iterator, Sequence

import thompson
from nonogram.errors import PuzzleError
from nonogram.formats.parts.text import Entry, credit_comments, credits_in, cut
from nonogram.puzzle import Puzzle, check_size

_GAP = rb"(?:\s|#[^\n\r]*[\n\r])+"
_HEADER = rb"(?i)\s*P([14])" + _GAP + rb"(\d{1,9})" + _GAP + rb"(\d{1,9})(?:#[^\n\r]*)?\s"
_CELLS = str.maketrans("01", ".#")


def recognise(text: str) -> bool:
    return bool(thompson.match(r"(?i)\s*P1\s+(?:#|\d+\s+\d)", text))


def read(data: str | bytes) -> Iterator[Entry]:
    if isinstance(data, str):
        data = data.replace(",", " ").replace(";", " ").encode("utf-8", "replace")
    header = thompson.match(_HEADER, data)
    if header is None:
        raise PuzzleError("expected P1 or P4, then the width and the height")
    width, height, body = int(header[2]), int(header[3]), data[header.end() :]
    check_size(width, height)
    if header[1] == b"4":
        stride = (width + 7) // 8 * 8
        padded = "".join(f"{byte:08b}" for byte in body[: stride // 8 * height])
        bits = "".join(padded[start : start + width] for start in range(0, len(padded), stride))
    else:
        bits = thompson.sub(r"#.*|\s+", "", body.decode())
        if strange := bits.strip("01"):
            raise PuzzleError(f"the bitmap has {strange[0]!r} among its 0s and 1s")
    credits = credits_in(header[0].decode("utf-8", "replace").splitlines())
    yield Puzzle.from_grid(cut(bits.translate(_CELLS), width, height), **credits)


def write(puzzles: Sequence[Puzzle]) -> str:
    (puzzle,) = puzzles
    rows = [row.translate(str.maketrans(".#", "01")) for row in puzzle.goal or ()]
    lines = [row[start : start + 70] for row in rows for start in range(0, len(row), 70)]
    size = f"{puzzle.width} {puzzle.height}"
    return "\n".join(["P1", *credit_comments(puzzle, "# "), size, *lines, ""])
