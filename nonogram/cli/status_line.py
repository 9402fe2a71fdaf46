"""A line on the terminal that shows how far a long solve has got."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from nonogram.cli.common import new_console
from nonogram.clues import UNKNOWN
from nonogram.methods.job import WATCHER, Job
from nonogram.puzzle import Puzzle

_QUIET = 0.5  # seconds before the line appears
_PACE = 0.2  # seconds between its changes


class _Status:
    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle = puzzle
        self.started = time.monotonic()
        self.shown = 0
        self.due = self.started + _QUIET
        self.job: Job | None = None

    def __call__(self, job: Job) -> None:
        if job.puzzle is self.puzzle:  # the others try out what may not be true
            self.job = job
        if (now := time.monotonic()) >= self.due:
            self.due = now + _PACE
            self.write(f"{self.share()}, {now - self.started:.1f} s: {job.stage}")

    def share(self) -> str:
        cells = "".join(self.job.known if self.job else UNKNOWN)
        return f"{100 * (len(cells) - cells.count(UNKNOWN)) // len(cells)}% of the cells known"

    def write(self, text: str) -> None:
        text = text[: (os.get_terminal_size(2).columns or 80) - 1]
        padded = text.ljust(self.shown)
        self.shown = len(text)
        print(f"\r{padded}\r", end="", file=sys.stderr, flush=True)


def _has_screen() -> bool:
    """On Windows, NUL claims to be a terminal too."""
    try:
        os.get_terminal_size(2)
    except OSError:
        return False
    return True


@contextmanager
def status_line(puzzle: object) -> Iterator[None]:
    """Once the line has appeared, Ctrl-C prints what is known."""
    if not (isinstance(puzzle, Puzzle) and sys.stderr.isatty() and _has_screen()):
        yield
        return
    token = WATCHER.set(status := _Status(puzzle))
    try:
        yield
    except KeyboardInterrupt:
        if status.shown and status.job:
            from nonogram.views.grid import GridView

            status.write("")
            console = new_console(stderr=True)
            console.print(GridView(puzzle, status.job.known))
            console.print(f"interrupted: {status.share()}")
        raise
    finally:
        WATCHER.reset(token)
        if status.shown:
            status.write("")
