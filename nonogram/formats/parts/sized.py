"""What `.nin`, `.mk` and `.cwd` share: a size, then one clue a line."""

from collections.abc import Iterator

from nonogram.errors import PuzzleError
from nonogram.formats.parts.text import (
    Finding,
    Line,
    Note,
    is_comment,
    numbered,
    take,
    without_comments,
)
from nonogram.puzzle import Puzzle
from nonogram.rules import is_plausible


def heading(text: str) -> tuple[str, Line, list[Line]]:
    """Any title on top, the first line of numbers, and the lines after it."""
    lines = numbered(text)
    first = next((i for i, line in enumerate(lines) if line.is_numbers()), None)
    if first is None:
        raise PuzzleError("there is no line of numbers to give the size")
    titles = (line.text for line in lines[:first] if line.words() and not is_comment(line.text))
    return next(titles, ""), lines[first], lines[first + 1 :]


def sizes(line: Line, *names: str) -> list[int]:
    if len(line.words()) != len(names):
        raise line.error(f"expected the {' and the '.join(names)}, found {line.text!r:.30}")
    return [line.size(word) for word in line.words()]


def from_lines(title: str, rows: list[Line], columns: list[Line]) -> Puzzle:
    return Puzzle([line.clue() for line in rows], [line.clue() for line in columns], title=title)


def from_one_list(
    title: str, size: Line, lines: list[Line], height: int, width: int
) -> Iterator[Finding]:
    """The rows and then the columns; or, if only that fits, the sizes or the lists exchanged."""
    clues = take(lines, height + width, "row and column", size)
    stated = from_lines(title, clues[:height], clues[height:])
    first, second = clues[:width], clues[width:]
    # The other two orders differ only by a flip about the diagonal. Take the wider picture.
    other = from_lines(title, *((first, second) if width < height else (second, first)))
    if is_plausible(stated) or not is_plausible(other):
        yield stated
        return
    order = "the two sizes exchanged" if width < height else "the columns first"
    yield other
    yield Note(
        f"the clues fit only with {order}, as {other.width} wide and {other.height} high; "
        "if the picture is on its side, exchange the rows and the columns"
    )


def from_two_lists(
    title: str, size: Line, lines: list[Line], height: int, width: int
) -> Iterator[Finding]:
    """As `from_one_list`, where an empty line after the rows is expected."""
    lines = without_comments(lines)
    if len(lines) > height + width and not lines[height].words():
        del lines[height]
    return from_one_list(title, size, lines, height, width)
