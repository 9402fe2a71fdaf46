"""`nonogram convert`."""

from argparse import ArgumentParser, Namespace

from nonogram.cli.common import chosen_puzzles
from nonogram.cli.options import add_input, add_target
from nonogram.cli.saving import save_as
from nonogram.errors import PuzzleError
from nonogram.files.writing import target_format

EXAMPLES = ["teapot.non teapot.xml", "teapot.non --to json"]


def add_options(parser: ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument(
        "target", nargs="?", metavar="TARGET", help="the file to write (default: standard output)"
    )
    add_target(parser)


def run(options: Namespace) -> int:
    path = options.output or options.target
    if options.rows is not None and options.file and not path:
        path = options.file
        options.file = None
    if not (path or options.to):
        raise PuzzleError("give a file to write, or a format with --to")
    holds_one = "several" not in target_format(path or "-", options.to).holds
    save_as(chosen_puzzles(options, holds_one), path, options.to)
    return 0
