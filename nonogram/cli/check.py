"""`nonogram check`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from nonogram.advice.hints import conflict_hint
from nonogram.advice.review import check
from nonogram.cli.alive import showing_life
from nonogram.cli.common import EXIT_STATUS, complain, new_console, one_puzzle
from nonogram.cli.options import add_input, add_output, add_timeout
from nonogram.files.writing import save

EXAMPLES = ["teapot.non"]


def add_options(parser: ArgumentParser) -> None:
    add_input(parser)
    add_timeout(parser)
    add_output(parser, "save as .json with the given cells")


def run(options: Namespace) -> int:
    puzzle, console = one_puzzle(options), new_console()
    with showing_life(puzzle):
        review = check(puzzle, options.timeout)
    console.print(review)
    if review.result.status == "unsolvable":
        with showing_life(puzzle):
            cause = conflict_hint(puzzle)
        console.print(cause.text)
    if options.output and review.givens is not None:
        save(replace(puzzle, givens=tuple(review.givens)), options.output)
    elif options.output and review.result.status == "unique":
        save(puzzle, options.output)
    elif options.output:
        complain(f"{options.output} is not written, as no unique puzzle was found")
    return EXIT_STATUS[review.result.status]
