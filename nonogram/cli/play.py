"""`nonogram play`."""

from argparse import ArgumentParser, Namespace

from nonogram.cli.common import one_puzzle
from nonogram.cli.options import add_input, add_output
from nonogram.cli.saving import write_out
from nonogram.views.playing import play_page

EXAMPLES = ["teapot.non -o teapot.html"]


def add_options(parser: ArgumentParser) -> None:
    add_input(parser)
    add_output(parser, "an .html file (default: standard output)")


def run(options: Namespace) -> int:
    write_out(play_page(one_puzzle(options)), options.output)
    return 0
