"""Write what a command made, to a file or to standard output."""

import sys
from collections.abc import Sequence

from nonogram.cli.common import complain
from nonogram.files.writing import encode, target_format
from nonogram.puzzle import Puzzle
from thompson.terminal import write_whole


def write_out(content: str | bytes, path: str | None) -> None:
    if path and path != "-":
        write_whole(path, content)
    else:
        sys.stdout.buffer.write(
            content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
        )


def save_as(puzzles: Sequence[Puzzle], path: str | None, to: str | None) -> None:
    target = target_format(path or "-", to)
    write_out(encode(puzzles, target), path)
    credited = any(p.title or p.author or p.copyright or p.license for p in puzzles)
    if credited and "credits" not in target.holds:
        complain(f"note: {target.name} has no place for the title, the author or the licence")
