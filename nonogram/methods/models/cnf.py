"""Two classic encodings as clauses. Neither reasons about the puzzle first."""

from collections.abc import Callable, Sequence
from itertools import combinations

from nonogram.clues import BLANK
from nonogram.errors import PuzzleError
from nonogram.methods.job import Job
from nonogram.methods.models.placements import all_placements

MAX_CELLS = 12_000_000


class Formula:
    """`cells[cell][symbol]` is a literal. With two symbols, variable n is cell n's second one."""

    def __init__(self, job: Job, sink: Callable[[list[int]], object]) -> None:
        self.job = job
        self._sink = sink
        self.variables = self.clauses = 0
        self.cells: list[list[int]] = []
        symbols = len(job.puzzle.alphabet)
        for _ in range(job.puzzle.height * job.puzzle.width):
            if symbols == 2:
                self.cells.append([-self.fresh(1)[0], self.variables])
                continue
            self.cells.append(list(self.fresh(symbols)))
            job.check()
            for one, other in combinations(self.cells[-1], 2):
                self.add([-one, -other])
        for cell, symbol in job.givens():
            self.add([self.cells[cell][symbol]])

    def fresh(self, count: int) -> range:
        self.variables += count
        return range(self.variables - count + 1, self.variables + 1)

    def add(self, clause: list[int]) -> None:
        self.clauses += 1
        self._sink(clause)

    def contradict(self) -> None:
        self.add([1])
        self.add([-1])

    def line(self, number: int) -> list[list[int]]:
        return [self.cells[cell] for cell in self.job.puzzle.line_cells(number)]


def enumerated(job: Job, sink: Callable[[list[int]], object]) -> Formula:
    """A selector for each placement: one of them holds, and each fixes the cells of its line."""
    lines = all_placements(job, "sat-enum", MAX_CELLS, "auto")
    formula = Formula(job, sink)
    for number, placements in enumerate(lines):
        cells = formula.line(number)
        selectors = formula.fresh(len(placements))
        if not placements:
            formula.contradict()
            continue
        formula.add(list(selectors))
        for selector, placement in zip(selectors, placements, strict=True):
            job.check()
            for cell, symbol in zip(cells, placement, strict=True):
                formula.add([-selector, cell[symbol]])
    return formula


def takes_order(job: Job) -> bool:
    puzzle = job.puzzle
    return len(puzzle.alphabet) == 2 and not (puzzle.has_patterns or puzzle.has_blots)


def ordered(job: Job, sink: Callable[[list[int]], object]) -> Formula:
    """Each block's start as an order-encoded integer."""
    if not takes_order(job):
        raise PuzzleError(
            "sat-order takes only plain black-and-white clues, with no colours, blots or patterns. "
            "Use the method auto"
        )
    formula = Formula(job, sink)
    blank = job.puzzle.symbols.index(BLANK)
    for number, clue in enumerate(job.puzzle.clues):
        job.check()
        assert isinstance(clue, tuple)
        filled = [-cell[blank] for cell in formula.line(number)]
        _order_line(formula, [block.length or 0 for block in clue], filled)
    return formula


def _order_line(formula: Formula, blocks: Sequence[int], filled: list[int]) -> None:
    slack = len(filled) - sum(blocks) - len(blocks) + 1
    if slack < 0:
        formula.contradict()
        return
    earliest = [sum(blocks[:i]) + i for i in range(len(blocks))]
    variables = [formula.fresh(slack) for _ in blocks]

    def starts_by(block: int, at: int) -> int | bool:
        """The literal for "this block starts at or before that cell"; a constant out of range."""
        shift = at - earliest[block]
        return variables[block][shift] if 0 <= shift < slack else shift >= 0

    def implies(condition: int | bool, unless: int | bool, *consequence: int) -> None:
        if condition is not False and unless is not True:
            formula.add(
                [-condition] * (condition is not True) + [unless] * bool(unless) + [*consequence]
            )

    for block, length in enumerate(blocks):
        for at in range(earliest[block], earliest[block] + slack):
            implies(starts_by(block, at), starts_by(block, at + 1))
            if block:
                implies(starts_by(block, at), starts_by(block - 1, at - blocks[block - 1] - 1))
        for at, cell in enumerate(filled):
            implies(starts_by(block, at), starts_by(block, at - length), cell)
    for gap in range(len(blocks) + 1):
        for at, cell in enumerate(filled):
            past_previous = starts_by(gap - 1, at - blocks[gap - 1]) if gap else True
            implies(past_previous, starts_by(gap, at) if gap < len(blocks) else False, -cell)
