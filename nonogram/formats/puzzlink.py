"""puzz.link's URLs, which are decoded and never opened.

Each column and then each row has a slot for as many blocks as could fit, the last block first.
"""

from collections.abc import Iterator, Sequence

import thompson
from nonogram.errors import PuzzleError
from nonogram.formats.parts.text import Finding, Line, attempts, blocks_of, filled_lines
from nonogram.puzzle import Puzzle

_URL = (
    r"\S*\?(?:\w+=\w*&)*nonogram(?:_edit|_play)?/(?:\w:\w*/)?(\d+)/(\d+)/([^\s/=&]*)[/=]?(?:&\S*)?"
)
_LONGEST_SKIP = 20


def recognise(text: str) -> bool:
    return bool(thompson.match(rf"\s*(?:#.*\s*)*{_URL}", text))


def read(text: str) -> Iterator[Finding]:
    return attempts(_puzzle, filled_lines(text))


def _slots(width: int, height: int) -> list[int]:
    return [(height + 1) // 2] * width + [(width + 1) // 2] * height


def _puzzle(line: Line) -> Puzzle:
    if not (found := thompson.fullmatch(_URL, line.text)):
        raise line.error("expected a URL that ends like ?nonogram/3/2/2112g11")
    width, height = line.size(found[1]), line.size(found[2])
    slots = _slots(width, height)
    room = sum(slots)
    values: list[int | None] = []
    for code in thompson.finditer(r"(-[\da-f]{2}|\+[\da-f]{3}|[0-9a-f])|([g-z])|(\.)|.", found[3]):
        if code.lastindex is None or len(values) >= room:
            cause = "no clue" if code.lastindex is None else "past the last clue"
            raise line.error(f"{code[0]!r}, at place {code.start() + 1} of the data, is {cause}")
        if code[2]:
            values += [0] * (ord(code[2]) - ord("f"))
        else:
            values.append(int(code[1].lstrip("-+"), 16) if code[1] else None)
    if len(values) < room - slots[-1] + 1:
        raise line.error(f"the data ends after {len(values)} of its {room} slots")
    rest = iter(values)
    clues = [[next(rest, 0) for _ in range(count)][::-1] for count in slots]
    return Puzzle(clues[width:], clues[:width])


def write(puzzles: Sequence[Puzzle]) -> str:
    return "".join(map(_url, puzzles))


def _code(length: int | None) -> str:
    if length is None:
        return "."
    return f"{length:x}" if length < 16 else f"-{length:02x}" if length < 256 else f"+{length:03x}"


def _url(puzzle: Puzzle) -> str:
    data = ""
    clues = blocks_of(puzzle.columns + puzzle.rows)
    for clue, count in zip(clues, _slots(puzzle.width, puzzle.height), strict=True):
        if len(clue) > count or any((block.length or 0) > 0xFFF for block in clue):
            raise PuzzleError("puzzlink has no room for a clue that is longer than its line")
        data += "".join(_code(block.length) for block in reversed(clue)) + " " * (count - len(clue))
    data = thompson.sub(f" {{1,{_LONGEST_SKIP}}}", lambda gap: chr(ord("f") + len(gap[0])), data)
    return f"https://puzz.link/p?nonogram/{puzzle.width}/{puzzle.height}/{data}\n"
