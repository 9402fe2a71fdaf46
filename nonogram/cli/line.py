"""`nonogram line`."""

from argparse import ArgumentParser, Namespace

import thompson
from nonogram.cli.common import new_console, typed_clue
from nonogram.cli.options import add_output
from nonogram.errors import PuzzleError
from nonogram.line.report import solve_line
from nonogram.views.line import walk_view
from nonogram.views.page import line_page
from thompson.terminal import write_whole

EXAMPLES = ['"3 2 1" "??#???????"', '"2 1" "?????" --trace']


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("clue", help='the clue, like "3 2 1" or "2r 1g", or a pattern')
    parser.add_argument(
        "cells", help="the line so far: # is black, . blank and ? unknown; or use 1, 2 and 3"
    )
    parser.add_argument("--trace", action="store_true", help="show the simulation, cell by cell")
    add_output(parser, "the trace as an .html page")


def run(options: Namespace) -> int:
    # Blocks such as 3r or ? have none of these signs, and no word of letters alone.
    is_pattern = thompson.search(r"[][(){}*+|\\^$]|^[^\d?\s#%/]", options.clue) and not (
        thompson.fullmatch(r"(?:[\s,;]*(?:\d+|\?)[^\s,;]?(?![^\s,;]))+", options.clue)
    )
    clue = options.clue if is_pattern else typed_clue(options.clue, "the clue")
    report = solve_line(clue, options.cells)
    if options.output:
        if not options.output.lower().endswith((".html", ".htm")):
            raise PuzzleError(f"{options.output}: --output takes an .html file")
        write_whole(options.output, line_page(report))
    elif options.trace:
        new_console().print(walk_view(report))
    new_console().print(report)
    return int(report.exact is None)
