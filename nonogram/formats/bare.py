"""Clues with no labels, one to a line, in whatever layout their author invented.

Sizes may stand on top, any line may divide the two lists, and the answer may be drawn in 0s and 1s.
Each possibility gives a reading, and `choice.chosen` keeps the one that has a solution.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import thompson
from nonogram.errors import PuzzleError
from nonogram.formats.parts.choice import chosen
from nonogram.formats.parts.dividing import (
    LONGEST_CLUE,
    MOST_ON_TOP,
    NO_SIZE,
    as_clue,
    divisions,
    drawn_answer,
    is_clue,
)
from nonogram.formats.parts.labels import meaning
from nonogram.formats.parts.layouts import (
    SIZE_BEFORE_EACH,
    TABLE,
    Reading,
)
from nonogram.formats.parts.text import (
    Finding,
    Line,
    Note,
    OrderNote,
    is_comment,
    lines_left_out,
    may_be_mistyped_clue,
    number_lines,
    numbered,
)
from nonogram.puzzle import MAX_SIZE, Puzzle, transposed

NO_LABELS = "no labels"  # the layout of two lists that brackets or paragraphs set apart
_MOST_LINES = 3 * MAX_SIZE + MOST_ON_TOP  # of numbers: two lists, and the answer


class Dialect(NamedTuple):
    """A layout that has a name. A file of that name is expected to have it, and may have others."""

    heading: str
    divider: tuple[str, ...]

    def read(self, text: str) -> Iterator[Finding]:
        yield from inferred(Line(1, text), dialect=self)

    def write(self, puzzles: Sequence[Puzzle]) -> str:
        (puzzle,) = puzzles
        heading = self.heading.format(width=puzzle.width, height=puzzle.height)
        rows, columns = number_lines(puzzle.rows), number_lines(puzzle.columns)
        return "\n".join([heading, *rows, *self.divider, *columns, ""])


NIN = Dialect("{width} {height}", ())
MK = Dialect("{height} {width}", ("#",))
CWD = Dialect("{height}\n{width}", ("",))


def inferred(
    text: Line, pasted: Sequence[Reading] = (), dialect: Dialect | None = None, **credits: Any
) -> list[Finding]:
    """`pasted` are readings of the same text that do not have a clue on each line."""
    return _Text(text, pasted, dialect).findings(credits)


class _Text:
    def __init__(self, text: Line, pasted: Sequence[Reading], dialect: Dialect | None) -> None:
        self.written = numbered(text.text, text.number)
        self.lines = [as_clue(line) for line in self.written]
        clues = list(filter(is_clue, self.lines))
        if len(clues) > _MOST_LINES:
            cause = f"there are more clues than the limit of {MAX_SIZE} a side"
            raise clues[_MOST_LINES].past_limit(cause)
        self.above = self.lines[: self.lines.index(clues[0])] if clues else []
        self.named_sizes = _named_sizes(self.above)
        self.pasted = pasted
        self.is_pasted = any(not reading.is_weak for reading in pasted)
        self.answer: set[Line] = set()
        self.readings = list(pasted)
        digits = len(thompson.sub(r"\D+", "", text.text))
        if 2 * sum(len(line.text) for line in clues) >= digits:  # or else they are stray numbers
            self.readings += self.line_by_line(dialect)
        self.readings.sort(key=_unlikeliness)

    def line_by_line(self, dialect: Dialect | None) -> Iterator[Reading]:
        rest = self.lines[len(self.above) :]
        self.answer = drawn_answer(rest)
        sizes = list(self.named_sizes.values())
        order = dialect and ("width" if dialect is NIN else "height")
        yield from divisions([line for line in rest if line not in self.answer], sizes, order)
        if any(" " in line.text for line in self.answer):  # they might be clues after all
            yield from (each._replace(is_weak=True) for each in divisions(rest, sizes, order))

    def title(self) -> str:
        if self.is_pasted or self.named_sizes:
            return ""
        return next((x.text for x in self.above if x.text[:1].isalnum() and not _side([x])), "")

    def mistyped_lines(self) -> list[Line]:
        """They are passed over as remarks, and are then the likely cause of any failure."""
        remarks = [] if self.is_pasted else [line for line in self.lines if not is_clue(line)]
        return [line for line in remarks if may_be_mistyped_clue(line) and not _side([line])]

    def findings(self, credits: dict[str, Any]) -> list[Finding]:
        credits["title"] = credits.get("title") or self.title()
        try:
            reading, puzzle, notes = chosen(self.readings, **credits)
        except PuzzleError:
            self.blame_a_line()
            raise
        if reading not in self.pasted:
            unused = {*self.mistyped_lines(), *_passed_over(reading, self.lines)} - self.answer
            numbers = {line.number for line in unused}
            notes += lines_left_out(line for line in self.written if line.number in numbers)
        order = _order(reading, self.written, self.named_sizes)
        if order:
            return [transposed(puzzle) if order == "columns" else puzzle, *notes]
        if reading.layout == NO_SIZE and not notes:
            notes.append(Note(f"it is read with {reading}"))
        if reading.guesses and puzzle.rows != puzzle.columns:
            size = f"{puzzle.width} wide and {puzzle.height} high"
            assumed = f"the rows are assumed to come first, so it is {size}"
            notes.append(OrderNote(f"{assumed}; --transpose flips it"))
        return [puzzle, *notes]

    def blame_a_line(self) -> None:
        """Raises an error about one line, if there is one that explains why nothing fits."""
        for line in () if self.pasted else self.written:
            if len(line.text) > LONGEST_CLUE:
                raise line.past_limit(f"the line is past the limit of {MAX_SIZE} blocks") from None
        for line in self.mistyped_lines() if self.readings else ():
            line.clue()


def _unlikeliness(reading: Reading) -> tuple[int, ...]:
    """To sort by. The first difference decides."""
    unchecked_sizes = 0 if reading.layout == NO_LABELS else 2 - reading.sizes
    return (
        reading.is_weak,
        bool(reading.problem),
        bool(reading.guesses),
        unchecked_sizes,
        len(reading.spellings),
        reading.oddity,
    )


def _passed_over(reading: Reading, lines: list[Line]) -> Iterator[Line]:
    """Words in the middle of a list, and numbers that follow the first list's start unused."""
    used = {line.number for line in reading.rows + reading.columns}
    if TABLE in reading.spellings or len(used) < len(reading.rows + reading.columns):
        return  # its clues are not lines
    for line in lines:
        if line.number in used or not line.text or is_comment(line.text):
            continue
        is_within = any(side[0].number < line.number < side[-1].number for side in reading[:2])
        is_last = line.number > max(used)
        is_between = reading.rows[-1].number < line.number < reading.columns[0].number
        is_size = SIZE_BEFORE_EACH in reading.spellings and is_between
        if is_within or (is_clue(line) and (is_last or is_between) and not is_size):
            yield line


