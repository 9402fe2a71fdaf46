"""Cells to give in advance, so that only one solution is left, or so that it is easier to find."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import islice
from random import Random

from nonogram.advice.designing.difficulty import DIFFICULTIES, Difficulty, rank
from nonogram.clues import BLANK, UNKNOWN
from nonogram.methods.auto.nearby import another_first, rivals
from nonogram.methods.job import Job, OutOfTime
from nonogram.methods.logic.deduce import new_board
from nonogram.methods.logic.probing import Prober
from nonogram.puzzle import Grid

_TRIES = 40  # cells compared for each one given
_RIVALS = 8  # other solutions compared for each one given
_SHORT_SEARCH = 60_000  # line solves for one question
_MOST_WORK = 1_000_000  # line solves for adding cells
_PATTERN_COST = 10  # a line with a pattern takes this many times as long
_CELLS_FOR_COST = 3000  # and any line once more for each so many cells of the grid


def grid_of(job: Job, symbols: dict[int, int]) -> Grid:
    puzzle = job.puzzle
    rows = (puzzle.line_cells(row) for row in range(puzzle.height))
    texts = (
        "".join(puzzle.symbols[symbols[c]] if c in symbols else UNKNOWN for c in row)
        for row in rows
    )
    return Grid(texts, puzzle)


def few_givens(job: Job, goal: list[str], solutions: Iterable[list[str]]) -> Grid:
    """Enough for a short search to find only the goal. The `solutions` are some that are known."""
    givens = _Givens(job, goal, "search")
    givens.add_enough(list(solutions))
    givens.drop_needless()
    return givens.grid()


def givens_for(
    difficulty: Difficulty, job: Job, goal: list[str], solutions: list[list[str]]
) -> Grid:
    """Enough for that reasoning to find the goal. It may need only those that the puzzle has.

    What is enough for weaker reasoning is enough, and sometimes fewer, so each kind has a try.
    """
    kinds = DIFFICULTIES[job.puzzle.has_patterns : rank(difficulty) + 1]
    tries: list[_Givens] = []

    def best() -> _Givens:
        return min(tries, key=lambda givens: len(givens.cells))

    try:
        for kind in kinds:
            if tries:
                tries.append(thinned := _Givens(job, goal, kind, best().cells))
                thinned.drop_needless()
                if not thinned.cells:
                    break
            fresh = _Givens(job, goal, kind)
            fresh.add_enough(solutions)
            tries.append(fresh)
            fresh.drop_needless()
    except OutOfTime:
        if not tries:
            raise
    return best().grid()


class _Givens:
    def __init__(
        self, job: Job, goal: list[str], difficulty: Difficulty, cells: Iterable[int] = ()
    ) -> None:
        self.difficulty = difficulty
        self.job = job
        self.goal = goal
        self.target = job.symbols(goal)
        self.cells = list(cells)
        self.board = new_board(job, by_overlap=difficulty == "overlap")
        self.prober = Prober(self.board)
        self.board.propagate()
        cost = _PATTERN_COST if job.puzzle.has_patterns else 1 + len(self.target) // _CELLS_FOR_COST
        self.short_search = _SHORT_SEARCH // cost
        self.most_work = _MOST_WORK // cost
        self.root = self.board.trail_size

    def grid(self) -> Grid:
        added = {cell: self.target[cell] for cell in self.cells}
        return grid_of(self.job, dict(self.job.givens()) | added)

    def give(self, cells: list[int]) -> None:
        for cell in cells:
            self.board.assign(cell, self.target[cell])
        self.board.propagate()

    def gain(self, cell: int) -> tuple[int, bool]:
        """How far line logic would get; a filled cell is the nicer gift."""
        mark = self.board.trail_size
        self.give([cell])
        reached = self.board.trail_size
        self.board.undo(mark)
        return reached, self.job.puzzle.symbols[self.target[cell]] != BLANK

    def add_best(self, cells: Iterable[int]) -> int:
        self.cells.append(max(cells, key=self.gain))
        self.give(self.cells[-1:])
        return self.cells[-1]

    def add_enough(self, solutions: list[list[str]]) -> None:
        self.rule_out(solutions)
        self.add_until_solved()

    def rule_out(self, solutions: list[list[str]]) -> None:
        """Give the cells in which most other solutions differ, while such solutions turn up."""
        limit = self.board.solves + self.most_work
        while solutions:
            symbols = (self.job.symbols(grid) for grid in solutions if grid != self.goal)
            others = [{i for i, s in enumerate(each) if s != self.target[i]} for each in symbols]
            while others:
                votes = Counter(cell for cells in others for cell in sorted(cells))
                most = max(votes.values())
                cell = self.add_best(islice((c for c in votes if votes[c] == most), _TRIES))
                others = [cells for cells in others if cell not in cells]
            effort = min(self.short_search, limit - self.board.solves)
            solutions = list(islice(rivals(self.job, self.board, self.goal, effort), _RIVALS))

    def add_until_solved(self) -> None:
        """Line logic does the rest, once probing has used up its work."""

        def open_cells() -> Iterator[int]:
            if self.difficulty == "probe" and self.board.solves < limit:
                self.prober.run(limit)
            while waiting:
                if len(self.board.options(cell := waiting.popleft())) > 1:
                    yield cell

        limit = self.board.solves + self.most_work
        waiting = deque(Random(0).sample(range(len(self.target)), len(self.target)))
        while tried := list(islice(open_cells(), _TRIES)):
            self.add_best(tried)
            waiting += tried

    def drop_needless(self) -> None:
        """The last ones first, since they may only have made it easier."""
        board = self.board
        end = board.solves + 2 * self.most_work
        for cell in self.cells[::-1]:
            if board.solves > end:
                return
            board.undo(self.root)
            self.give([other for other in self.cells if other != cell])
            if self.are_enough():
                self.cells.remove(cell)

    def are_enough(self) -> bool:
        """Whether the reasoning solves the board soon."""
        limit = self.board.solves + self.short_search
        if self.difficulty == "search":
            return another_first(self.job, self.prober, self.board, self.target, limit) == self.goal
        if self.difficulty == "probe":
            self.prober.run(limit)
        return self.board.first_open() < 0
