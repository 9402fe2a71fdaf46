"""`nonogram line`."""

from argparse import ArgumentParser, Namespace

from nonogram.cli.common import new_console, typed_clue
from nonogram.line.report import solve_line

EXAMPLES = ['"3 2 1" "??#???????"']


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("clue", help='like "3 2 1"')
    parser.add_argument("cells", help="# black, . blank, ? unknown; or 1, 2, 3")


def run(options: Namespace) -> int:
    report = solve_line(typed_clue(options.clue, "the clue"), options.cells)
    new_console().print(report)
    return int(report.exact is None)
