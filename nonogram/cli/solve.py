"""`nonogram solve`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing
from itertools import chain, islice
from typing import Any

from nonogram.cli.common import EXIT_STATUS, complain, new_console, progress_bar, show, typed_puzzle
from nonogram.cli.options import (
    add_input,
    add_max_solutions,
    add_output,
    add_timeout,
    at_least,
    require_folder,
)
from nonogram.cli.status_line import status_line
from nonogram.driver.batch import Task, run_task, run_tasks, tasks_of
from nonogram.driver.verdict import METHODS
from nonogram.errors import PuzzleError
from nonogram.events import Event
from nonogram.puzzle import Puzzle
from nonogram.result import Result
from nonogram.views.results import result_json, result_views
from thompson.terminal import write_whole

EXAMPLES = [
    "examples/puzzles/teapot.non",
    '--rows "2, 1 1" --columns "2, 1, 1" --trace',
    "puzzles/*.non --jobs 2 --timeout 10 --json",
    "teapot.non --blank --output teapot.svg",
]


def add_options(parser: ArgumentParser) -> None:
    add_input(parser, several=True)
    parser.add_argument(
        "--method",
        choices=METHODS,
        default="auto",
        metavar="M",
        help=f"how to solve: {', '.join(METHODS)} (default: auto)",
    )
    parser.add_argument(
        "--jobs",
        type=at_least(int, 1),
        default=1,
        metavar="N",
        help="how many processes to use (default: 1)",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object for each puzzle")
    parser.add_argument(
        "--trace", action="store_true", help="show each deduction, guess and backtrack"
    )
    parser.add_argument("--live", action="store_true", help="play the trace in place")
    parser.add_argument(
        "--delay",
        type=at_least(float, 0),
        default=0.15,
        metavar="S",
        help="with --live, the seconds for each step",
    )
    add_output(parser, "the solution as .svg or .png; the trace as .html")
    parser.add_argument("--blank", action="store_true", help="draw the puzzle without solving it")
    add_max_solutions(parser)
    add_timeout(parser)


def run(options: Namespace) -> int:
    typed = typed_puzzle(options, bool(options.files))
    sources = [typed] if typed else options.files or ["-"]
    tasks: Any = tasks_of(
        sources,
        options.format,
        options.encoding,
        options.transpose,
        options.index,
        wants_one=bool(options.output),
    )
    shows_progress = sys.stderr.isatty() and not (options.trace or options.live)
    if options.output or options.blank or shows_progress:
        tasks = list(tasks)
    if options.output:
        _check_output(options, len(tasks))
    if options.blank:
        return _draw_blank(tasks, options)
    status = 0
    with ExitStack() as stack:
        progress = stack.enter_context(progress_bar("solving", len(tasks) if shows_progress else 0))
        if options.trace or options.live or _wants_page(options):
            results: Iterator[Result] = (_traced(task, options) for task in tasks)
        else:
            results = stack.enter_context(closing(_results(tasks, options)))
        for result in results:
            with progress():
                _report(result, options.json)
            _save_picture(result, options)
            status = max(status, EXIT_STATUS[result.status])
    return status


def _results(tasks: Iterable[Task], options: Namespace) -> Generator[Result, None, None]:
    """Several puzzles go to a worker even with one job, since a solver may abort its process."""
    rest = iter(tasks)
    settings = (options.method, options.max_solutions, options.timeout)
    first = list(islice(rest, 2))
    if len(first) == 1 and options.jobs > 1 and options.method == "auto":
        from nonogram.driver.race import race

        yield race(first[0], options.jobs, options.max_solutions, options.timeout)
        return
    if len(first) == 1:
        with status_line(first[0].entry):
            result = run_task(first[0], *settings)
        yield result
        return
    from nonogram.driver.workers import new_pool, owning

    with owning(new_pool(options.jobs)) as pool:
        yield from run_tasks(chain(first, rest), *settings, pool, cancels=False)


def _wants_page(options: Namespace) -> bool:
    return (options.output or "").lower().endswith((".html", ".htm"))


def _check_output(options: Namespace, puzzles: int) -> None:
    if not (_wants_page(options) or options.output.lower().endswith((".svg", ".png"))):
        raise PuzzleError(f"{options.output}: --output takes a .svg, .png or .html file")
    if puzzles > 1:
        raise PuzzleError(f"--output takes one puzzle, and there are {puzzles}; see --index")
    require_folder(options.output)


def _draw_blank(tasks: list[Task], options: Namespace) -> int:
    from nonogram.views.pictures import draw

    for task in tasks:
        if not isinstance(task.entry, Puzzle):
            raise task.entry
        if options.output:
            draw(task.entry, options.output)
        else:
            new_console().print(task.entry)
    return 0


def _save_picture(result: Result, options: Namespace) -> None:
    if options.output and not _wants_page(options) and result.puzzle is not None:
        from nonogram.views.pictures import draw

        if grid := result.solutions[0] if result.solutions else result.partial:
            draw(result.puzzle, options.output, grid)
        else:
            complain(f"{options.output} is not written, as there is no solution to draw")


def _report(result: Result, as_json: bool) -> None:
    if result.status == "error":
        complain(result.error)
    if as_json:
        print(result_json(result), flush=True)
    elif result.status != "error":
        show(result_views(result))


def _traced(task: Task, options: Namespace) -> Result:
    from nonogram.views.page import to_html
    from nonogram.views.trace import Narrator, Trace, playing

    def run(on_event: Callable[[Event], object] | None) -> Result:
        return run_task(task, options.method, options.max_solutions, options.timeout, on_event)

    if not isinstance(task.entry, Puzzle):
        return run(None)
    if _wants_page(options):
        result = run(trace := Trace(task.entry))
        if result.status != "error":
            write_whole(options.output, to_html(trace))
        return result
    console = new_console(stderr=options.json)
    narrator = Narrator(task.entry)
    if options.live and console.is_terminal:
        with playing(task.entry, console, min(options.delay, 60)) as player:
            return run(player)
    return run(lambda event: console.print(narrator.entry(event)))
