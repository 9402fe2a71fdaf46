"""The `nonogram` command."""

from collections.abc import Sequence
from importlib import import_module

from nonogram.cli.arguments import parse_arguments
from nonogram.errors import PuzzleError
from thompson.terminal import run_command

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    def run() -> int:
        options = parse_arguments(arguments)
        # Only the chosen command's module is imported, which keeps the start quick.
        module = import_module(f"nonogram.cli.{options.module}")
        return int(getattr(module, f"run_{options.command}")(options))

    return run_command("nonogram", run, PuzzleError)
