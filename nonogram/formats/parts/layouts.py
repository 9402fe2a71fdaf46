"""The ways to read two stretches of lines as clues. `choice.py` chooses among them."""

from collections.abc import Iterator, Sequence
from itertools import dropwhile, groupby, product
from typing import NamedTuple

import thompson
from nonogram.formats.parts.text import Line

SIZE_BEFORE_EACH = "a size before each list"
TABLE = "the column clues in a table, padded with zeros"
_COUNTED = "each clue led by its count of blocks"
_AS_SPACING = "empty lines as spacing"
_AS_CLUES = "empty lines as empty clues"
_FEWEST_COUNTED = 6  # clues; in fewer, the first numbers may well be counts by chance
_NARROWEST_TABLE = 3  # columns
_USUAL_GROUPS = (1, 5, 10)  # clues between the empty lines that people put in for spacing
_LONGEST_IN_DIGITS = 9  # cells in a line whose blocks all have one digit


class Reading(NamedTuple):
    """The lines that hold the row clues and the column clues, and what was guessed to find them."""

    rows: list[Line]
    columns: list[Line]
    layout: str = ""  # how the two lists were found; empty if the file says which is which
    spellings: tuple[str, ...] = ()  # how it differs from plain clues, one to a line
    sizes: int = 0  # how many of the two lists have a length that the text states
    is_weak: bool = False  # nothing in the text supports it, so it might add up by chance
    oddity: int = 0  # how much of the text it leaves unexplained
    problem: str = ""  # what is already known to be wrong with it

    @property
    def guesses(self) -> str:
        """Empty if it is the reading that the manual gives."""
        return " and ".join(filter(None, [self.layout, *self.spellings]))

    @property
    def is_borne_out(self) -> bool:
        """Whether the text has numbers that check it: both sizes, or the count of every clue."""
        return self.sizes == 2 or _COUNTED in self.spellings

    def __str__(self) -> str:
        rows = f"{len(self.rows)} rows from line {self.rows[0].number}"
        columns = f"{len(self.columns)} columns from line {self.columns[0].number}"
        return f"{self.guesses or 'the clues as they stand'} ({rows}, {columns})"


class _ClueList(NamedTuple):
    lines: list[Line]
    guess: str = ""


def pairings(sides: Sequence[list[Line]], counts: Sequence[int | None]) -> Iterator[Reading]:
    """The readings of two stretches of lines. A count that is not known may lead its stretch."""
    known = sum(count is not None for count in counts)
    for rows, columns in product(*map(clue_lists, sides, counts)):
        spellings = tuple(dict.fromkeys(filter(None, [rows.guess, columns.guess])))
        yield Reading(rows.lines, columns.lines, spellings=spellings, sizes=known)
    if known == len(sides):
        return
    for rows, columns in product(*map(_after_size, sides, counts)):
        yield Reading(rows.lines, columns.lines, spellings=(SIZE_BEFORE_EACH,), sizes=2)


def with_empty_lines_named(reading: Reading, sides: Sequence[list[Line]]) -> Reading:
    """In a layout that is itself a guess, a size does not settle what an empty line means."""
    guesses = list(reading.spellings)
    for clues, lines in zip(reading[:2], sides, strict=True):
        if not all(line.text for line in clues):
            guesses.append(_AS_CLUES)
        elif any(clues[0] < line < clues[-1] and not line.text for line in lines):
            guesses.append(_AS_SPACING)
    return reading._replace(spellings=tuple(dict.fromkeys(guesses)))


def _after_size(lines: list[Line], count: int | None) -> Iterator[_ClueList]:
    if count is not None:
        yield from clue_lists(lines, count)
        return
    rest = list(dropwhile(lambda line: not line.text, lines))
    stands_alone = len(rest) > 1 and rest[0].number != rest[1].number
    if stands_alone and thompson.fullmatch(r"\d{1,4}", rest[0].text):
        yield from clue_lists(rest[1:], int(rest[0].text))


def clue_lists(lines: list[Line], count: int | None) -> Iterator[_ClueList]:
    """Which of these lines may be the clues: an empty line is an empty clue, or only spacing."""
    places = [at for at, line in enumerate(lines) if line.text]
    if not places:
        return
    filled = [lines[at] for at in places]
    inner = lines[places[0] : places[-1] + 1]
    if count == len(filled) or (count is None and filled == inner):
        yield _ClueList(filled)
    elif count is None and _is_evenly_spaced(inner):
        yield _ClueList(filled, _AS_SPACING)
        yield _ClueList(inner, _AS_CLUES)
    elif count is None:
        yield _ClueList(inner)
        yield _ClueList(filled, _AS_SPACING)
    elif len(inner) <= count <= len(lines):  # with empty clues at its ends
        yield _ClueList(lines[max(places[-1] + 1 - count, 0) :][:count])


def _is_evenly_spaced(lines: list[Line]) -> bool:
    runs = groupby(lines, lambda line: bool(line.text))
    *groups, last = [len(list(run)) for is_filled, run in runs if is_filled]
    if groups == [1]:  # rather one empty clue
        return False
    return any(set(groups) == {size} and last <= size for size in _USUAL_GROUPS)


def respellings(reading: Reading) -> Iterator[Reading]:
    """The reading itself, and the same lines with their numbers understood in other ways."""

    def respelled(guess: str, pattern: str, replacement: str) -> Reading:
        change = thompson.compile(pattern).sub
        rows, columns = (
            [Line(line.number, change(replacement, " ".join(line.words()))) for line in side]
            for side in (reading.rows, reading.columns)
        )
        return reading._replace(rows=rows, columns=columns, spellings=(*reading.spellings, guess))

    lines = [line for line in reading.rows + reading.columns if line.text]
    if _are_mostly_counted(lines):
        counted = respelled(_COUNTED, r"^\S+", "")
        if wrong := next((line for line in lines if not _is_counted(line)), None):
            problem = f"the count on line {wrong.number} is not that of the blocks after it"
            counted = counted._replace(problem=problem)
        yield from (counted, reading) if reading.guesses else (reading, counted)
        return
    yield reading
    if not reading.guesses and is_table(reading.columns):
        yield reading._replace(columns=upright(reading.columns), spellings=(TABLE,), sizes=0)
    if any("." in line.text for line in lines):
        yield respelled("dots between the blocks", r"\.", " ")
    elif max(len(reading.rows), len(reading.columns)) <= _LONGEST_IN_DIGITS:
        if all(len(line.words()) <= 1 for line in lines) and any(x.text[1:] for x in lines):
            yield respelled("a digit for each block", r"([1-9])(?=[1-9])", r"\1 ")


def is_table(lines: list[Line]) -> bool:
    lengths = {len(line.words()) for line in lines}
    return len(lengths) == 1 and min(lengths) >= _NARROWEST_TABLE


def upright(table: list[Line]) -> list[Line]:
    """A clue for each of its columns."""
    columns = zip(*(line.words() for line in table), strict=True)
    return [Line(table[0].number, " ".join(clue)) for clue in columns]


def _are_mostly_counted(lines: list[Line]) -> bool:
    miscounted = sum(not _is_counted(line) for line in lines)
    if len(lines) < _FEWEST_COUNTED or miscounted > len(lines) // _FEWEST_COUNTED:
        return False
    return any(line.words()[1:] not in ([], ["1"]) for line in lines)


def _is_counted(line: Line) -> bool:
    count, *blocks = line.words() or ["0"]
    return count == str(len(blocks) - blocks.count("0"))
