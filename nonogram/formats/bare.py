"""Clues with no labels, one to a line, in whatever layout their author invented.

Sizes may stand on top, any line may divide the two lists, and the answer may be drawn in 0s and 1s.
Each possibility gives a reading, and `choice.chosen` keeps the one that has a solution.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, groupby, islice, permutations
from typing import Any, NamedTuple

import thompson
from nonogram.errors import PuzzleError
from nonogram.formats.parts.choice import chosen
from nonogram.formats.parts.labels import meaning
from nonogram.formats.parts.layouts import (
    SIZE_BEFORE_EACH,
    Reading,
    pairings,
    with_empty_lines_named,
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
from nonogram.formats.parts.typed import spaced
from nonogram.puzzle import MAX_SIZE, Puzzle, transposed

Sizes = tuple[int | None, int | None]  # how many clues the first list has, and the second
_SIZES = "the sizes on top"
NO_LABELS = "no labels"  # the layout of two lists that brackets or paragraphs set apart
_NO_SIZE = "no size"
_TABLE = "the column clues in a table, padded with zeros"
_MOST_ON_TOP = 4  # numbers: two sizes, and perhaps a serial number or the longest clue's length
_MOST_SIZE_LINES = 2
_MOST_LINES = 3 * MAX_SIZE + _MOST_ON_TOP  # of numbers: two lists, and the answer
_PLACES_TRIED = 6  # to divide the lists at: those where the two totals are closest
_REMARK, _EMPTY_LINE, _NOTHING, _ZERO = range(4)  # what may divide them, the likeliest first
_MOST_DIGITS = 9
_LONGEST_CLUE = 20 * MAX_SIZE  # characters
_FEWEST_DRAWN = 3  # rows and columns in an answer; fewer could be clues
_MOST_MISSING = 2  # clues too few or too many, for the sizes to be named as the likely fault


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
    text: Line, others: Sequence[Reading] = (), dialect: Dialect | None = None, **credits: Any
) -> list[Finding]:
    """`others` are readings of the same text that do not have a clue on each line."""
    written = numbered(text.text, text.number)
    lines = [_as_clue(line) for line in written]
    clues = [line for line in lines if _is_clue(line)]
    if len(clues) > _MOST_LINES:
        cause = f"there are more clues than the limit of {MAX_SIZE} a side"
        raise clues[_MOST_LINES].past_limit(cause)
    above = lines[: lines.index(clues[0])] if clues else []
    rest = lines[len(above) :]
    named = _named_sizes(above)
    readings = list(others)
    answer: set[Line] = set()
    if 2 * sum(len(line.text) for line in clues) >= len(thompson.sub(r"\D+", "", text.text)):
        answer = _answer(rest)
        readings += _readings([line for line in rest if line not in answer], named, dialect)
        if any(" " in line.text for line in answer):  # they might be clues after all
            readings += (each._replace(is_weak=True) for each in _readings(rest, named, dialect))
    readings.sort(key=_unlikeliness)
    is_pasted = any(not reading.is_weak for reading in others)
    titles = (line.text for line in above if line.text[:1].isalnum() and not _side([line]))
    credits["title"] = credits.get("title") or ("" if is_pasted or named else next(titles, ""))
    # A mistyped clue is passed over as a remark, and is then the likely cause of any failure.
    remarks = [line for line in lines if not (is_pasted or _is_clue(line))]
    mistyped = [line for line in remarks if may_be_mistyped_clue(line) and not _side([line])]
    try:
        reading, puzzle, notes = chosen(readings, **credits)
    except PuzzleError:
        too_long = [line for line in written if len(line.text) > _LONGEST_CLUE]
        if too_long and not others:
            cause = f"the line is past the limit of {MAX_SIZE} blocks"
            raise too_long[0].past_limit(cause) from None
        for line in mistyped if readings else ():
            line.clue()
        raise
    if reading not in others:
        unused = {*mistyped, *_passed_over(reading, lines)} - answer
        notes += lines_left_out(written[line.number - text.number] for line in sorted(unused))
    order = _order(reading, written, named)
    if order == "columns":
        return [transposed(puzzle), *notes]
    if reading.layout == _NO_SIZE and not (order or notes):
        notes.append(Note(f"it is read with {reading}"))
    if reading.guesses and not order and puzzle.rows != puzzle.columns:
        size = f"{puzzle.width} wide and {puzzle.height} high"
        notes.append(
            OrderNote(f"the rows are assumed to come first, so it is {size}; --transpose flips it")
        )
    return [puzzle, *notes]


def _unlikeliness(reading: Reading) -> tuple[int, ...]:
    is_guess = bool(reading.guesses)
    is_about_sizes = bool(reading.problem)
    unchecked = 2 - reading.sizes if reading.layout != NO_LABELS else 0
    return (
        reading.is_weak,
        is_about_sizes,
        is_guess,
        unchecked,
        len(reading.spellings),
        reading.oddity,
    )


def _passed_over(reading: Reading, lines: list[Line]) -> Iterator[Line]:
    """Words in the middle of a list, and numbers that follow the first list's start unused."""
    used = {line.number for line in reading.rows + reading.columns}
    if _TABLE in reading.spellings or len(used) < len(reading.rows + reading.columns):
        return  # its clues are not lines
    for line in lines:
        if line.number in used or not line.text or is_comment(line.text):
            continue
        is_within = any(side[0].number < line.number < side[-1].number for side in reading[:2])
        is_last = line.number > max(used)
        is_between = reading.rows[-1].number < line.number < reading.columns[0].number
        is_size = SIZE_BEFORE_EACH in reading.spellings and is_between
        if is_within or (_is_clue(line) and (is_last or is_between) and not is_size):
            yield line


