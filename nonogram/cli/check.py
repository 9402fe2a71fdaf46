"""`nonogram check`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from nonogram.advice.designing.checking import check
from nonogram.advice.designing.mending import fair, with_goal
from nonogram.advice.playing.next_step import conflict_hint
from nonogram.cli.common import EXIT_STATUS, complain, new_console, one_puzzle
from nonogram.cli.options import add_difficulty, add_input, add_output, add_timeout
from nonogram.cli.status_line import status_line
from nonogram.files.writing import save
from nonogram.views.advice import mended_view

EXAMPLES = ["teapot.non", "drawing.non --fix -o fair.non"]


def add_options(parser: ArgumentParser) -> None:
    add_input(parser)
    add_timeout(parser)
    parser.add_argument(
        "--fix",
        action="store_true",
        help="mend it by changing a few cells, instead of showing some to the player",
    )
    add_difficulty(parser, "at most this, with --fix")
    add_output(parser, "save it mended, or as .json with the given cells")


def run(options: Namespace) -> int:
    puzzle = one_puzzle(options)
    console = new_console()
    if options.fix:
        with status_line(puzzle):
            drawn = with_goal(puzzle, options.timeout)
        mended = fair(drawn, options.difficulty, options.timeout)
        console.print(mended_view(drawn, mended))
        if options.output:
            save(mended, options.output)
        return 0
    with status_line(puzzle):
        review = check(puzzle, options.timeout)
    console.print(review)
    if review.result.status == "unsolvable":
        with status_line(puzzle):
            cause = conflict_hint(puzzle)
        console.print(cause.text)
    if options.output and review.givens is not None:
        save(replace(puzzle, givens=tuple(review.givens)), options.output)
    elif options.output and review.result.status == "unique":
        save(puzzle, options.output)
    elif options.output:
        complain(f"{options.output} is not written, as no unique puzzle was found")
    return EXIT_STATUS[review.result.status]
