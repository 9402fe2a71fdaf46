"""Change a few cells of a picture, until the reasoning that is asked for solves its puzzle."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from nonogram.advice.difficulty import rank, reached
from nonogram.clues import BLANK, UNKNOWN, clue_of
from nonogram.driver.verdict import solve
from nonogram.errors import PuzzleError
from nonogram.methods.job import Job, OutOfTime
from nonogram.puzzle import Puzzle
from nonogram.rules import as_rows, valid_goal

_MOST_TRIES = 120  # changes compared for each one made
_WORK = 120_000  # cells solved for each change made; it lowers the tries on a large grid


class Sketch:
    """A picture that is being changed. Only the two clues of a changed cell are made again."""

    def __init__(self, puzzle: Puzzle, job: Job) -> None:
        self.job, job.puzzle = job, puzzle
        self.cells = list("".join(puzzle.goal or ()))

    @property
    def puzzle(self) -> Puzzle:
        return self.job.puzzle

    def paint(self, cell: int, symbol: str) -> str:
        """Gives the symbol that was there."""
        old, self.cells[cell], puzzle = self.cells[cell], symbol, self.puzzle
        row, column = divmod(cell, puzzle.width)
        rows, columns = list(puzzle.rows), list(puzzle.columns)
        rows[row] = clue_of(self.cells[row * puzzle.width : (row + 1) * puzzle.width])
        columns[column] = clue_of(self.cells[column :: puzzle.width])
        # Checking every clue again would cost more than solving.
        self.job.puzzle = object.__new__(Puzzle)
        vars(self.puzzle).update(vars(puzzle), rows=tuple(rows), columns=tuple(columns))
        return old

    def reach(self, difficulty: str) -> str:
        return "".join(reached(self.job, difficulty))

    def doubt(self, difficulty: str) -> float:
        """The open cells. Until logic gets a grip, the room that blocks have to slide decides."""
        room = 0.0
        for clue in self.puzzle.clues:
            if isinstance(clue, tuple) and clue:
                longest = max(block.length or 0 for block in clue)
                room += len(clue) - longest
        return self.reach(difficulty).count(UNKNOWN) + room / 10

    def finished(self) -> Puzzle:
        return replace(self.puzzle, goal=tuple(as_rows("".join(self.cells), self.puzzle.width)))

    def changes(self, cells: list[int]) -> Iterator[tuple[int, str]]:
        """A cell may take a neighbour's symbol, which moves an edge and adds no specks."""
        width, size = self.puzzle.width, len(self.cells)
        for cell in cells:
            beside = [c for c in (cell - 1, cell + 1) if c // width == cell // width]
            near = {self.cells[c] for c in (*beside, cell - width, cell + width) if 0 <= c < size}
            yield from ((cell, symbol) for symbol in sorted(near - {self.cells[cell]}))


def mend(sketch: Sketch, difficulty: str, random: Random, tries: int) -> None:
    """Greedily, the best of some changes. Each cell changes once, or else is filled, so it ends."""
    fixed = {cell for cell, _ in sketch.job.givens()}
    while UNKNOWN in (grid := sketch.reach(difficulty)):
        open_cells = [c for c, symbol in enumerate(grid) if symbol == UNKNOWN]
        # Probing is too slow to compare by while much is open.
        cheap = "line" if difficulty == "probe" and len(open_cells) > 150 else difficulty
        options = list(sketch.changes([c for c in open_cells if c not in fixed]))
        if not options:
            ink = next(symbol for symbol in sketch.cells if symbol != BLANK)
            options = [(c, ink) for c in open_cells if sketch.cells[c] != ink]
        scored = []
        for cell, symbol in random.sample(options, min(tries, len(options))):
            sketch.job.check()
            old = sketch.paint(cell, symbol)
            scored.append((sketch.doubt(cheap), symbol == BLANK, cell, symbol))
            sketch.paint(cell, old)
        *_, cell, symbol = min(scored)
        sketch.paint(cell, symbol)
        fixed.add(cell)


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
    sketch = Sketch(puzzle, job)
    drawn = list(sketch.cells)
    # Where search is enough, probing nearly is, and it costs far less to ask.
    level = "probe" if difficulty == "search" else difficulty
    try:
        if (
            difficulty == "search"
            and solve(puzzle, timeout=min(2, job.time_left())).status == "unique"
        ):
            return puzzle
        mend(sketch, level, Random(0), max(min(_WORK // len(drawn), _MOST_TRIES), 4))
        for cell in [c for c, symbol in enumerate(drawn) if sketch.cells[c] != symbol]:
            changed = sketch.paint(cell, drawn[cell])  # a later change may have made it needless
            if UNKNOWN in sketch.reach(level):
                sketch.paint(cell, changed)
    except OutOfTime:
        raise PuzzleError(f"the picture was not mended in {timeout} seconds") from None
    return sketch.finished()
