"""The ways to find two lists among lines of bare numbers: where the sizes are, and the divide."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, islice, permutations

import thompson
from nonogram.formats.parts.layouts import (
    SIZE_BEFORE_EACH,
    TABLE,
    Reading,
    is_table,
    pairings,
    upright,
    with_empty_lines_named,
)
from nonogram.formats.parts.text import (
    Line,
)
from nonogram.formats.parts.typed import spaced
from nonogram.puzzle import MAX_SIZE

Sizes = tuple[int | None, int | None]  # how many clues the first list has, and the second
_SIZES = "the sizes on top"
NO_SIZE = "no size"
MOST_ON_TOP = 4  # numbers: two sizes, and perhaps a serial number or the longest clue's length
_MOST_SIZE_LINES = 2
_PLACES_TRIED = 6  # to divide the lists at: those where the two totals are closest
_REMARK, _EMPTY_LINE, _NOTHING, _ZERO = range(4)  # what may divide them, the likeliest first
_MOST_DIGITS = 9
LONGEST_CLUE = 20 * MAX_SIZE  # characters
_FEWEST_DRAWN = 3  # rows and columns in an answer; fewer could be clues
_MOST_MISSING = 2  # clues too few or too many, for the sizes to be named as the likely fault


def as_clue(line: Line) -> Line:
    """A line of numbers in its plain spelling. Any other line stays as it is."""
    if len(line.text) > LONGEST_CLUE:
        return Line(line.number, "...")
    if size := thompson.fullmatch(r"(?:[^\W\d]+[:= ]+)?(\d+) *[xX×] *(\d+)", line.text):
        return Line(line.number, f"{size[1]} {size[2]}")
    plain = Line(line.number, thompson.sub(r"[][(){}]|(?<![\w-])-1\b|^-$", " ", line.text))
    words = spaced(plain).words()
    if "".join(words).replace(".", "").isdecimal() or not plain.text.strip(' ,;"'):
        return Line(line.number, " ".join(word.rstrip(".") for word in words))
    return line


def is_clue(line: Line) -> bool:
    """For a line from `as_clue`."""
    return bool(line.text) and not line.text.strip("0123456789. ") and line.text[0] != "."


def drawn_answer(lines: list[Line]) -> set[Line]:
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


def divisions(lines: list[Line], named: Sequence[int], first_size: str | None) -> Iterator[Reading]:
    """Every way to take sizes from the top, and to divide the rest.

    `named` are sizes that labels have given. In a named format, the `first_size` is known.
    """
    top: list[int] = []
    for at in (at for at, line in enumerate(lines) if is_clue(line) and not named):
        numbers = _numbers(lines[at])
        top += numbers
        if len(top) > MOST_ON_TOP:
            break
        rest = lines[at + 1 :]
        if first_size and len(top) == 2:
            height, width = map(
                lines[at].size, map(str, top[:: -1 if first_size == "width" else 1])
            )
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
    for sizes in permutations(named, 2):
        yield from _divided(lines, sizes, _SIZES)
    if not named:
        yield from _divided(lines, (None, None), NO_SIZE)
    clues = [line for line in lines if is_clue(line)]
    yield from _streamed(clues)
    yield from _tabled(clues)


def _divided(lines: list[Line], counts: Sizes, layout: str) -> Iterator[Reading]:
    clues = [line for line in lines if is_clue(line)]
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
            [line for line in side if is_clue(line) or not line.text]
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
    filled = [at for at, line in enumerate(lines) if is_clue(line)]
    totals = [0, *accumulate(sum(_numbers(line)) for line in lines)]
    inside = range(filled[0] + 1, filled[-1] + 1)
    places = sorted(inside, key=lambda at: abs(2 * totals[at] - totals[-1]))
    for at in [at for at in places if not is_clue(lines[at])][:_PLACES_TRIED]:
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
    words = line.text.replace(".", " ").split() if is_clue(line) else []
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
            columns = upright(table)
            has_sizes = sorted(stated[:2]) == sorted([len(rows), len(columns)])
            is_padded = any(0 in _numbers(line) for line in table)
            if has_sizes or (is_padded and not stated):
                layout = _SIZES if stated else NO_SIZE
                yield Reading(rows, columns, layout, (TABLE,), sizes=2 * has_sizes)


def _tables(lines: list[Line]) -> Iterator[tuple[list[Line], list[Line]]]:
    """Equally long lines at either end that hold half of the total, with the other lines."""
    totals = list(accumulate(sum(_numbers(line)) for line in lines))
    halves = [at for at, total in enumerate(totals[:-1], 1) if 2 * total == totals[-1]]
    for at in halves[:_PLACES_TRIED]:
        for table, rest in (lines[:at], lines[at:]), (lines[at:], lines[:at]):
            if is_table(table):
                yield table, rest
