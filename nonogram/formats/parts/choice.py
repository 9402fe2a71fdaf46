"""Choose among the readings of a text. A nonogram checks itself, so few of them pass.

The reading that the manual gives is the text's meaning, with a solution or without. Any other is a
guess, and a guess must have a solution. If several have one, the likeliest is taken, and a note
names the others. The solver's effort is counted, so the choice is the same on every machine.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from nonogram.clues import BLACK, Block, shortest_line
from nonogram.driver.verdict import trial
from nonogram.errors import LineError, PuzzleError
from nonogram.formats.parts.colors import Palette, colored_puzzle
from nonogram.formats.parts.layouts import Reading, respellings
from nonogram.formats.parts.text import Line, Note
from nonogram.palette import INK
from nonogram.puzzle import MAX_SIZE, Puzzle, mark_unconfirmed
from nonogram.result import Result
from nonogram.rules import overlong_line, unequal_totals

_MOST_TRIALS = 12  # readings that add up; it is rare that two do
_LIKE_DIGITS = set("lIOoS!")  # as the colour of a block in only one list, they are typos
_MOST_NAMED = 2  # readings, in a message
# Clues. In a smaller text, these signs that it is meant in another way turn up by chance:
_FEWEST_TO_MISFIT = 6
_FEWEST_TO_BEAR_OUT = 10


class Choice(NamedTuple):
    reading: Reading
    puzzle: Puzzle
    notes: list[Note]


class _Candidate:
    """A reading whose lines are all clues."""

    def __init__(self, reading: Reading, puzzle: Puzzle) -> None:
        self.reading = reading
        self.puzzle = puzzle
        self.miscount = reading.problem or unequal_totals(puzzle) or overlong_line(puzzle)

    @cached_property
    def result(self) -> Result:
        return trial(self.puzzle)

    @property
    def may_have_solution(self) -> bool:
        return not self.miscount and self.result.status != "unsolvable"

    @property
    def fault(self) -> str:
        if self.may_have_solution:
            return "there may be several solutions, so it could add up by chance"
        return self.miscount or f"there is no solution: {self.result.reason}"


def chosen(readings: Iterable[Reading], palette: Palette | None = None, **credits: Any) -> Choice:
    """The `readings` come with the likeliest first. If none will do, the error says why."""
    candidates: list[_Candidate] = []
    first_error = None
    for reading in (each for plain in readings for each in respellings(plain)):
        try:
            candidates.append(_Candidate(reading, _puzzle(reading, palette, credits)))
        except PuzzleError as error:
            if not candidates:
                first_error = first_error or error
    stated = next(iter(candidates), None)
    if stated and not (stated.reading.guesses or stated.reading.problem):
        return _as_stated(stated, candidates[1:])
    if workable := _workable(candidates):
        return _as_guessed(*workable)
    raise first_error or _refusal(candidates)


def _as_stated(stated: _Candidate, guesses: list[_Candidate]) -> Choice:
    """The manual's reading gives way only if it has no solution, and is plainly not meant."""
    guesses = [guess for guess in guesses if not _is_mostly_overlong(guess.puzzle)]
    has_rival = any(stated.miscount or not guess.miscount for guess in guesses)
    if not has_rival or stated.may_have_solution:
        return Choice(stated.reading, stated.puzzle, [])
    workable = _workable(guesses)
    meant = [guess for guess in guesses if _is_plainly_meant(guess, stated)]
    if solvable := [guess for guess in workable if guess in meant]:
        return _as_guessed(*solvable)
    if meant and _is_mostly_overlong(stated.puzzle):
        raise _refusal(meant)
    notes = [
        Note(f"the clues are read as they stand, but would have a solution with {guess.reading}")
        for guess in workable[:1]
        if guess.result.solutions
    ]
    return Choice(stated.reading, stated.puzzle, notes)


def _is_plainly_meant(guess: _Candidate, stated: _Candidate) -> bool:
    clues = len(guess.puzzle.clues)
    if clues >= _FEWEST_TO_BEAR_OUT and guess.reading.is_borne_out:
        return True
    return clues >= _FEWEST_TO_MISFIT and _is_mostly_overlong(stated.puzzle)


