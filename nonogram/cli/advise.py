"""`nonogram line`, `hint` and `check`."""

import os
from argparse import Namespace
from dataclasses import replace

from nonogram.advice.hints import hint
from nonogram.advice.review import check
from nonogram.cli.common import EXIT_STATUS, complain, new_console, one_puzzle, typed_clue
from nonogram.errors import PuzzleError
from nonogram.formats.art import read_state
from nonogram.formats.reading import read_bytes
from nonogram.formats.text import decode
from nonogram.formats.writing import save
from nonogram.line.report import solve_line
from nonogram.puzzle import Puzzle


def run_line(options: Namespace) -> int:
    report = solve_line(typed_clue(options.clue, "the clue"), options.cells)
    new_console().print(report)
    return int(report.exact is None)


def _state(source: str, puzzle: Puzzle) -> list[str]:
    typed = source != "-" and not os.path.exists(source)
    try:
        if typed and not source.strip(puzzle.alphabet + "?/,; \nXx01_-"):
            rows = source.translate(
                {ord(mark): "\n" for mark in "/,; " if mark not in puzzle.alphabet}
            )
            return read_state(rows, puzzle)
        return read_state(decode(read_bytes(source)), puzzle)
    except PuzzleError as error:
        raise PuzzleError(f"--state {source:.60}: {error}") from None


def run_hint(options: Namespace) -> int:
    puzzle, console = one_puzzle(options), new_console()
    found = hint(puzzle, options.state and _state(options.state, puzzle), options.timeout)
    console.print(found)
    return int(found.kind in ("mistake", "conflict"))


def run_check(options: Namespace) -> int:
    puzzle, console = one_puzzle(options), new_console()
    review = check(puzzle, options.timeout)
    console.print(review)
    if review.result.status == "unsolvable":
        console.print(hint(puzzle).text)
    if options.output and review.givens is not None:
        save(replace(puzzle, givens=tuple(review.givens)), options.output)
    elif options.output and review.result.status == "unique":
        save(puzzle, options.output)
    elif options.output:
        complain(f"{options.output} is not written, as no unique puzzle was found")
    return EXIT_STATUS[review.result.status]
