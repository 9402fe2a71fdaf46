"""Rosetta Code's letters: a line of rows and a line of columns, with A for 1, B for 2 and so on."""

from collections.abc import Iterator, Sequence

from nonogram.errors import PuzzleError
from nonogram.formats.parts.text import (
    Entry,
    Line,
    attempts,
    blocks_of,
    is_comment,
    numbered,
    stretches,
)
from nonogram.puzzle import MAX_SIZE, Puzzle


def read(text: str) -> Iterator[Entry]:
    for part in stretches(text, r"(?m)^[^\S\n]*--"):
        lines = [line for line in numbered(part.text, part.number) if line.text.strip(',;" \t')]
        heading = lines.pop(0).text if lines and lines[0].text.startswith("--") else ""
        title = heading.strip("- ").removeprefix("title").strip(' :="')
        yield from _untitled([line for line in lines if not is_comment(line.text)], title)


def _untitled(lines: list[Line], title: str) -> Iterator[Entry]:
    # Clues are in one case, so a first line in both is a title.
    mixed = lines and lines[0].text not in (lines[0].text.upper(), lines[0].text.lower())
    title = lines.pop(0).text if mixed and len(lines) % 2 else title
    clues = [_clues(line) for line in lines]
    if len(lines) % 2:
        raise lines[-1].error("these rows have no line of columns after them")
    return attempts(lambda i: Puzzle(clues[i], clues[i + 1], title=title), range(0, len(clues), 2))


def is_likely(text: str) -> bool:
    return True  # any two lines of words can be read as clues, but they would hardly add up


def _clues(line: Line) -> list[list[int]]:
    if len(line.text) > MAX_SIZE**2 or len(line.words()) > MAX_SIZE:
        raise line.error(f"the line is past the limit of {MAX_SIZE} clues")
    for word in line.words():
        if word != "0" and not (word.isascii() and word.isalpha()):
            raise line.error(f"expected letters, found {word!r:.30}")
    return [[ord(letter) - 64 for letter in word.upper() if letter != "0"] for word in line.words()]


def write(puzzles: Sequence[Puzzle]) -> str:
    def line(clues: Sequence[Sequence[int]]) -> str:
        if any(length > 26 for clue in clues for length in clue):
            raise PuzzleError("the rosetta format has no letter for a block longer than 26")
        return (
            " ".join("".join(chr(64 + length) for length in clue) or "0" for clue in clues) + "\n"
        )

    return "\n".join(
        "".join(
            line([[b.length or 0 for b in c] for c in blocks_of(part)])
            for part in (p.rows, p.columns)
        )
        for p in puzzles
    )
