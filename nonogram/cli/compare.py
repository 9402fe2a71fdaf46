"""`nonogram compare`."""

from argparse import ArgumentParser, Namespace

from rich import box
from rich.table import Table
from rich.text import Text

from nonogram.cli.common import new_console, one_puzzle
from nonogram.cli.options import add_input, add_max_solutions, add_timeout
from nonogram.driver.batch import Task, run_task
from nonogram.driver.verdict import METHODS
from thompson.terminal import printable

EXAMPLES = ["teapot.non --timeout 5"]


def add_options(parser: ArgumentParser) -> None:
    add_input(parser)
    add_max_solutions(parser)
    add_timeout(parser, "method", 10.0)
    parser.add_argument(
        "--method",
        action="append",
        choices=METHODS,
        metavar="M",
        help="run only this method; may be repeated",
    )


def run(options: Namespace) -> int:
    task = Task(one_puzzle(options), None, 1)
    console = new_console()
    refusals = []
    table = Table("method", "verdict", box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in ("seconds", "variables", "clauses", "nodes"):
        table.add_column(heading, justify="right")
    for method in options.method or METHODS:
        with new_console(stderr=True).status(method):
            result = run_task(task, method, options.max_solutions, options.timeout)
        if result.status == "error":
            table.add_row(method, "refused", style="dim")
            refusals.append(printable(f"{method}: {result.error}"))
            continue
        sizes = [("variables",), ("clauses", "constraints"), ("nodes", "conflicts", "guesses")]
        counts = [
            next((f"{result.stats[k]:,}" for k in keys if k in result.stats), "") for keys in sizes
        ]
        table.add_row(method, result.status, f"{result.seconds:.3f}", *counts)
    console.print(table)
    legend = "Clauses are constraints outside SAT. Nodes are conflicts in SAT."
    console.print(Text("\n".join(["", legend, *refusals]), "dim"))
    return 0
