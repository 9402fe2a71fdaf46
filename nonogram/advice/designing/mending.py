"""Change a few cells of a picture, until the reasoning that is asked for solves its puzzle."""

from collections.abc import Container, Iterator
from contextlib import suppress
from dataclasses import replace
from heapq import nlargest
from itertools import islice
from random import Random

from nonogram.advice.designing.difficulty import rank
from nonogram.advice.designing.sketch import Sketch
from nonogram.clues import BLANK, UNKNOWN
from nonogram.driver.verdict import solve
from nonogram.errors import PuzzleError
from nonogram.methods.job import Job, OutOfTime
from nonogram.puzzle import Puzzle
from nonogram.rules import valid_goal

_MOST_TRIES = 80  # changes compared for each one made
_CELLS_TRIED = 200_000  # for each change made; it lowers the tries on a large grid
_MOST_WORK = 20_000_000  # line solves, a few seconds; then fewer changes are no longer sought
_PATIENCE = 30  # tries for each changed cell, to do without it
_FEW_OPEN = 150  # cells; with more, probing is too slow to compare changes by


def mend(
    sketch: Sketch,
    difficulty: str,
    random: Random,
    tries: int,
    drawn: dict[int, str],
    spared: Container[int] = (),
) -> None:
    """Greedily, the best of some changes. `drawn` keeps what each changed cell was.

    A cell changes once, or else is filled, so this ends. The `spared` cells may stay open.
    """
    good: list[tuple[int, str]] = []  # they came close last time
    order = [cell for cell in range(len(sketch.cells)) if cell not in spared]
    random.shuffle(order)
    while (board := sketch.board(difficulty)).first_open() >= 0:
        grid = "".join(board.rows(sketch.puzzle.symbols))
        cheap = "line" if difficulty == "probe" and grid.count(UNKNOWN) > _FEW_OPEN else difficulty
        start = random.randrange(len(order))
        free = (c for c in order[start:] + order[:start] if grid[c] == UNKNOWN and c not in drawn)
        options = [(c, symbol) for c, symbol in good if c not in drawn and grid[c] == UNKNOWN]
        options += islice(sketch.changes(free), tries - len(options))
        if not options:
            ink = next(symbol for symbol in sketch.cells if symbol != BLANK)
            options = [(c, ink) for c in order if grid[c] == UNKNOWN and sketch.cells[c] != ink]
        if not options:
            return
        scores = {
            (cell, symbol): (sketch.gain(board, cheap, cell, symbol), symbol != BLANK)
            for cell, symbol in options[:tries]
        }
        (cell, symbol), *good = nlargest(tries // 4 + 1, scores, scores.__getitem__)
        drawn.setdefault(cell, sketch.paint(cell, symbol))


def _drop_needless(sketch: Sketch, difficulty: str, drawn: dict[int, str]) -> None:
    for cell in list(drawn):
        changed = sketch.paint(cell, drawn[cell])
        if sketch.is_solved(difficulty):
            del drawn[cell]
        else:
            sketch.paint(cell, changed)


def _ever_fewer(sketch: Sketch, difficulty: str) -> Iterator[Puzzle]:
    """Mend it. Then take back a few changes that lie together and mend again, for fewer in all."""
    random = Random(0)
    width = sketch.puzzle.width
    tries = max(min(_CELLS_TRIED // len(sketch.cells), _MOST_TRIES), 4)
    drawn: dict[int, str] = {}
    mend(sketch, difficulty, random, tries, drawn)
    _drop_needless(sketch, difficulty, drawn)
    yield sketch.finished()
    for _ in range(_PATIENCE * (len(drawn) - 1)):
        if sketch.work > _MOST_WORK:
            return
        cells = list(sketch.cells)
        best = dict(drawn)
        row, column = divmod(random.choice(list(drawn)), width)
        nearest = sorted(drawn, key=lambda c: abs(c // width - row) + abs(c % width - column))
        for cell in nearest[: random.randint(2, 5)]:
            sketch.paint(cell, drawn.pop(cell))
        mend(sketch, difficulty, random, tries, drawn)
        _drop_needless(sketch, difficulty, drawn)
        if len(drawn) < len(best):
            yield sketch.finished()
        elif len(drawn) > len(best):
            for cell in drawn | best:
                sketch.paint(cell, cells[cell])
            drawn = best


def with_goal(puzzle: Puzzle, timeout: float | None) -> Puzzle:
    """Any solution stands in for a missing goal."""
    if valid_goal(puzzle):
        return puzzle
    result = solve(puzzle, max_solutions=1, timeout=timeout)
    if not result.solutions:
        raise PuzzleError(f"there is no picture to mend: {result.reason or 'time ran out'}")
    return replace(puzzle, goal=tuple(result.solutions[0]))


def fair(puzzle: Puzzle, difficulty: str = "line", timeout: float | None = None) -> Puzzle:
    """The puzzle of a picture near this one's, which that reasoning or a weaker one solves."""
    rank(difficulty)
    if puzzle.has_patterns or puzzle.has_blots:
        raise PuzzleError("only a picture with plain or coloured blocks can be mended")
    job = Job(puzzle, timeout)
    puzzle = with_goal(puzzle, timeout)
    if difficulty == "search" and solve(puzzle, timeout=min(2, job.time_left())).status == "unique":
        return puzzle
    # Where search is enough, probing nearly is, and it costs far less to ask.
    level = "probe" if difficulty == "search" else difficulty
    mended: list[Puzzle] = []
    with suppress(OutOfTime):
        mended += _ever_fewer(Sketch(puzzle, job.time_left()), level)
    if not mended:
        raise PuzzleError(f"the picture was not mended in {timeout} seconds")
    return mended[-1]
