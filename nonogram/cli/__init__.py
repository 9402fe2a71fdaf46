"""The `nonogram` command. Each subcommand is the module of its name."""

import signal
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from nonogram.errors import PuzzleError
from thompson.terminal import parse_command, run_command

__all__ = ["main"]

_ABOUT = "Solve, check, draw and convert nonograms and regex grids."
_COMMANDS = {
    "solve": "solve puzzles, and say whether each is unique",
    "line": "show what follows in one line",
    "hint": "give the easiest next step, or show a mistake",
    "check": "say whether a puzzle is unique, and how hard it is",
    "scan": "show the clues that are read from a screenshot or a photo",
    "make": "turn a picture into a puzzle",
    "generate": "draw fair puzzles at random",
    "play": "write a page on which to play a puzzle",
    "print": "write a PDF of puzzles, with the answers at the back",
    "convert": "write puzzles in another format",
    "export": "write a model for another solver",
    "compare": "run the methods side by side",
}


@contextmanager
def _sigterm_as_ctrl_c() -> Iterator[list[int]]:
    """Gives a list that holds the signal if it has come."""
    received: list[int] = []

    def interrupt(number: int, _: object) -> None:
        if not received:  # a second one would cut the cleaning short
            received.append(number)
            raise KeyboardInterrupt

    try:
        before = signal.signal(signal.SIGTERM, interrupt)
    except ValueError:  # only the main thread gets signals
        before = None
    try:
        yield received
    finally:
        if before is not None:
            signal.signal(signal.SIGTERM, before)


def main(arguments: Sequence[str] | None = None) -> int:
    def run() -> int:
        warnings.filterwarnings("ignore", "Possible ", FutureWarning)  # crosswords love [[]
        options = parse_command("nonogram", _ABOUT, _COMMANDS, arguments)
        return int(options.run(options))

    with _sigterm_as_ctrl_c() as received:
        status = run_command("nonogram", run, PuzzleError)
    return 128 + received[0] if received else status
