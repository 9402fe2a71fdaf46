"""`nonogram export`."""

from argparse import ArgumentParser, Namespace

from nonogram.cli.common import one_puzzle
from nonogram.cli.options import add_input, add_output
from nonogram.cli.saving import write_out
from nonogram.methods.models.export import export

EXAMPLES = ["teapot.non --to cnf -o teapot.cnf"]


def add_options(parser: ArgumentParser) -> None:
    add_input(parser)
    parser.add_argument(
        "--to",
        required=True,
        choices=["cnf", "lp", "mzn"],
        help="for a SAT solver, an integer programming solver, or MiniZinc",
    )
    parser.add_argument(
        "--method",
        metavar="M",
        help="whose model to write: sat-order or sat-enum for cnf, mip-flow or mip for lp",
    )
    add_output(parser)


def run(options: Namespace) -> int:
    write_out(export(one_puzzle(options), options.to, options.method), options.output)
    return 0
