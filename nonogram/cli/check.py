"""`nonogram check`."""

import time
from argparse import ArgumentParser, Namespace
from dataclasses import replace

from nonogram.advice.designing.checking import approved_puzzle, check
from nonogram.advice.designing.mending import fair, with_goal
from nonogram.advice.playing.next_step import conflict_hint
from nonogram.advice.review import Review
from nonogram.cli.common import EXIT_STATUS, complain, new_console, one_puzzle
from nonogram.cli.options import add_difficulty, add_input, add_output, add_timeout
from nonogram.cli.status_line import status_line
from nonogram.errors import PuzzleError
from nonogram.files.writing import save
from nonogram.puzzle import Puzzle
from nonogram.result import Result
from nonogram.views.advice import mended_view
from nonogram.views.results import differences, result_json
from thompson.terminal import reason_for

EXAMPLES = [
    "teapot.non",
    "drawing.non --fix -o fair.non",
    "drawing.non --difficulty overlap -o easy.json --json",
]


def add_options(parser: ArgumentParser) -> None:
    add_input(parser)
    add_timeout(parser)
    parser.add_argument(
        "--fix",
        action="store_true",
        help="mend it by changing a few cells, instead of showing some to the player",
    )
    add_difficulty(parser, "at most this (default: line with --fix, and otherwise any)", None)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_output(parser, "save it mended, or as .json with the given cells")


def run(options: Namespace) -> int:
    if options.json:
        return _run_for_json(options)
    puzzle = one_puzzle(options)
    console = new_console()
    if options.fix:
        drawn, mended = _drawn_and_mended(puzzle, options)
        console.print(mended_view(drawn, mended))
        _save(mended, options)
        return 0
    review = _reviewed(puzzle, options)
    console.print(review)
    if conflict := _conflict(puzzle, review):
        console.print(conflict)
    _save(approved_puzzle(review), options)
    return _exit_status(review)


def _run_for_json(options: Namespace) -> int:
    """The object is printed last, so that a failure to save is in it too."""
    started = time.perf_counter()

    def report(review: Review, **more: object) -> None:
        is_typed = options.file is None and options.rows is not None
        result = replace(
            review.result,
            file=None if is_typed else options.file or "-",
            index=1 if is_typed else options.index or 1,
            seconds=time.perf_counter() - started,
        )
        found = {"difficulty": review.difficulty, "common": review.common, "givens": review.givens}
        print(result_json(result, **found, **more), flush=True)

    puzzle = None
    more: dict[str, object] = {}
    try:
        puzzle = one_puzzle(options)
        if options.fix:
            drawn, mended = _drawn_and_mended(puzzle, options)
            review = check(mended, options.timeout)
            cells = differences(list(drawn.goal or ()), list(mended.goal or ()))
            more["changed"] = [{"row": row + 1, "column": column + 1} for row, column in cells]
            saved = _save(mended, options)
        else:
            review = _reviewed(puzzle, options)
            if conflict := _conflict(puzzle, review):
                more["conflict"] = conflict
            saved = _save(approved_puzzle(review), options)
    except (PuzzleError, OSError, MemoryError) as error:
        report(Review(Result(status="error", error=_message(error), puzzle=puzzle)), saved=None)
        raise
    report(review, saved=saved, **more)
    return 0 if options.fix else _exit_status(review)


def _drawn_and_mended(puzzle: Puzzle, options: Namespace) -> tuple[Puzzle, Puzzle]:
    with status_line(puzzle):
        drawn = with_goal(puzzle, options.timeout)
    return drawn, fair(drawn, options.difficulty or "line", options.timeout)


def _reviewed(puzzle: Puzzle, options: Namespace) -> Review:
    with status_line(puzzle):
        return check(puzzle, options.timeout, difficulty=options.difficulty)


def _conflict(puzzle: Puzzle, review: Review) -> str | None:
    with status_line(puzzle):
        return conflict_hint(puzzle).text if review.result.status == "unsolvable" else None


def _save(puzzle: Puzzle | None, options: Namespace) -> str | None:
    """Gives the path, if it is written."""
    path: str | None = options.output
    if not path:
        return None
    if puzzle is None:
        kind = f"puzzle as easy as {options.difficulty}" if options.difficulty else "unique puzzle"
        complain(f"{path} is not written, as no {kind} was found")
        return None
    save(puzzle, path)
    return path


def _exit_status(review: Review) -> int:
    if review.wanted_difficulty is None or review.result.status == "unsolvable":
        return EXIT_STATUS[review.result.status]
    return 0 if approved_puzzle(review) else EXIT_STATUS["timeout"]


def _message(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {reason_for(error)}"
    return str(error) or "there is not enough memory"
