"""Choose, among each line's likely clues, those under which the puzzle has a solution.

A clue is a pattern, so a doubtful clue is the alternation of its readings' patterns. One run of the
solver on such a puzzle tries every combination of them.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from nonogram.clues import BLACK, BLANK, ClueLike
from nonogram.driver.verdict import trial
from nonogram.puzzle import Puzzle
from nonogram.rules import lines_of
from nonogram.scan.spelling import MOST_COST, Line, Numbers

_COST_LIMITS = (2.0, 4.0, 7.0, MOST_COST)  # ever less likely readings are let in
_RIVAL = 3.0  # a reading that costs no more than this above the best leaves a doubt
_SOLUTIONS_TRIED = 24
# Line solves, for each question to the solver:
_FOR_THE_FIRST = 3_000_000
_FOR_A_LIMIT = 500_000
_TO_BLAME = 50_000
_FEWEST_REPAIRS = 2  # lines that may always be changed
_REPAIRED_SHARE = 0.15  # of the lines, at most; more, and the puzzle would be our invention
_MEAN_REPAIR_COST = 5.0  # at most, if there are several
_MOST_SUSPECTS = 60
_MOST_NAMED = 6


class Choice(NamedTuple):
    clues: list[Numbers]  # the rows, then the columns
    solution: Sequence[str] | None = None  # None if no reading that can be trusted has one
    is_unique: bool = False
    doubtful: Sequence[int] = ()  # lines that another working reading has differently
    is_too_hard: bool = False  # the first reading was neither solved nor refuted


def _pattern(clue: Numbers) -> str:
    return r"\.*" + r"\.+".join(f"#{{{length}}}" for length in clue) + r"\.*" * bool(clue)


def _either(clues: list[Numbers]) -> ClueLike:
    return clues[0] if len(clues) == 1 else "|".join(map(_pattern, clues))


def puzzle_of(clues: Sequence[ClueLike], height: int) -> Puzzle:
    return Puzzle(clues[:height], clues[height:], alphabet=BLANK + BLACK)


def _clues_of(grid: Sequence[str]) -> tuple[Numbers, ...]:
    return tuple(
        tuple(len(list(run)) for cell, run in groupby(line) if cell == BLACK)
        for line in lines_of(grid)
    )


def _totals_can_agree(allowed: list[list[Numbers]], height: int) -> bool:
    """Whether the rows and the columns can fill the same number of cells."""
    reachable = []
    for side in allowed[:height], allowed[height:]:
        totals = {0}
        for clues in side:
            totals = {total + sum(clue) for total in totals for clue in clues}
        reachable.append(totals)
    return bool(reachable[0] & reachable[1])


def is_unique_as_read(lines: list[Line], height: int) -> bool:
    """A quick test, which tries no other reading."""
    if not all(line.options for line in lines):
        return False
    first = puzzle_of([line.options[0].clue for line in lines], height)
    return trial(first, line_solves=_FOR_A_LIMIT).status == "unique"


def choose(lines: list[Line], height: int) -> Choice:
    seen = [line.seen for line in lines]
    if not all(line.options for line in lines):
        return Choice(seen)
    first = tuple(line.options[0].clue for line in lines)
    result = trial(puzzle_of(first, height), line_solves=_FOR_THE_FIRST)
    if result.status == "stalled":
        return Choice(seen, is_too_hard=True)
    costs = _working_readings(lines, height, {first: 0.0} if result.solutions else {})
    if not costs:
        return Choice(seen)

    best = min(costs, key=costs.__getitem__)
    rivals = [reading for reading, cost in costs.items() if cost <= costs[best] + _RIVAL]
    doubtful = [n for n, clue in enumerate(best) if any(rival[n] != clue for rival in rivals)]
    if best != first:
        result = trial(puzzle_of(best, height), line_solves=_FOR_A_LIMIT)
    repaired = [n for n, clue in enumerate(best) if clue != seen[n]]
    is_unique = result.status == "unique"
    most_repairs = max(_FEWEST_REPAIRS, _REPAIRED_SHARE * len(lines)) if is_unique else 1
    is_far_fetched = costs[best] > max(MOST_COST, _MEAN_REPAIR_COST * len(repaired))
    if len(repaired) > most_repairs or is_far_fetched or not result.solutions:
        return Choice(seen)
    return Choice(list(best), result.solutions[0], is_unique, doubtful)


def _working_readings(
    lines: list[Line], height: int, costs: dict[tuple[Numbers, ...], float]
) -> dict[tuple[Numbers, ...], float]:
    """Adds to `costs` the readings that have a solution, until the best and its rivals are in."""
    prices = [{clue: cost for cost, clue in line.options} for line in lines]
    first = [line.options[0].clue for line in lines]
    tried = [[[clue] for clue in first]]

    def search(allowed: list[list[Numbers]]) -> bool:
        """Whether it came to an end."""
        if allowed in tried or not _totals_can_agree(allowed, height):
            return True
        tried.append(allowed)
        loose = puzzle_of(list(map(_either, allowed)), height)
        result = trial(loose, _SOLUTIONS_TRIED, _FOR_A_LIMIT)
        for reading in map(_clues_of, result.solutions):
            costs[reading] = sum(price[clue] for price, clue in zip(prices, reading, strict=True))
        return result.complete or len(result.solutions) == _SOLUTIONS_TRIED

    for limit in _COST_LIMITS:
        limit = min(limit, min(costs.values(), default=MOST_COST) + _RIVAL)
        if not search([[clue for cost, clue in line.options if cost <= limit] for line in lines]):
            break
    # The solutions came in no order, so some of the best one's repairs may be needless.
    if costs:
        best = min(costs, key=costs.__getitem__)
        search([sorted({*pair}) for pair in zip(first, best, strict=True)])
    return costs


def blamed(lines: list[Line], height: int) -> list[int]:
    """The lines without whose clue the rest has a solution; or else the least certain ones."""

    def certainty(number: int) -> float:
        options = lines[number].options
        return (
            options[1].cost
            if options[0].clue and options[1:]
            else MOST_COST * bool(options[0].clue)
        )

    if unreadable := [number for number, line in enumerate(lines) if not line.options]:
        return unreadable
    clues: list[ClueLike] = [line.options[0].clue for line in lines]
    suspects = sorted(range(len(lines)), key=certainty)
    culprits = []
    for number in suspects[:_MOST_SUSPECTS]:
        without = puzzle_of([*clues[:number], ".*", *clues[number + 1 :]], height)
        if trial(without, 1, _TO_BLAME).solutions:
            culprits.append(number)
    return sorted((culprits or suspects)[:_MOST_NAMED])
