"""`thompson trace`."""

from argparse import ArgumentParser, Namespace

from thompson.cli.showing import add_output, show
from thompson.trace import Trace

EXAMPLES = ["'(a|b)*c' abc", "--mode fullmatch --policy leftmost 'a*a*' aa -o trace.svg"]


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("pattern")
    add_output(parser)
    parser.add_argument("text")
    parser.add_argument("--mode", choices=["search", "match", "fullmatch"], default="search")
    parser.add_argument(
        "--policy",
        choices=["priority", "leftmost"],
        default="priority",
        help="which path survives a merge (default: priority, as in re)",
    )


def run(options: Namespace) -> int:
    show(Trace(options.pattern, options.text, options.mode, options.policy), options)
    return 0
