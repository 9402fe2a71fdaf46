"""A picture that is being changed, and how far reasoning gets on its puzzle."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import cast

from nonogram.advice.designing.difficulty import reach
from nonogram.clues import BLANK, clue_of, shortest_line
from nonogram.line.chain import Chain
from nonogram.methods.auto.nearby import another_first
from nonogram.methods.job import Job
from nonogram.methods.logic.board import Board
from nonogram.methods.logic.probing import Prober
from nonogram.puzzle import Puzzle
from nonogram.rules import lines_of

_GRIP = 40  # cells that logic must decide, to be worth one that is all but decided by overlap
_RING = (-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1)
_NEW_BOARD = 0.15  # line solves for each cell
_SHORT_SEARCH = 300_000  # line solves
_TRY = 100  # line solves, for the bookkeeping of one change


class Sketch:
    """The puzzle must have a goal. Only the two lines of a changed cell are looked at again."""

    def __init__(self, puzzle: Puzzle, timeout: float | None = None) -> None:
        self.puzzle = puzzle
        self.job = Job(puzzle, timeout)
        self.cells = list("".join(puzzle.goal or ()))
        self.givens = dict(self.job.givens())
        self.work = 0.0  # in line solves of black and white
        self._seen: dict[str, tuple[Chain, float]] = {}
        self._changes: dict[int, list[tuple[int, str]]] = {}
        self._lines = lines_of(list(puzzle.goal or ()))
        self._chains = [self._facts(line)[0] for line in self._lines]

    def _facts(self, cells: str) -> tuple[Chain, float]:
        """A line's chain, and its grip: blocks that are long for their room to slide."""
        if cells not in self._seen:
            clue = clue_of(cells)
            room = len(cells) - shortest_line(clue)
            lengths = (b.length or 0 for b in clue)
            grip = sum(length**3 / (length + room) ** 2 for length in lengths)
            self._seen[cells] = cast(Chain, self.job.automata.exact(clue)), grip
        return self._seen[cells]

    def _crossing(self, cell: int, symbol: str) -> list[tuple[int, str]]:
        """The cell's row and column, as they would be with that symbol."""
        row, column = divmod(cell, self.puzzle.width)
        across, down = self._lines[row], self._lines[self.puzzle.height + column]
        return [
            (row, across[:column] + symbol + across[column + 1 :]),
            (self.puzzle.height + column, down[:row] + symbol + down[row + 1 :]),
        ]

    def paint(self, cell: int, symbol: str) -> str:
        """Gives the symbol that was there."""
        old = self.cells[cell]
        self.cells[cell] = symbol
        for line, cells in self._crossing(cell, symbol):
            self._lines[line] = cells
            self._chains[line] = self._facts(cells)[0]
        for down, across in (0, 0), *_RING:
            self._changes.pop(cell + down * self.puzzle.width + across, None)
        return old

    def board(self, difficulty: str) -> Board:
        """As that reasoning leaves it."""
        puzzle = self.puzzle
        self.job.check()
        board = Board(
            puzzle.height, puzzle.width, len(puzzle.alphabet), self._chains, self.job.check
        )
        for cell, symbol in self.givens.items():
            board.assign(cell, symbol)
        reach(board, difficulty)
        self.work += (board.solves + _NEW_BOARD * len(self.cells)) * len(puzzle.alphabet) / 2
        return board

    def is_solved(self, difficulty: str) -> bool:
        return self.board(difficulty).first_open() < 0

    def needs_search(self, board: Board) -> bool:
        """Whether a probed board is open, and a short search, which spoils it, finds no rival."""
        if board.first_open() < 0:
            return False
        before = board.solves
        grid = self._lines[: self.puzzle.height]
        symbols = self.job.symbols(grid)
        found = another_first(self.job, Prober(board), board, symbols, before + _SHORT_SEARCH)
        self.work += board.solves - before
        return found == grid

    def gain(self, board: Board, difficulty: str, cell: int, symbol: str) -> float:
        """About how many more cells a change would let that reasoning decide on a stalled board.

        It takes on trust what the board knows, though some of that came from the old clues.
        """
        mark = board.trail_size
        solves = board.solves
        grip = 0.0
        lines = self._crossing(cell, symbol)
        for line, cells in lines:
            chain, new_grip = self._facts(cells)
            board.set_chain(line, chain)
            grip += new_grip - self._seen[self._lines[line]][1]
        reach(board, difficulty)
        ruled_out = (board.trail_size - mark) / max(len(self.puzzle.alphabet) - 1, 1)
        for line, _ in lines:
            board.set_chain(line, self._chains[line])
        board.undo(mark)
        self.work += board.solves - solves + _TRY
        return ruled_out + _GRIP * grip  # until logic gets going, only the grip differs

    def changes(self, cells: Iterable[int]) -> Iterator[tuple[int, str]]:
        for cell in cells:
            if cell not in self._changes:
                self._changes[cell] = [(cell, symbol) for symbol in self._other_symbols(cell)]
            yield from self._changes[cell]

    def _other_symbols(self, cell: int) -> list[str]:
        """A cell may take a neighbour's symbol, which moves an edge and cuts no line."""
        width = self.puzzle.width
        size = len(self.cells)
        left, right = cell - (cell % width > 0), cell + ((cell + 1) % width > 0)
        near = {self.cells[c] for c in (left, right, cell - width, cell + width) if 0 <= c < size}
        return [s for s in sorted(near - {self.cells[cell]}) if s != BLANK or not self.joins(cell)]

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
        clues = tuple(map(clue_of, self._lines))
        height = self.puzzle.height
        goal = tuple(self._lines[:height])
        return replace(self.puzzle, rows=clues[:height], columns=clues[height:], goal=goal)
