"""The `nonogram` command. Each subcommand is the module of its name."""

from collections.abc import Sequence

from nonogram.errors import PuzzleError
from thompson.terminal import parse_command, run_command

__all__ = ["main"]

_ABOUT = "Solve, check, draw and convert nonograms and regex grids."
_COMMANDS = {
    "solve": "solve puzzles, and say whether each is unique",
    "line": "show what follows in one line",
    "hint": "give the easiest next step, or show a mistake",
    "check": "say whether a puzzle is unique, and how hard it is",
    "make": "turn a picture into a puzzle",
    "convert": "write puzzles in another format",
    "export": "write a model for another solver",
    "compare": "run the methods side by side",
}


def main(arguments: Sequence[str] | None = None) -> int:
    def run() -> int:
        options = parse_command("nonogram", _ABOUT, _COMMANDS, arguments)
        return int(options.run(options))

    return run_command("nonogram", run, PuzzleError)
