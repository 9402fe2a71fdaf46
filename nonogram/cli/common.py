"""What the commands share: where the puzzle comes from, and how things are shown."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from nonogram.clues import Block
from nonogram.driver.batch import tasks_of
from nonogram.errors import LineError, PuzzleError
from nonogram.files.reading import all_puzzles
from nonogram.formats.parts.text import Line
from nonogram.puzzle import Puzzle, transposed
from nonogram.views.spans import Screen, SpanView
from thompson.terminal import printable

EXIT_STATUS = {
    "unique": 0,
    "multiple": 0,
    "solved": 0,
    "unsolvable": 1,
    "error": 2,
    "stalled": 3,
    "timeout": 3,
}


def typed_clue(text: str, place: str) -> list[Block]:
    try:
        return Line(1, text).clue(None)
    except LineError as error:
        raise PuzzleError(f"{place}: {error.cause}") from None


def _typed_lists(rows: str, columns: str) -> Puzzle:
    from nonogram.formats.lists import from_lists
    from nonogram.formats.parts.patterns import from_patterns

    if puzzle := from_patterns(rows, columns):
        return puzzle
    second = rows.count("\n") + 2  # the line on which the columns are said to start
    try:
        puzzle, notes = from_lists([Line(1, rows), Line(second, columns)])
    except LineError as error:
        option = "--rows" if error.number < second else "--columns"
        raise PuzzleError(f"{option}: {error.cause}") from None
    for note in notes:
        complain(f"note: {note}")
    return puzzle


def typed_puzzle(options: Namespace, has_files: bool) -> Puzzle | None:
    """The puzzle of --rows and --columns; None if it is to be read instead."""
    if options.rows is None and options.columns is None:
        if not has_files and sys.stdin.isatty():
            raise PuzzleError("give a file, or --rows and --columns")
        return None
    if options.rows is None or options.columns is None or has_files:
        raise PuzzleError("--rows and --columns go together, and instead of a file")
    puzzle = _typed_lists(options.rows, options.columns)
    return transposed(puzzle) if options.transpose else puzzle


def chosen_puzzles(options: Namespace, wants_one: bool = False) -> list[Puzzle]:
    if typed := typed_puzzle(options, options.file is not None):
        return [typed]
    path = options.file or "-"
    tasks = tasks_of(
        [path], options.format, options.encoding, options.transpose, options.index, wants_one
    )
    return all_puzzles(task.entry for task in tasks)


def one_puzzle(options: Namespace) -> Puzzle:
    puzzles = chosen_puzzles(options, wants_one=True)
    if len(puzzles) > 1:
        raise PuzzleError(
            f"{options.file or '-'} holds {len(puzzles)} puzzles; choose one with --index"
        )
    return puzzles[0]


def new_console(stderr: bool = False) -> Any:
    from rich.console import Console

    class Plain(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError  # rich would exit with 1, which means "unsolvable"

    # rich takes redirected output for a sign of an old Windows, and then steers the wrong stream.
    return Plain(stderr=stderr, markup=False, highlight=False, emoji=False, legacy_windows=False)


def show(views: Iterable[SpanView]) -> None:
    """Print views. Into a pipe they are plain text, for which rich need not be loaded."""
    if sys.stdout.isatty() or os.environ.get("FORCE_COLOR") or os.environ.get("TTY_COMPATIBLE"):
        new_console().print(*views)
        return
    columns = os.environ.get("COLUMNS", "")
    width = max(int(columns), 10) if columns.isdecimal() else 80
    screen = Screen(width, ascii=not (sys.stdout.encoding or "utf").lower().startswith("utf"))
    print("".join(view.plain(screen) for view in views), end="", flush=True)


def complain(message: str) -> None:
    print(f"nonogram: {printable(message)}", file=sys.stderr)


@contextmanager
def progress_bar(doing: str, total: int) -> Iterator[Any]:
    """Gives a context in which to print one result, with the bar out of the way."""
    if total < 2:
        yield ExitStack
        return
    from rich.progress import MofNCompleteColumn, Progress

    bar = Progress(
        *Progress.get_default_columns(),
        MofNCompleteColumn(),
        console=new_console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    counter = bar.add_task(doing, total=total)

    @contextmanager
    def aside() -> Iterator[None]:
        bar.stop()
        yield
        bar.advance(counter)
        bar.start()

    with bar:
        yield aside
