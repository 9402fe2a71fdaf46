"""What `.nin`, `.mk` and `.cwd` share: a size, then one clue a line."""

from nonogram.errors import PuzzleError
from nonogram.formats.parts.text import Line, is_comment, numbered, take, without_comments
from nonogram.puzzle import Puzzle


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


def from_one_list(title: str, size: Line, lines: list[Line], height: int, width: int) -> Puzzle:
    """The rows and then the columns, perhaps with an empty line between them."""
    clues = take(lines, height + width, "row and column", size)
    return from_lines(title, clues[:height], clues[height:])


def from_two_lists(title: str, size: Line, lines: list[Line], height: int, width: int) -> Puzzle:
    """As `from_one_list`, where an empty line after the rows is expected."""
    lines = without_comments(lines)
    if len(lines) > height + width and not lines[height].words():
        del lines[height]
    return from_one_list(title, size, lines, height, width)
