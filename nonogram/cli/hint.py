"""`nonogram hint`."""

import os
from argparse import ArgumentParser, Namespace

from nonogram.advice.playing.next_step import hint
from nonogram.cli.common import (
    new_console,
    one_puzzle,
)
from nonogram.cli.options import add_input, add_timeout
from nonogram.cli.status_line import status_line
from nonogram.errors import PuzzleError
from nonogram.files.decoding import decode
from nonogram.files.reading import read_bytes
from nonogram.formats.art import read_state
from nonogram.puzzle import Puzzle

EXAMPLES = ["teapot.non --state mine.txt"]


def add_options(parser: ArgumentParser) -> None:
    add_input(parser)
    add_timeout(parser)
    parser.add_argument("--state", metavar="GRID", help='a file, or rows like "##?/?.?"')


def _state(source: str, puzzle: Puzzle) -> list[str]:
    typed = source != "-" and not os.path.exists(source)
    try:
        if typed and not source.strip(puzzle.symbols + "?/,; \nXx01_-"):
            rows = source.translate(
                {ord(mark): "\n" for mark in "/,; " if mark not in puzzle.symbols}
            )
            return read_state(rows, puzzle)
        return read_state(decode(read_bytes(source)), puzzle)
    except PuzzleError as error:
        raise PuzzleError(f"--state {source:.60}: {error}") from None


def run(options: Namespace) -> int:
    puzzle = one_puzzle(options)
    console = new_console()
    state = options.state and _state(options.state, puzzle)
    with status_line(puzzle):
        found = hint(puzzle, state, options.timeout)
    console.print(found)
    return int(found.kind in ("mistake", "conflict"))
