"""`thompson trace`."""

from argparse import ArgumentParser, Namespace

from thompson.cli.consoles import new_console
from thompson.cli.showing import add_output, show
from thompson.trace import Trace
from thompson.trace.against import AgainstBacktracking

EXAMPLES = [
    "'(a|b)*c' abc",
    "'(a|ab)*c' abac -o steps.html",
    "--against-backtracking '(a+)+b' aaaaaaaaaaaaaaaaaaaaaaaa",
    "--mode fullmatch --policy leftmost 'a*a*' aa -o trace.svg",
]


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("pattern", help="a regular expression")
    add_output(parser)
    parser.add_argument("text", help="the text to run it on")
    parser.add_argument(
        "--mode",
        choices=["search", "match", "fullmatch"],
        default="search",
        help="the call to show (default: search)",
    )
    parser.add_argument(
        "--policy",
        choices=["priority", "leftmost"],
        default="priority",
        help="which path is kept when two meet (default: priority, as in re)",
    )
    shown = parser.add_mutually_exclusive_group()
    shown.add_argument("--live", action="store_true", help="play the match in place")
    shown.add_argument(
        "--against-backtracking", action="store_true", help="count the steps beside a backtracker's"
    )
    parser.add_argument(
        "--delay",
        type=float,
        default=0.8,
        metavar="S",
        help="with --live, the seconds for each character",
    )


def run(options: Namespace) -> int:
    if not 0 <= options.delay <= 60:
        raise ValueError(f"--delay takes from 0 to 60 seconds, not {options.delay}")
    if options.against_backtracking:
        show(AgainstBacktracking(options.pattern, options.text, options.mode), options)
        return 0
    trace = Trace(options.pattern, options.text, options.mode, options.policy)
    if options.live and not options.output and (console := new_console()).is_terminal:
        trace.play(console, options.delay)
    else:
        show(trace, options)
    return 0
