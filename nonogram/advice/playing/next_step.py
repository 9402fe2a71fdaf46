"""The easiest next step for a player."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from nonogram.advice.hints import Hint, Kind
from nonogram.advice.playing.conflict import conflicting_lines, likely_slips
from nonogram.advice.playing.overlap_steps import listed, overlap_step, places
from nonogram.clues import UNKNOWN, Clue, clue_text, shortest_line
from nonogram.driver.verdict import solve
from nonogram.errors import PuzzleError
from nonogram.methods.job import Job, OutOfTime
from nonogram.methods.logic.deduce import new_board
from nonogram.methods.logic.probing import Prober
from nonogram.puzzle import Grid, Puzzle
from nonogram.rules import (
    as_known,
    as_rows,
    as_shown,
    is_plausible,
    lines_of,
    unequal_totals,
    valid_goal,
)

_NEAREST_OF = 50  # solutions that a wrong grid is compared with
_PATIENCE = 3.0  # seconds for checking a player's marks
_GLANCE = 0.2  # likewise, if the puzzle has a goal to compare them with
_FEWEST_SOLVES = 1000  # of lines, in looking for a conflict; they take a fraction of a millisecond


def hint(puzzle: Puzzle, state: Sequence[str] | None = None, timeout: float | None = None) -> Hint:
    """Give a player the easiest next step, or show their mistake.

    Args:
        puzzle: A `Puzzle`.
        state: The player's grid, with `?` for open cells. By default, the puzzle's `saved` grid.
        timeout: The most seconds to spend.

    Returns:
        A `Hint`.

    Raises:
        PuzzleError: The grid does not suit the puzzle, or the time ran out.

    Example:
        >>> hint(Puzzle([[2], [1, 1]], [[2], [1], [1]]), ["??.", "#??"]).kind
        'overlap'
    """
    job = Job(puzzle, timeout)
    played = puzzle.checked_grid(state or puzzle.saved or job.known, "player's")
    if state or puzzle.saved:
        played = tuple(as_shown(puzzle, played))
    cells = [
        g if p == UNKNOWN else p for p, g in zip("".join(played), "".join(job.known), strict=True)
    ]
    try:
        return _Adviser(job, cells).advise()
    except OutOfTime:
        raise PuzzleError(f"no hint was found in {timeout} seconds") from None


def conflict_hint(puzzle: Puzzle) -> Hint:
    """For a puzzle that is known to have no solution."""
    job = Job(puzzle)
    return _Adviser(job, list("".join(job.known))).conflict()


class _Adviser:
    def __init__(self, job: Job, cells: list[str]) -> None:
        self.job = job
        self.puzzle = job.puzzle
        self.cells = cells
        self.rows = self.grid({})
        self.patience = _PATIENCE if job.deadline == math.inf else job.time_left() / 2

    def grid(self, changes: dict[int, str]) -> Grid:
        cells = list(self.cells)
        for cell, symbol in changes.items():
            cells[cell] = symbol
        return Grid(as_rows("".join(cells), self.puzzle.width), self.puzzle)

    def hint(self, kind: Kind, text: str, changes: dict[int, str], *lines: int) -> Hint:
        cells = tuple(divmod(cell, self.puzzle.width) for cell in changes)
        return Hint(kind, text, self.grid(changes), cells, lines)

    def solved(self, puzzle: Puzzle, most: int, patience: float) -> list[Grid] | None:
        """Solutions; None if the patience runs out first."""
        result = solve(puzzle, max_solutions=most, timeout=min(patience, self.job.time_left()))
        if result.status == "timeout":
            self.job.check()
            return None
        return [Grid(as_known(puzzle, grid), puzzle) for grid in result.solutions]

    def advise(self) -> Hint:
        started = self.puzzle
        doubt = ""
        completions: list[Grid] | None = None
        if self.rows == self.job.known and UNKNOWN in self.cells:
            if self.plainly_fails():
                return self.conflict()
        else:
            started = replace(self.puzzle, givens=tuple(self.rows))
            if (completions := self.completions(started)) == []:
                return self.mistake()
            if completions is None:
                doubt = f". Your marks could not be checked in {self.patience:.2g} seconds"
        if UNKNOWN not in self.cells:
            return self.hint("solved", "the grid fits every clue: it is solved", {})
        step = self.by_overlap() or self.by_line() or self.by_contradiction(started)
        if step is not None:
            return replace(step, text=step.text + doubt)
        if not (completions := completions or self.completions(started, math.inf)):
            return self.mistake()
        cell = self.cells.index(UNKNOWN)
        symbol = "".join(completions[0])[cell]
        text = (
            f"no short argument settles a cell; there is a solution with {self.job.cell_name(cell)}"
        )
        return self.hint("guess", f"{text} {self.name(symbol)}", {cell: symbol})

    def plainly_fails(self) -> bool:
        """Whether the clues conflict, as far as line logic and a little probing show."""
        if not is_plausible(self.puzzle):
            return True
        board = new_board(self.job)
        if not board.propagate():
            return True
        is_costly = self.puzzle.has_patterns and len(self.cells) > 25
        return not (is_costly or Prober(board).run(max(3 * board.solves, _FEWEST_SOLVES)))

    def goals(self) -> list[Grid]:
        puzzle = self.puzzle
        goal = valid_goal(self.puzzle)
        return [Grid(as_known(puzzle, goal), puzzle)] if goal else []

    def wrong_cells(self, solution: Sequence[str]) -> list[int]:
        pairs = enumerate(zip(self.cells, "".join(solution), strict=True))
        return [cell for cell, (played, right) in pairs if played not in (UNKNOWN, right)]

    def completions(self, started: Puzzle, patience: float | None = None) -> list[Grid] | None:
        """A solution that keeps the player's marks, if there is one. None if that is not known."""
        pairs = zip("".join(self.job.known), self.cells, strict=True)
        if not all(given in (UNKNOWN, cell) for given, cell in pairs):
            return []
        fitting = [goal for goal in self.goals() if not self.wrong_cells(goal)]
        return fitting or self.solved(started, 1, patience or self.patience)

    def name(self, symbol: str) -> str:
        return self.job.symbol_name(self.puzzle.symbols.index(symbol))

    def heading(self, line: int) -> str:
        return f"{self.puzzle.line_name(line)}, clue {clue_text(self.puzzle.clues[line])}"

    def in_line(self, kind: Kind, line: int, words: str, changes: dict[int, str]) -> Hint:
        cells = self.puzzle.line_cells(line)
        placed = {cells[at]: symbol for at, symbol in changes.items()}
        return self.hint(kind, f"{self.heading(line)}: {words}", placed, line)

    def open_lines(self) -> Iterator[tuple[int, Clue, str]]:
        """An empty line shows nothing if each of its blocks can slide by its own length."""
        lines = zip(self.puzzle.clues, lines_of(self.rows), strict=True)
        for line, (clue, cells) in enumerate(lines):
            if isinstance(clue, tuple) and clue and not cells.strip(UNKNOWN):
                if len(cells) - shortest_line(clue) >= max(block.length or 1 for block in clue):
                    continue
            if UNKNOWN in cells:
                self.job.check()
                yield line, clue, cells

    def by_overlap(self) -> Hint | None:
        steps = []
        for line, clue, cells in self.open_lines():
            if isinstance(clue, tuple):
                if step := overlap_step(clue, cells, self.job.automata.placements(clue, cells)):
                    steps.append((step[0], -len(step[2]), line, *step[1:]))
        if not steps:
            return None
        _, _, line, words, changes = min(steps)
        return self.in_line("overlap", line, words, changes)

    def by_line(self) -> Hint | None:
        alphabet = self.puzzle.symbols
        best = None
        for line, clue, cells in self.open_lines():
            masks = [
                2 ** len(alphabet) - 1 if c == UNKNOWN else 1 << alphabet.index(c) for c in cells
            ]
            options = enumerate(self.job.automata.sweep(clue)(masks) or ())
            changes = {
                at: alphabet[mask.bit_length() - 1]
                for at, mask in options
                if cells[at] == UNKNOWN and mask.bit_count() == 1
            }
            if changes and (best is None or len(changes) > len(best[1])):
                best = line, changes
        if best is None:
            return None
        line, changes = best
        parts = [
            f"{places(at for at in changes if changes[at] == symbol)} {self.name(symbol)}"
            for symbol in dict.fromkeys(changes.values())
        ]
        return self.in_line("line", line, f"every way to fit it leaves {'; '.join(parts)}", changes)

    def by_contradiction(self, started: Puzzle) -> Hint | None:
        """The cell whose wrong choices fail after the fewest line solves."""
        job = Job(started, self.job.time_left())
        board = new_board(job)
        if not board.propagate():
            return None
        mark = board.trail_size
        best = None
        for cell in (cell for cell, symbol in enumerate(self.cells) if symbol == UNKNOWN):
            job.check()
            before = board.solves
            failures = []
            left = []
            for symbol in board.options(cell):
                solves = board.solves
                board.assign(cell, symbol)
                if board.propagate():
                    left.append(symbol)
                    before += board.solves - solves
                else:
                    failures.append((symbol, board.conflict))
                board.undo(mark)
            if len(left) == 1 and (best is None or board.solves - before < best[0]):
                best = board.solves - before, cell, left[0], failures
        if best is None:
            return None
        _, cell, symbol, failures = best
        reasons = [
            f"if it were {job.symbol_name(wrong)}, "
            f"what follows would leave no way to fit {self.heading(line)}"
            for wrong, line in failures
        ]
        why = "; ".join(reasons) or "its row and its column, taken together, allow nothing else"
        text = f"{job.cell_name(cell)} is {job.symbol_name(symbol)}: {why}"
        lines = [line for _, line in failures]
        return self.hint("contradiction", text, {cell: self.puzzle.symbols[symbol]}, *lines)

    def mistake(self) -> Hint:
        goals = self.goals()  # with one at hand, a nearer solution is worth only a glance
        solutions = self.solved(self.puzzle, _NEAREST_OF, _GLANCE if goals else self.patience)
        if solutions == []:
            return self.conflict()
        if not (solutions or goals):
            text = "your marks fit no solution, but which of them is wrong was not found in time"
            return self.hint("mistake", text, {})
        wrong = min(map(self.wrong_cells, goals + (solutions or [])), key=len)
        names = "; ".join(map(self.job.cell_name, wrong[:6])) + "; …" * (len(wrong) > 6)
        count = "1 cell is" if len(wrong) == 1 else f"{len(wrong)} cells are"
        return self.hint("mistake", f"{count} wrong: {names}", {c: self.cells[c] for c in wrong})

    def conflict(self) -> Hint:
        lines = conflicting_lines(self.puzzle)
        names = listed([self.puzzle.line_name(line) for line in lines])
        verdict = "cannot be satisfied" if len(lines) == 1 else "cannot all be satisfied"
        text = f"the puzzle has no solution: {names} {verdict}"
        if len(lines) == len(self.puzzle.clues) > 4:
            reason = unequal_totals(self.puzzle) or "only all its clues together conflict"
            text = f"the puzzle has no solution: {reason}"
        slips = [
            f"{self.puzzle.line_name(line)} were {clue_text(clue)} "
            f"instead of {clue_text(self.puzzle.clues[line])}"
            for line, clue in likely_slips(self.puzzle, lines)[:3]
        ]
        if slips:
            text += f". It would have one if {', or if '.join(slips)}"
        return self.hint("conflict", text, {}, *lines)
