"""FreeNono's XML: each puzzle is a picture, with `x` for a filled cell and `_` for a blank one."""

from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

import thompson
from nonogram.clues import BLACK, BLANK
from nonogram.formats.parts.elements import escaped, line_of, parsed
from nonogram.formats.parts.text import Finding, attempts, limited
from nonogram.puzzle import Puzzle

_CREDITS = {"name": "title", "author": "author", "desc": "description"}
_CELLS = {"x": BLACK, "_": BLANK}


def recognise(text: str) -> bool:
    return bool(thompson.match(r"(?is)\s*(?:<[?!][^>]*>\s*)*<FreeNono\b", text))


def read(text: str) -> Iterator[Finding]:
    return attempts(_puzzle, parsed(text, "nonogram").iter("nonogram"))


def _puzzle(element: Element) -> Puzzle:
    start = line_of(element)
    width, height = (start.size(element.get(name, "").strip()) for name in ("width", "height"))
    rows = []
    for line in map(line_of, element.findall("line")):
        cells = "".join(limited(line).text.lower().split())
        if strange := set(cells) - _CELLS.keys():
            raise line.error(f"{min(strange)!r} is not a cell: use _ for blank and x for black")
        if len(cells) != width:
            raise line.error(f"this row has {len(cells)} cells, but the width is {width}")
        rows.append(cells.translate(str.maketrans(_CELLS)))
    if len(rows) != height:
        raise start.error(f"there are {len(rows)} rows, but the height is {height}")
    return Puzzle.from_grid(rows, **{ours: element.get(key, "") for key, ours in _CREDITS.items()})


def write(puzzles: Sequence[Puzzle]) -> str:
    spelling = str.maketrans({cell: f"{letter} " for letter, cell in _CELLS.items()})
    lines = ['<?xml version="1.0" encoding="UTF-8" standalone="no"?>', "<FreeNono>", "<Nonograms>"]
    for puzzle in puzzles:
        fields = {key: getattr(puzzle, ours) for key, ours in _CREDITS.items()}
        fields |= {"difficulty": "0", "width": str(puzzle.width), "height": str(puzzle.height)}
        attributes = " ".join(f'{key}="{escaped(value)}"' for key, value in fields.items())
        lines.append(f"<Nonogram {attributes}>")
        lines += [f"<line> {row.translate(spelling)}</line>" for row in puzzle.goal or ()]
        lines.append("</Nonogram>")
    return "\n".join([*lines, "</Nonograms>", "</FreeNono>", ""])
