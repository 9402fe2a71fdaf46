"""`nonogram hint`."""

import os
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from nonogram.advice.playing.next_step import hint
from nonogram.cli.common import (
    new_console,
    one_puzzle,
)
from nonogram.cli.options import add_input, add_output, add_timeout
from nonogram.cli.scan import scan_of
from nonogram.cli.status_line import status_line
from nonogram.errors import PuzzleError
from nonogram.files.decoding import decode
from nonogram.files.pictures import confirmed
from nonogram.files.reading import read_bytes
from nonogram.formats.art import read_state
from nonogram.puzzle import Puzzle
from thompson.terminal import write_whole

if TYPE_CHECKING:
    from nonogram.scan.reading import Scan

EXAMPLES = ["teapot.non --state mine.txt", "shot.png -o step.png"]


def add_options(parser: ArgumentParser) -> None:
    add_input(parser)
    add_timeout(parser)
    parser.add_argument(
        "--state", metavar="GRID", help='your grid so far: a file, or rows like "##?/?.?"'
    )
    add_output(parser, "a .png of your screenshot, with the step drawn on it")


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


def _scan_to_draw_on(options: Namespace) -> "Scan":
    if not options.file or options.transpose:
        raise PuzzleError("--output draws on a screenshot or a photo, and not with --transpose")
    return confirmed(scan_of(options.file, options.index, options.output))


def run(options: Namespace) -> int:
    scan = _scan_to_draw_on(options) if options.output else None
    puzzle = scan.puzzle if scan else one_puzzle(options)
    console = new_console()
    state = options.state and _state(options.state, puzzle)
    with status_line(puzzle):
        found = hint(puzzle, state, options.timeout)
    console.print(found)
    if scan:
        from nonogram.scan.overlay import hint_picture

        marks = {(row, column): found.grid[row][column] for row, column in found.cells}
        write_whole(options.output, hint_picture(scan, marks, found.lines, found.kind == "mistake"))
    return int(found.kind in ("mistake", "conflict"))
