"""A picture that is being changed, and how far reasoning gets on its puzzle."""

from collections.abc import Iterator
from dataclasses import replace

from nonogram.advice.difficulty import reach
from nonogram.clues import BLANK, clue_of, shortest_line
from nonogram.methods.job import Job
from nonogram.methods.logic.board import Board
from nonogram.puzzle import Puzzle
from nonogram.rules import as_rows, lines_of

_GRIP = 40  # cells that logic must decide, to be worth one that is all but decided by overlap
_RING = (-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1)
_NEW_BOARD = 0.15  # line solves for each cell


class Sketch:
    """The puzzle must have a goal. Only the two lines of a changed cell are looked at again."""

    def __init__(self, puzzle: Puzzle, timeout: float | None = None) -> None:
        self.puzzle, self.job = puzzle, Job(puzzle, timeout)
        self.cells, self.givens = list("".join(puzzle.goal or ())), dict(self.job.givens())
        self.work = 0.0  # in line solves of black and white
        self._seen: dict[str, tuple[object, float]] = {}
        lines = [self._line(line) for line in lines_of(list(puzzle.goal or ()))]
        self._solvers, self._grips = [line[0] for line in lines], [line[1] for line in lines]

    def _line(self, cells: str) -> tuple[object, float]:
        """Its solver, and its grip: blocks that are long for the room that they have to slide."""
        if cells not in self._seen:
            clue = clue_of(cells)
            room, lengths = len(cells) - shortest_line(clue), (b.length or 0 for b in clue)
            grip = sum(length**3 / (length + room) ** 2 for length in lengths)
            self._seen[cells] = self.job.automata.exact(clue), grip
        return self._seen[cells]

    def paint(self, cell: int, symbol: str) -> str:
        """Gives the symbol that was there."""
        old, self.cells[cell], width = self.cells[cell], symbol, self.puzzle.width
        row, column = divmod(cell, width)
        for line, cells in (
            (row, self.cells[row * width : (row + 1) * width]),
            (self.puzzle.height + column, self.cells[column::width]),
        ):
            self._solvers[line], self._grips[line] = self._line("".join(cells))
        return old

    def board(self, difficulty: str) -> Board:
        """As that reasoning leaves it."""
        puzzle = self.puzzle
        self.job.check()
        board = Board(
            puzzle.height, puzzle.width, len(puzzle.alphabet), self._solvers, self.job.check
        )
        for cell, symbol in self.givens.items():
            board.assign(cell, symbol)
        reach(board, difficulty)
        self.work += (board.solves + _NEW_BOARD * len(self.cells)) * len(puzzle.alphabet) / 2
        return board

    def is_solved(self, difficulty: str) -> bool:
        return self.board(difficulty).first_open() < 0

    def progress(self, difficulty: str) -> float:
        """The symbols ruled out. Until logic gets going, it is the lines' grip that differs."""
        ruled_out = self.board(difficulty).removed / max(len(self.puzzle.alphabet) - 1, 1)
        return ruled_out + _GRIP * sum(self._grips)

    def changes(self, cells: list[int]) -> Iterator[tuple[int, str]]:
        """A cell may take a neighbour's symbol, which moves an edge and cuts no line."""
        width, size = self.puzzle.width, len(self.cells)
        for cell in cells:
            left, right = cell - (cell % width > 0), cell + ((cell + 1) % width > 0)
            near = {
                self.cells[c] for c in (left, right, cell - width, cell + width) if 0 <= c < size
            }
            for symbol in sorted(near - {self.cells[cell]}):
                if symbol != BLANK or not self.joins(cell):
                    yield cell, symbol

    def joins(self, cell: int) -> bool:
        """Whether rubbing it out would part its filled neighbours, and so cut a line."""
        width, height = self.puzzle.width, self.puzzle.height
        row, column = divmod(cell, width)
        ring = [
            0 <= row + down < height
            and 0 <= column + across < width
            and self.cells[cell + down * width + across] != BLANK
            for down, across in _RING
        ]
        # Two sides touch across the corner between them.
        ring[1::2] = [ring[i] or (ring[i - 1] and ring[(i + 1) % 8]) for i in range(1, 8, 2)]
        return sum(ring[i] > ring[i - 1] for i in range(8)) > 1

    def finished(self) -> Puzzle:
        goal = as_rows("".join(self.cells), self.puzzle.width)
        clues, height = tuple(map(clue_of, lines_of(goal))), self.puzzle.height
        return replace(self.puzzle, rows=clues[:height], columns=clues[height:], goal=tuple(goal))
