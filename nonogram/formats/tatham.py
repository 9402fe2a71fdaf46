"""Game IDs of Simon Tatham's Pattern: `WxH:`, the columns, the rows, and any givens after a comma.

The `task` of puzzle-nonograms.com is the same without the size.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import thompson
from nonogram.clues import BLACK, BLANK, UNKNOWN
from nonogram.formats.parts.choice import chosen
from nonogram.formats.parts.layouts import Reading
from nonogram.formats.parts.text import (
    Finding,
    Line,
    Note,
    OrderNote,
    attempts,
    filled_lines,
    number_lines,
)
from nonogram.puzzle import MAX_SIZE, Puzzle
from nonogram.rules import as_rows

_ID = r"(?:\S*#)?(\d+)x(\d+)(?::|%3[Aa])([\d./]*)(?:(?:,|%2[Cc])([A-Za-z]*))?"
_TASK = r"""(?:(?:var )?task *[=:] *)?["']?((?:[\d.]*/){3}[\d./]*)["']?;?"""
_LONGEST_SKIP = 25
_WIDTHS_TRIED = 6


def recognise(text: str) -> bool:
    return bool(thompson.match(rf"\s*(?:#.*\s*)*(?:{_ID}|{_TASK}\s*\Z)[ \t]*(?:\n|\Z)", text))


def read(text: str) -> Iterator[Finding]:
    return attempts(_puzzle, filled_lines(text))


def _puzzle(line: Line) -> Puzzle | list[Finding]:
    if found := thompson.fullmatch(_TASK, line.text):
        return _unsized(line, _clues(line, found[1]))
    return from_id(line)


def _clues(line: Line, body: str) -> list[list[int]]:
    if body.count("/") >= 2 * MAX_SIZE or body.count(".") > MAX_SIZE**2:
        raise line.past_limit(f"there are more clues than the limit of {MAX_SIZE} a side")
    return [[line.integer(n) for n in clue.split(".") if n] for clue in body.split("/")]


def from_id(line: Line) -> Puzzle:
    if not (found := thompson.fullmatch(_ID, line.text)):
        raise line.error("expected a game ID like 3x2:2/1/1/2/1.1")
    width = line.size(found[1])
    height = line.size(found[2])
    clues = _clues(line, found[3])
    if len(clues) != width + height:
        raise line.error(f"expected {width} + {height} clues, found {len(clues)}")
    cells = ""
    for letter in found[4] or "":
        if len(cells) >= width * height:
            raise line.error("the given cells go past the end of the grid")
        skipped = ord(letter.lower()) - ord("a")
        fixed = BLACK if letter.isupper() else BLANK
        cells += UNKNOWN * skipped + fixed * (skipped < _LONGEST_SKIP)
    cells = cells[: width * height].ljust(width * height, UNKNOWN)
    givens = as_rows(cells, width) if cells.strip(UNKNOWN) else None
    return Puzzle(clues[width:], clues[:width], givens=givens)


def _unsized(line: Line, clues: list[list[int]]) -> list[Finding]:
    """It is square, or else the columns end where half of the cells have been counted."""
    totals = list(accumulate(map(sum, clues)))
    halves = [width for width, total in enumerate(totals[:-1], 1) if 2 * total == totals[-1]]
    square = len(clues) // 2
    widths = sorted({square, *halves}, key=lambda width: abs(width - square))[:_WIDTHS_TRIED]
    lines = [Line(line.number, " ".join(map(str, clue))) for clue in clues]
    _, puzzle, notes = chosen(Reading(lines[width:], lines[:width], "no size") for width in widths)
    if puzzle.width != puzzle.height:
        notes.append(Note(f"there is no size, so it is taken as {puzzle.width} × {puzzle.height}"))
    if "task" not in line.text:
        order = "the columns are assumed to come first; --transpose takes the rows first"
        notes.append(OrderNote(order))
    return [puzzle, *notes]


def write(puzzles: Sequence[Puzzle]) -> str:
    return "".join(map(_id, puzzles))


def _id(puzzle: Puzzle) -> str:
    clues = ["" if c == "0" else c for c in number_lines(puzzle.columns + puzzle.rows, ".")]
    letters = ""
    for skipped, cell in thompson.findall(r"(?=.)(\?*)(.?)", "".join(puzzle.givens or ())):
        full, rest = divmod(len(skipped), _LONGEST_SKIP)
        letters += "z" * full + chr(ord("A" if cell == BLACK else "a") + rest) * bool(rest or cell)
    return f"{puzzle.width}x{puzzle.height}:{'/'.join(clues)}{',' * bool(letters)}{letters}\n"
