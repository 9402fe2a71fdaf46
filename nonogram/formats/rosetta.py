"""Rosetta Code's letters: a line of rows and a line of columns, with A for 1, B for 2 and so on."""

from collections.abc import Iterator, Sequence

import thompson
from nonogram.errors import PuzzleError
from nonogram.formats.parts.text import (
    Finding,
    Line,
    attempts,
    blocks_of,
    lines_left_out,
    numbered,
    stretches,
    without_comments,
)
from nonogram.puzzle import MAX_SIZE, Puzzle

_ZERO = ord("@")


def read(text: str) -> Iterator[Finding]:
    parts = stretches(text, r"(?m)^[^\S\n]*--")
    preface: list[Line] = []
    for number, part in enumerate(parts):
        lines = [line for line in numbered(part.text, part.number) if line.text.strip(',;" \t')]
        heading = lines.pop(0).text if lines and lines[0].text.startswith("--") else ""
        title = heading.strip("- ").removeprefix("title").strip(' :="')
        lines = without_comments(lines)
        if number == 0 and len(lines) == 1 and part.text != text:  # the name of the collection
            preface = lines
            continue
        yield from _untitled(lines, title)
        yield from lines_left_out(preface)
        preface = []


def _untitled(lines: list[Line], title: str) -> Iterator[Finding]:
    # Short clues are in one case, so a first line in both is a title.
    mixed = lines and lines[0].text not in (lines[0].text.upper(), lines[0].text.lower())
    title = lines.pop(0).text if mixed and len(lines) % 2 else title
    sides = [_words(line) for line in lines]
    if len(lines) % 2:
        raise lines[-1].error("these rows have no line of columns after them")

    def puzzle(at: int) -> Puzzle:
        rows, columns = sides[at : at + 2]
        has_capitals = any(letter.isupper() for word in rows + columns for letter in word)
        return Puzzle(
            [_clue(word, len(columns) * has_capitals) for word in rows],
            [_clue(word, len(rows) * has_capitals) for word in columns],
            title=title,
        )

    return attempts(puzzle, range(0, len(sides), 2))


def is_likely(text: str) -> bool:
    return True  # any two lines of words can be read as clues, but they would hardly add up


def _words(line: Line) -> list[str]:
    if len(line.text) > MAX_SIZE**2 or len(line.words()) > MAX_SIZE:
        raise line.past_limit(f"the line is past the limit of {MAX_SIZE} clues")
    for word in line.words():
        if word != "0" and not thompson.fullmatch("[@-~]+", word):
            raise line.error(f"expected letters, found {word!r:.30}")
    return line.words()


def _clue(word: str, room: int) -> list[int]:
    """After Z come [ and the rest of ASCII. A small letter past the `room` is as its capital."""
    letters = (x if ord(x) - _ZERO <= room else x.upper() for x in word if x != "0")
    return [ord(letter) - _ZERO for letter in letters]


def write(puzzles: Sequence[Puzzle]) -> str:
    def line(clues: Sequence[Sequence[int]]) -> str:
        if any(length > 26 for clue in clues for length in clue):
            raise PuzzleError("the rosetta format has no letter for a block longer than 26")
        return (
            " ".join("".join(chr(_ZERO + length) for length in clue) or "0" for clue in clues)
            + "\n"
        )

    return "\n".join(
        "".join(
            line([[b.length or 0 for b in c] for c in blocks_of(part)])
            for part in (p.rows, p.columns)
        )
        for p in puzzles
    )