def _is_mostly_overlong(puzzle: Puzzle) -> bool:
    """No slip makes most of the clues too long for their lines."""
    overlong = sum(
        shortest_line(clue) > len(puzzle.line_cells(line))
        for line, clue in enumerate(puzzle.clues)
        if isinstance(clue, tuple)
    )
    return 2 * overlong > len(puzzle.clues)


def _workable(guesses: list[_Candidate]) -> list[_Candidate]:
    """Those that may have a solution, each puzzle once. Those that surely have one are first."""
    distinct: dict[Puzzle, _Candidate] = {}
    for guess in guesses:
        if not guess.miscount:
            distinct.setdefault(guess.puzzle, guess)
    workable = [each for each in islice(distinct.values(), _MOST_TRIALS) if each.may_have_solution]
    if not all(guess.reading.is_weak for guess in guesses):
        # The text supports other readings, so one that it does not support must be flawless.
        workable = [
            each for each in workable if not each.reading.is_weak or each.result.status == "unique"
        ]
    return sorted(workable, key=lambda each: not each.result.solutions)


def _as_guessed(best: _Candidate, *rivals: _Candidate) -> Choice:
    if not best.result.solutions:
        mark_unconfirmed(best.puzzle, str(best.reading))
    return Choice(best.reading, best.puzzle, list(_doubts(best, rivals)))


def _doubts(best: _Candidate, rivals: tuple[_Candidate, ...]) -> Iterator[Note]:
    reading = best.reading
    if rivals:
        others = ", and with ".join(str(rival.reading) for rival in rivals[:_MOST_NAMED])
        has = "has" if all(rival.result.solutions for rival in rivals) else "may have"
        yield Note(
            f"it can be read in more than one way. It is read with {reading}, but {has} a solution "
            f"with {others} too. Labels such as 'rows:' and 'columns:' would settle it"
        )
    elif reading.spellings or reading.sizes == 1:
        yield Note(f"it is read with {reading}")
    elif best.result.status != "unique" and not reading.is_borne_out:
        yield Note(f"it is read with {reading}, which no single solution confirms")
    if reading.is_weak:
        yield Note("nothing shows where the first list ends, so the totals decide")


def _refusal(candidates: list[_Candidate]) -> PuzzleError:
    if not candidates:
        return PuzzleError("expected two lists of clues, the rows and the columns")
    likeliest = candidates[0]
    others = [each for each in candidates if each.puzzle != likeliest.puzzle]
    others.sort(key=lambda each: bool(each.miscount))
    tried = [f"With {each.reading}, {each.fault}." for each in [likeliest, *others][:_MOST_NAMED]]
    return likeliest.reading.rows[0].error(
        f"the numbers do not add up to a puzzle. {' '.join(tried)}"
    )


def check_nothing_lost(puzzle: Puzzle, suspects: Iterable[Line]) -> None:
    """The clues are not to be blamed, if a line that may be one of them was passed over."""
    for line in islice(suspects, 1):
        result = trial(puzzle, most=1)
        if result.status == "unsolvable":
            raise line.error(f"{line.text!r:.30} is no clue, and without it {result.reason}")
        if not result.solutions:
            mark_unconfirmed(puzzle, f"line {line.number} left out")


def _puzzle(reading: Reading, palette: Palette | None, credits: dict[str, Any]) -> Puzzle:
    def blocks(lines: list[Line]) -> list[list[Block]]:
        if len(lines) > MAX_SIZE:
            raise lines[0].past_limit(f"{len(lines):,} clues are more than the limit of {MAX_SIZE}")
        clues = []
        for number, line in enumerate(lines, 1):
            try:
                clues.append(line.clue(palette))
            except LineError as error:
                raise type(error)(error.number, f"{error.cause}, in clue {number}") from None
        return clues

    rows, columns = blocks(reading.rows), blocks(reading.columns)
    if palette:
        return colored_puzzle(rows, columns, {BLACK: (BLACK, INK), **palette}, {}, **credits)
    inks = [{block.color for clue in side for block in clue} for side in (rows, columns)]
    for letter in (inks[0] ^ inks[1]) & _LIKE_DIGITS:
        line = next(line for line in reading.rows + reading.columns if letter in line.text)
        raise line.error(f"{line.text!r:.30} has the letter {letter}, and not a digit")
    return Puzzle(rows, columns, **credits)
