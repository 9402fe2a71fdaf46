"""A solver's steps in the terminal: as a log, or played live."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console, ConsoleOptions, Group, RenderableType, RenderResult
from rich.text import Text

from nonogram.clues import UNKNOWN
from nonogram.events import Event
from nonogram.methods.job import Job
from nonogram.puzzle import Puzzle
from nonogram.rules import lines_of
from nonogram.views.grid import GridView
from nonogram.views.line import Strips
from nonogram.views.results import differences
from thompson.terminal import printable

_STYLES = {
    "line": "cyan",
    "probe": "magenta",
    "guess": "yellow",
    "backtrack": "red",
    "solution": "green",
}


class Trace:
    """Records the solver's steps. Give it to `solve` as `on_event`, and then print it with rich.

    Args:
        puzzle: The puzzle that will be solved.

    Attributes:
        events: Each `Event` so far.

    Example:
        >>> puzzle = Puzzle([[1]], [[1]])
        >>> result = solve(puzzle, on_event=(trace := Trace(puzzle)))
        >>> trace.events[-1].text
        'solution 1'
    """

    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle = puzzle
        self.events: list[Event] = []

    def __call__(self, event: Event) -> None:
        if self.events:  # most rows are unchanged, and need not be stored again
            rows = zip(self.events[-1].grid, event.grid, strict=True)
            event = event._replace(grid=[old if old == new else new for old, new in rows])
        self.events.append(event)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        return map(Narrator(self.puzzle).entry, self.events)


class Narrator:
    """Turns each event into a view of what it changed."""

    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle = puzzle
        self.grid = Job(puzzle).known
        self.count = 0
        self.paints = GridView(puzzle).paints

    def _advance(self, event: Event) -> tuple[Text, list[str]]:
        before = self.grid
        self.grid = event.grid
        self.count += 1
        gained = sum(
            a.count(UNKNOWN) - b.count(UNKNOWN) for a, b in zip(before, event.grid, strict=True)
        )
        words = Text.assemble(
            (f"{self.count:>4} ", "dim"),
            (f"{event.kind:<9} ", _STYLES.get(event.kind, "bold")),
            printable(event.text),
            (f"  {gained:+} cell{'s' * (abs(gained) != 1)}" * bool(gained), "dim"),
        )
        return words, before

    def entry(self, event: Event) -> RenderableType:
        words, before = self._advance(event)
        if event.line is None:
            return words
        strip = ("", lines_of(event.grid)[event.line], lines_of(before)[event.line])
        return Group(words, Strips(self.paints, [strip], 15, self.puzzle.is_crossword))

    def frame(self, event: Event) -> RenderableType:
        words, before = self._advance(event)
        lines = [] if event.line is None else [event.line]
        return Group(
            GridView(self.puzzle, event.grid, differences(before, event.grid), lines), words
        )


@contextmanager
def playing(puzzle: Puzzle, console: Console, delay: float) -> Iterator[Callable[[Event], None]]:
    """An `on_event` function that redraws the grid in place."""
    from rich.live import Live

    narrator = Narrator(puzzle)
    with Live(console=console, auto_refresh=False, transient=True) as live:

        def show(event: Event) -> None:
            live.update(narrator.frame(event), refresh=True)
            time.sleep(delay)

        yield show