def _order(reading: Reading, written: list[Line], named: dict[str, int]) -> str:
    """What the reading's first list is, `rows` or `columns`, if the text says so."""
    if _TABLE in reading.spellings:
        return "rows"
    first, second = (written[: side[0].number - written[0].number] for side in reading[:2])
    order = _side(first) or {"rows": "columns", "columns": "rows"}.get(_side(second), "")
    if not order and len(set(named.values())) == 2:
        return "rows" if len(reading.rows) == named["height"] else "columns"
    return order


def _as_clue(line: Line) -> Line:
    """A line of numbers in its plain spelling. Any other line stays as it is."""
    if len(line.text) > _LONGEST_CLUE:
        return Line(line.number, "...")
    if size := thompson.fullmatch(r"(?:[^\W\d]+[:= ]+)?(\d+) *[xX×] *(\d+)", line.text):
        return Line(line.number, f"{size[1]} {size[2]}")
    plain = Line(line.number, thompson.sub(r"[][(){}]|(?<![\w-])-1\b|^-$", " ", line.text))
    words = spaced(plain).words()
    if "".join(words).replace(".", "").isdecimal() or not plain.text.strip(' ,;"'):
        return Line(line.number, " ".join(word.rstrip(".") for word in words))
    return line


def _is_clue(line: Line) -> bool:
    """For a line from `_as_clue`."""
    return bool(line.text) and not line.text.strip("0123456789. ") and line.text[0] != "."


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


def _answer(lines: list[Line]) -> set[Line]:
    """The longest run of lines that could be the rows of a picture in 0s and 1s."""

    def drawn_width(line: Line) -> int:
        cells = line.text.replace(" ", "")
        return 0 if cells.strip("01") else len(cells)

    runs = [list(run) for width, run in groupby(lines, drawn_width) if width >= _FEWEST_DRAWN]
    longest = max(runs, key=len, default=[])
    is_drawn = len(longest) >= _FEWEST_DRAWN and any(
        "0" in line.text or "11" in line.text for line in longest
    )
    return set(longest if is_drawn else ())


def _readings(
    lines: list[Line], named: dict[str, int], dialect: Dialect | None
) -> Iterator[Reading]:
    """Every way to take sizes from the top, and to divide the rest."""
    top: list[int] = []
    for at in (at for at, line in enumerate(lines) if _is_clue(line) and not named):
        numbers = _numbers(lines[at])
        top += numbers
        if len(top) > _MOST_ON_TOP:
            break
        rest = lines[at + 1 :]
        if dialect and len(top) == 2:
            height, width = map(lines[at].size, map(str, top[:: -1 if dialect is NIN else 1]))
            yield from _divided(rest, (height, width), "")
        if len(top) == 1:
            for counts in ((top[0], top[0]), (top[0], None), (None, top[0])):
                yield from _divided(rest, counts, "one size on top")
            continue
        for sizes in dict.fromkeys(permutations(numbers[:2] if numbers[1:] else top[-2:])):
            for found in _divided(rest, (sizes[0], sizes[1]), _SIZES):
                spellings = ("the other numbers there ignored",) * (len(top) > 2)
                yield found._replace(spellings=found.spellings + spellings)
        if numbers[1:]:
            break
    for sizes in permutations(named.values(), 2):
        yield from _divided(lines, sizes, _SIZES)
    if not named:
        yield from _divided(lines, (None, None), _NO_SIZE)
    clues = [line for line in lines if _is_clue(line)]
    yield from _streamed(clues)
    yield from _tabled(clues)


