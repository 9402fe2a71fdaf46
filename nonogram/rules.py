"""The rules of the game: whether a grid fits its clues, and whether the clues can fit at all."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import Any

import thompson
from nonogram.clues import (
    QUESTION_MARK,
    UNKNOWN,
    Clue,
    clue_of,
    clue_text,
    patterns_of,
    shortest_line,
)
from nonogram.puzzle import Puzzle


def as_rows(cells: str, width: int) -> list[str]:
    return [cells[start : start + width] for start in range(0, len(cells), width)]


def lines_of(grid: Sequence[str]) -> list[str]:
    """The rows, then the columns."""
    cells = "".join(grid)
    width = len(grid[0])
    return [*grid, *(cells[column::width] for column in range(width))]


def as_answer(puzzle: Puzzle, grid: Sequence[str]) -> list[str]:
    """A finished grid as people read it, with plain question marks."""
    mark = UNKNOWN if UNKNOWN in puzzle.alphabet else QUESTION_MARK
    return [row.replace(QUESTION_MARK, mark) for row in grid]


def as_known(puzzle: Puzzle, answer: Sequence[str]) -> list[str]:
    """The reverse of `as_answer`: no cell of it passes for an open one."""
    mark = QUESTION_MARK if UNKNOWN in puzzle.alphabet else UNKNOWN
    return [row.replace(UNKNOWN, mark) for row in answer]


def as_shown(puzzle: Puzzle, grid: Sequence[str]) -> Sequence[str]:
    """For a grid that may be an answer or may have open cells."""
    is_answer = UNKNOWN in puzzle.alphabet and is_solution(puzzle, grid)
    return as_known(puzzle, grid) if is_answer else grid


def satisfies(line: str, clue: Clue) -> bool:
    if not isinstance(clue, tuple):
        return all(thompson.fullmatch(each, line, thompson.BACKREFS) for each in patterns_of(clue))
    runs = clue_of(line)
    return runs == clue or (
        len(runs) == len(clue)
        and all(b in (run, (None, run[1])) for run, b in zip(runs, clue, strict=True))
    )


def is_solution(puzzle: Puzzle, grid: Sequence[str]) -> bool:
    """Whether a `grid` has the size of the `puzzle`, keeps its given cells, and fits every clue.

    Example:
        >>> is_solution(Puzzle([[1]], [[], [1]]), [".#"])
        True
    """
    if len(grid) != puzzle.height or any(len(row) != puzzle.width for row in grid):
        return False
    grid = as_answer(puzzle, grid)
    if any(row.strip(puzzle.alphabet) for row in grid):
        return False
    givens = zip("".join(puzzle.givens or ()), "".join(as_known(puzzle, grid)), strict=False)
    return all(given in (UNKNOWN, cell) for given, cell in givens) and all(
        map(satisfies, lines_of(grid), puzzle.clues)
    )


def valid_goal(puzzle: Puzzle) -> list[str] | None:
    """The stored goal, if there is one and it is a solution."""
    return list(puzzle.goal) if puzzle.goal and is_solution(puzzle, puzzle.goal) else None


def first_overlong(puzzle: Puzzle) -> tuple[int, str] | None:
    """The first line whose blocks cannot fit, and that fact in words."""
    for line, clue in enumerate(puzzle.clues):
        room = puzzle.width if line < len(puzzle.rows) else puzzle.height
        if isinstance(clue, tuple) and (needed := shortest_line(clue)) > room:
            name = puzzle.line_name(line)
            return line, f"{name}, clue {clue_text(clue):.60}, needs {needed} cells but has {room}"
    return None


def overlong_line(puzzle: Puzzle) -> str | None:
    found = first_overlong(puzzle)
    return found[1] if found else None


def unequal_totals(puzzle: Puzzle) -> str | None:
    if puzzle.has_patterns:
        return None
    totals: list[Counter[str]] = [Counter(), Counter()]
    blotted = set()
    for total, clues in zip(totals, (puzzle.rows, puzzle.columns), strict=True):
        blocks: Counter[Any] = Counter(chain.from_iterable(clues))
        for (length, color), times in blocks.items():
            total[color] += (length or 0) * times
            if length is None:
                blotted.add(color)
    for color in puzzle.colors:
        if color not in blotted and totals[0][color] != totals[1][color]:
            cells = f"cells of colour {color}" if puzzle.has_colors else "black cells"
            return (
                f"the rows have {totals[0][color]} {cells} but the columns have {totals[1][color]}"
            )
    return None


def is_plausible(puzzle: Puzzle) -> bool:
    """Whether counting finds nothing wrong. Clues that were misread hardly ever pass."""
    return not (first_overlong(puzzle) or unequal_totals(puzzle))