def _order(reading: Reading, written: list[Line], named: dict[str, int]) -> str:
    """What the reading's first list is, `rows` or `columns`, if the text says so."""
    if TABLE in reading.spellings:
        return "rows"
    first, second = (written[: side[0].number - written[0].number] for side in reading[:2])
    order = _side(first) or {"rows": "columns", "columns": "rows"}.get(_side(second), "")
    if not order and len(set(named.values())) == 2:
        return "rows" if len(reading.rows) == named["height"] else "columns"
    return order


def _named_sizes(lines: Iterable[Line]) -> dict[str, int]:
    """From lines such as `width 5` and `rows: 10`."""
    sizes = {}
    for line in lines:
        for label, size in thompson.findall(r"([^\W\d][^\d:=,]*)[:=\s]*(\d{1,4})\b", line.text):
            kind = meaning(label) or ""
            sizes[{"rows": "height", "columns": "width"}.get(kind, kind)] = int(size)
    sizes.pop("", None)
    return sizes if len(sizes) == 2 else {}


def _side(before: Sequence[Line]) -> str:
    """`rows` or `columns`, if the remark just above a list says so."""
    last = next((line.text for line in reversed(before) if thompson.search(r"\w", line.text)), "")
    kind = None if thompson.search(r"\d", last) else meaning(last[:200], True)
    return kind if kind in ("rows", "columns") else ""
