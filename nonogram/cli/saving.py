"""Write what a command made, to a file or to standard output."""

import sys
from collections.abc import Sequence

from nonogram.cli.common import complain
from nonogram.errors import PuzzleError
from nonogram.files.writing import encode, target_format
from nonogram.puzzle import Puzzle
from thompson.terminal import printable, write_whole


def write_out(content: str | bytes, path: str | None) -> None:
    if path and path != "-":
        write_whole(path, content)
        return
    if isinstance(content, bytes) and sys.stdout.isatty():
        raise PuzzleError("this format is not text, so it needs a file: give --output")
    if isinstance(content, str):
        content = _tamed(content) if sys.stdout.isatty() else content
        content = content.encode("utf-8", "backslashreplace")
    sys.stdout.buffer.write(content)


def _tamed(text: str) -> str:
    """With what could steer a terminal spelled out. Lines and tabs are the format's own."""
    lines = (map(printable, line.split("\t")) for line in text.split("\n"))
    return "\n".join(map("\t".join, lines))


def save_as(puzzles: Sequence[Puzzle], path: str | None, to: str | None) -> None:
    target = target_format(path or "-", to)
    write_out(encode(puzzles, target), path)
    credited = any(p.title or p.author or p.copyright or p.license for p in puzzles)
    if credited and "credits" not in target.holds:
        complain(f"note: {target.name} has no place for the title, the author or the licence")