def _divided(lines: list[Line], counts: Sizes, layout: str) -> Iterator[Reading]:
    clues = [line for line in lines if _is_clue(line)]
    first, second = counts
    if len(clues) < 2 or 0 in counts:
        return
    if first and second:
        extra = len(clues) - first - second
        if not layout or (layout == _SIZES and 0 < abs(extra) <= _MOST_MISSING):
            problem = f"there are {len(clues)} clues, and not {first} + {second}"
            end = min(first, len(clues) - 1)
            yield Reading(clues[:end], clues[end:], layout or _SIZES, sizes=2, problem=problem)
        if extra > 1 or first + second > len(lines):
            return
    for end, start, oddity in _cuts(lines, counts):
        sides = [
            [line for line in side if _is_clue(line) or not line.text]
            for side in (lines[:end], lines[start:])
        ]
        for found in pairings(sides, counts):
            is_marked = oddity < _NOTHING or found.sizes == 2
            empty = sum(not line.text for line in found.rows + found.columns)
            has_own_sizes = SIZE_BEFORE_EACH in found.spellings and not second
            if layout:
                found = with_empty_lines_named(found, sides)
            yield found._replace(
                layout="" if has_own_sizes else layout,
                is_weak=not is_marked,
                oddity=oddity + 2 * empty,
            )


def _cuts(lines: list[Line], counts: Sizes) -> Iterator[tuple[int, int, int]]:
    """Where the first list may end and the second start, and what stands between them."""
    filled = [at for at, line in enumerate(lines) if _is_clue(line)]
    totals = [0, *accumulate(sum(_numbers(line)) for line in lines)]
    inside = range(filled[0] + 1, filled[-1] + 1)
    places = sorted(inside, key=lambda at: abs(2 * totals[at] - totals[-1]))
    for at in [at for at in places if not _is_clue(lines[at])][:_PLACES_TRIED]:
        yield at, at + 1, _REMARK if lines[at].text else _EMPTY_LINE
    first, second = counts
    if first:
        ends = [first, *filled[first : first + 1]]
    elif second:
        ends = filled[-second:][:1]
    elif (
        any(lines[at].text.strip("01 ") for at in filled)
        or len({len(lines[at].text) for at in filled}) > 1
    ):
        ends = [filled[len(filled) // 2], *places[:_PLACES_TRIED]]
    else:
        return  # a rectangle of 0s and 1s is a picture, which might add up by chance
    yield from ((at, at, _NOTHING) for at in dict.fromkeys(ends))
    yield from [(at, at + 1, _ZERO) for at in places if lines[at].text == "0"][:_PLACES_TRIED]


def _numbers(line: Line) -> list[int]:
    """For estimates only, so a number that is too long is cut short and not refused."""
    words = line.text.replace(".", " ").split() if _is_clue(line) else []
    return [int(word[:_MOST_DIGITS]) for word in words]


def _streamed(lines: list[Line]) -> Iterator[Reading]:
    """Two sizes, then each clue led by its count of blocks, with line ends anywhere."""
    numbers = ((line.number, number) for line in lines for number in _numbers(line))
    sizes = [size for _, size in islice(numbers, 2)]
    clues: list[Line] = []
    for place, count in numbers:
        blocks = [str(block) for _, block in islice(numbers, count)]
        if len(blocks) < count or len(clues) > 2 * MAX_SIZE:
            return
        clues.append(Line(place, " ".join(blocks)))
    is_line_by_line = len({clue.number for clue in clues}) == len(clues) >= len(lines) - 2
    if len(clues) == sum(sizes) and min(sizes, default=0) and not is_line_by_line:
        spellings = ("a count before each clue's blocks",)
        yield from (Reading(clues[:size], clues[size:], _SIZES, spellings, 2) for size in sizes)


def _tabled(lines: list[Line]) -> Iterator[Reading]:
    """The column clues stand upright, as in print, in a table above the rows or below them."""
    for top in range(_MOST_SIZE_LINES + 1):
        stated = [number for line in lines[:top] for number in _numbers(line)]
        for table, rows in _tables(lines[top:]):
            upright = zip(*(line.text.split() for line in table), strict=True)
            columns = [Line(table[0].number, " ".join(clue)) for clue in upright]
            has_sizes = sorted(stated[:2]) == sorted([len(rows), len(columns)])
            is_padded = any(0 in _numbers(line) for line in table)
            if has_sizes or (is_padded and not stated):
                layout = _SIZES if stated else _NO_SIZE
                yield Reading(rows, columns, layout, (_TABLE,), sizes=2 * has_sizes)


def _tables(lines: list[Line]) -> Iterator[tuple[list[Line], list[Line]]]:
    """Equally long lines at either end that hold half of the total, with the other lines."""
    totals = list(accumulate(sum(_numbers(line)) for line in lines))
    halves = [at for at, total in enumerate(totals[:-1], 1) if 2 * total == totals[-1]]
    for at in halves[:_PLACES_TRIED]:
        for table, rest in (lines[:at], lines[at:]), (lines[at:], lines[:at]):
            lengths = {len(line.text.split()) for line in table}
            if len(lengths) == 1 and min(lengths) >= _FEWEST_DRAWN:
                yield table, rest
