"""Choose among the ways to read a file's numbers. A nonogram checks itself, so few ways pass."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import dropwhile, product, starmap
from typing import Any, NamedTuple

import thompson
from nonogram.clues import BLACK, Block
from nonogram.driver.verdict import solve
from nonogram.errors import PuzzleError
from nonogram.formats.parts.colors import Palette, colored_puzzle
from nonogram.formats.parts.text import Line, Note
from nonogram.palette import INK
from nonogram.puzzle import MAX_SIZE, Puzzle
from nonogram.rules import overlong_line, unequal_totals

_COUNTED = "each clue led by its count of blocks"
_FEWEST_COUNTED = 6  # clues; in fewer, the first numbers may well be counts by chance
SECONDS_TO_TRY = 0.5  # for the solver, on a reading that counting cannot settle
_DOUBT = {"unique": 0, "multiple": 1, "solved": 1, "timeout": 1, "unsolvable": 2}
_MOST_REPORTED = 2  # readings that failed


class Reading(NamedTuple):
    """The lines that hold the row clues and the column clues, and what was guessed to find them."""

    rows: list[Line]
    columns: list[Line]
    layout: str = ""  # how the two lists were found; empty if the file says which is which
    spellings: tuple[str, ...] = ()  # how it differs from plain clues, one to a line
    is_weak: bool = False  # nothing in the text supports it, so it might add up by chance
    oddity: int = 0  # how much of the text it leaves unexplained
    problem: str = ""  # what is already known to be wrong with it

    @property
    def guesses(self) -> str:
        return " and ".join(filter(None, [self.layout, *self.spellings]))


def pairings(sides: Sequence[list[Line]], counts: Sequence[int | None]) -> Iterator[Reading]:
    """The readings of two stretches of lines. A count that is not known may lead its stretch."""
    for rows, columns in product(*map(clue_lists, sides, counts)):
        yield Reading(rows, columns)
    if None not in counts:
        return
    led = [
        _after_size(side) if n is None else (side, n) for side, n in zip(sides, counts, strict=True)
    ]
    for rows, columns in product(*starmap(clue_lists, led)):
        yield Reading(rows, columns, spellings=("a size before each list",))


def _after_size(lines: list[Line]) -> tuple[list[Line], int]:
    rest = list(dropwhile(lambda line: not line.text, lines))
    is_size = rest and thompson.fullmatch(r"\d{1,4}", rest[0].text)
    return (rest[1:], int(rest[0].text)) if is_size else ([], 0)


def clue_lists(lines: list[Line], count: int | None) -> Iterator[list[Line]]:
    """Which of these lines may be the clues: an empty line is an empty clue, or only spacing."""
    filled = [at for at, line in enumerate(lines) if line.text]
    if not filled:
        return
    inner = lines[filled[0] : filled[-1] + 1]
    is_double_spaced = len(filled) > 2 and len(inner) == 2 * len(filled) - 1
    if count is None and not is_double_spaced:
        yield inner
    if count == len(filled) or (count is None and len(filled) < len(inner)):
        yield [lines[at] for at in filled]
    elif count is not None and len(inner) <= count <= len(lines):  # with empty clues at its ends
        yield lines[max(filled[-1] + 1 - count, 0) :][:count]


def _respellings(reading: Reading) -> Iterator[Reading]:
    """The reading itself, and the same lines with their numbers understood in other ways."""

    def respelled(guess: str, pattern: str, replacement: str) -> Reading:
        change = thompson.compile(pattern).sub
        rows, columns = (
            [Line(line.number, change(replacement, " ".join(line.words()))) for line in side]
            for side in (reading.rows, reading.columns)
        )
        return reading._replace(rows=rows, columns=columns, spellings=(*reading.spellings, guess))

    lines = [line for line in reading.rows + reading.columns if line.text]
    miscounted = [line for line in lines if not _is_counted(line)]
    if len(lines) >= _FEWEST_COUNTED and len(miscounted) <= len(lines) // _FEWEST_COUNTED:
        if any(line.words()[1:] not in ([], ["1"]) for line in lines):
            counted = respelled(_COUNTED, r"^\S+", "")
            for line in miscounted[:1]:
                problem = f"the count on line {line.number} is not that of the blocks after it"
                counted = counted._replace(problem=problem)
            yield from (counted, reading) if reading.guesses else (reading, counted)
            return
    yield reading
    if any("." in line.text for line in lines):
        yield respelled("dots between the blocks", r"\.", " ")
    elif max(len(reading.rows), len(reading.columns)) < 10:
        if all(len(line.words()) <= 1 for line in lines) and any(x.text[1:] for x in lines):
            yield respelled("a digit for each block", r"([1-9])(?=[1-9])", r"\1 ")


def _is_counted(line: Line) -> bool:
    count, *blocks = line.words() or ["0"]
    return count == str(len(blocks) - blocks.count("0"))


def _puzzle(reading: Reading, palette: Palette | None, credits: dict[str, Any]) -> Puzzle:
    def blocks(lines: list[Line]) -> list[list[Block]]:
        if len(lines) > MAX_SIZE:
            raise lines[0].error(f"{len(lines):,} clues are more than the limit of {MAX_SIZE}")
        clues = []
        for number, line in enumerate(lines, 1):
            try:
                clues.append(line.clue(palette))
            except PuzzleError as error:
                raise PuzzleError(str(error).replace(":", f", clue {number}:", 1)) from None
        return clues

    rows, columns = blocks(reading.rows), blocks(reading.columns)
    if palette:
        return colored_puzzle(rows, columns, {BLACK: (BLACK, INK), **palette}, {}, **credits)
    return Puzzle(rows, columns, **credits)


def chosen(
    readings: Iterable[Reading], palette: Palette | None = None, **credits: Any
) -> tuple[Reading, Puzzle, list[Note]]:
    """The reading that adds up, with its puzzle and a note of the guesses. The likeliest is first.

    If none adds up and the first needed no guess, that one stands: the solver will name the slip.
    """
    fitting: dict[Puzzle, Reading] = {}
    failed: list[tuple[Reading, Puzzle | PuzzleError, str]] = []
    is_first_fitting = False
    has_strong = False
    for reading in (each for plain in readings for each in _respellings(plain)):
        has_strong |= not reading.is_weak
        try:
            puzzle = _puzzle(reading, palette, credits)
        except PuzzleError as error:
            failed.append((reading, error, str(error)))
            continue
        if problem := reading.problem or unequal_totals(puzzle) or overlong_line(puzzle):
            failed.append((reading, puzzle, problem))
        else:
            is_first_fitting |= not (failed or fitting or reading.is_weak)
            fitting.setdefault(puzzle, reading)
    for puzzle in _most_solvable(fitting, is_first_fitting, has_strong):
        reading = fitting[puzzle]
        notes = [Note(f"it is read with {reading.guesses}")] if reading.spellings else []
        if reading.is_weak:
            notes.append(Note("nothing shows where the first list ends, so the totals decide"))
        return reading, puzzle, notes
    failed += [
        (reading, puzzle, "it has no solution, or several") for puzzle, reading in fitting.items()
    ]
    if not failed:
        raise PuzzleError("expected two lists of clues, the rows and the columns")
    reading, outcome, _ = failed[0]
    if isinstance(outcome, PuzzleError):
        raise outcome
    if not (reading.guesses or reading.problem):
        return reading, outcome, []
    tried = dict.fromkeys(
        _described(each, problem) for each, _, problem in failed if each is reading or each.guesses
    )
    raise reading.rows[0].error(
        f"the numbers do not add up to a puzzle. {' '.join(list(tried)[:_MOST_REPORTED])}"
    )


def _most_solvable(
    fitting: dict[Puzzle, Reading], is_first_likeliest: bool, has_strong: bool
) -> list[Puzzle]:
    """One of them, or none. A reading that adds up by chance hardly ever has a solution."""
    best = list(fitting)[:1] if is_first_likeliest else []
    if len(fitting) == len(best):
        return best
    least = _DOUBT["unsolvable"]
    for puzzle, reading in fitting.items():
        if reading.is_weak and least < _DOUBT["unsolvable"] and has_strong:
            break
        doubt = _DOUBT[solve(puzzle, timeout=SECONDS_TO_TRY).status]
        if doubt < least and not (doubt and reading.is_weak and has_strong):
            best, least = [puzzle], doubt
            if doubt == _DOUBT["unique"] or not reading.guesses:
                break
    return best


def _described(reading: Reading, problem: str) -> str:
    rows, columns = (
        f"{len(side)} {name} from line {side[0].number}"
        for side, name in ((reading.rows, "rows"), (reading.columns, "columns"))
    )
    return f"With {reading.guesses} ({rows}, {columns}), {problem}."
