"""One run of one method on one puzzle: what all the methods share."""

import math
import time
from collections.abc import Callable
from contextvars import ContextVar

from nonogram.clues import BLACK, BLANK, UNKNOWN
from nonogram.events import Event, Kind
from nonogram.line.automata import LineAutomata
from nonogram.puzzle import Puzzle
from nonogram.rules import as_rows

# Told each job whenever that checks the time, which is far cheaper than `on_event`.
WATCHER: ContextVar[Callable[["Job"], object] | None] = ContextVar("watcher", default=None)
# Which of several cores on one puzzle this is. Each makes other choices in `auto`.
STRATEGY = ContextVar("strategy", default=0)


class OutOfTime(Exception):
    pass


class Stalled(Exception):
    """A logic-only method can conclude nothing more."""


class Job:
    def __init__(
        self,
        puzzle: Puzzle,
        timeout: float | None = None,
        on_event: Callable[[Event], object] | None = None,
    ) -> None:
        if not isinstance(puzzle, Puzzle):
            raise TypeError(
                f"expected a Puzzle, got {type(puzzle).__name__!r}; `load` reads a file"
            )
        self.puzzle = puzzle
        self.on_event = on_event
        self.started = time.perf_counter()
        self.deadline = math.inf if timeout is None else time.monotonic() + timeout
        self.automata = LineAutomata(puzzle)
        self.known = list(puzzle.givens or [UNKNOWN * puzzle.width] * puzzle.height)
        self.watcher = WATCHER.get()
        self.stage = "line logic"
        self.stats: dict[str, int] = {}
        self.reason = ""  # why there is no solution, if a method can say
        self.complete = False  # set once no solution can follow those yielded, or the next one

    def time_left(self) -> float:
        return max(self.deadline - time.monotonic(), 0)

    def check(self) -> None:
        if self.watcher is not None:
            self.watcher(self)
        if time.monotonic() > self.deadline:
            raise OutOfTime

    def count(self, what: str, amount: int = 1) -> None:
        self.stats[what] = self.stats.get(what, 0) + amount

    def tell(
        self, kind: Kind, text: str, grid: list[str] | None = None, line: int | None = None
    ) -> None:
        if kind == "stage":
            self.stage = text
        if self.on_event is not None:
            self.on_event(Event(kind, text, grid or self.known, line))

    def open_cells(self) -> int:
        return sum(row.count(UNKNOWN) for row in self.known)

    def grid(self, symbols: list[int]) -> list[str]:
        """Rows of text from each cell's symbol."""
        return as_rows("".join(map(self.puzzle.symbols.__getitem__, symbols)), self.puzzle.width)

    def symbols(self, grid: list[str]) -> list[int]:
        """Each cell's symbol, or -1 where it is unknown."""
        symbols = self.puzzle.symbols
        return [symbols.find(cell) for row in grid for cell in row]

    def givens(self) -> list[tuple[int, int]]:
        """(cell, symbol) for each cell given in advance."""
        symbols = self.symbols(list(self.puzzle.givens or ()))
        return [(cell, symbol) for cell, symbol in enumerate(symbols) if symbol >= 0]

    def cell_name(self, cell: int) -> str:
        row, column = divmod(cell, self.puzzle.width)
        return f"row {row + 1}, column {column + 1}"

    def symbol_name(self, symbol: int) -> str:
        char = self.puzzle.alphabet[symbol]
        names = {} if self.puzzle.is_crossword else {BLANK: "blank", BLACK: "black"}
        return names.get(char, f"'{char}'")
