"""The Unicode data in `properties.txt`, whose heading gives its layout."""

import os
from itertools import accumulate
from typing import NamedTuple

from thompson.syntax.charset import Ranges

# It is read now, since by its first use a program may have mocked `open` or lost the right to read.
with open(os.path.join(os.path.dirname(__file__), "properties.txt"), "rb") as _file:
    _LINES = _file.read()


class Line(NamedTuple):
    kind: str
    names: list[str]
    content: str

    def ranges(self) -> Ranges:
        edges = list(accumulate([int(run, 16) for run in self.content.split()]))
        return tuple(zip(edges[::2], [end - 1 for end in edges[1::2]], strict=True))


def entry(kind: str, name: str) -> Line | None:
    """Only the line that is wanted is parsed, since most programs want two or three."""
    if not name.isascii() or "|" in name:
        return None
    line_start = f"\n{kind} |".encode("ascii")
    at = _LINES.find(line_start)
    while at >= 0 and (at := _LINES.find(f"|{name}|".encode("ascii"), at)) >= 0:
        start = _LINES.rfind(b"\n", 0, at)
        at = _LINES.find(b"\n", at)
        if _LINES.startswith(line_start, start):
            names, _, content = _LINES[start + len(line_start) : at].decode().partition("|:")
            return Line(kind, names.split("|"), content.strip())
    return None


def case_data(name: str) -> list[list[int]]:
    found = entry("CASE", name)
    assert found is not None
    return [[int(code, 16) for code in part.split()] for part in found.content.split(",")]
