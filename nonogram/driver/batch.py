"""Many puzzles, on any executor, with the results in order."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from nonogram.driver.verdict import check_options, solve
from nonogram.errors import PuzzleError
from nonogram.events import Event
from nonogram.files.reading import Source, entries
from nonogram.formats.parts.text import Entry
from nonogram.puzzle import Puzzle
from nonogram.result import Result

if TYPE_CHECKING:
    from concurrent.futures import Executor

_AHEAD = 512  # tasks submitted but not yet reported, so that one slow puzzle idles no worker


class Task(NamedTuple):
    entry: Entry
    file: str | None
    number: int


def tasks_of(
    sources: Iterable[Puzzle | Source], format: str | None = None, encoding: str | None = None
) -> Iterator[Task]:
    for number, source in enumerate(sources, 1):
        if isinstance(source, Puzzle):
            yield Task(source, None, number)
        else:
            found = enumerate(entries(source, format, encoding), 1)
            yield from (Task(entry, os.fspath(source), index) for index, entry in found)


def _failure(task: Task, cause: object) -> Result:
    puzzle = task.entry if isinstance(task.entry, Puzzle) else None
    message = f"{task.file}: {cause}" if puzzle and task.file else str(cause)
    return Result(status="error", error=message, puzzle=puzzle, file=task.file, index=task.number)


def run_task(
    task: Task,
    method: str,
    max_solutions: int,
    timeout: float | None,
    on_event: Callable[[Event], object] | None = None,
) -> Result:
    if isinstance(task.entry, PuzzleError):
        return _failure(task, task.entry)
    try:
        result = solve(task.entry, method, max_solutions, timeout, on_event=on_event)
    except (PuzzleError, MemoryError) as error:
        return _failure(task, str(error) or "there is not enough memory")
    return replace(result, file=task.file, index=task.number)


def run_tasks(
    tasks: Iterable[Task],
    method: str,
    max_solutions: int,
    timeout: float | None,
    executor: Executor | None,
) -> Iterator[Result]:
    if executor is None:
        yield from (run_task(task, method, max_solutions, timeout) for task in tasks)
        return
    from concurrent.futures import BrokenExecutor, Future

    pending: deque[tuple[Task, Future[Result]]] = deque()

    def oldest() -> Result:
        task, future = pending[0]
        error = future.exception()
        pending.popleft()
        return _failure(task, f"its worker failed: {error!r}") if error else future.result()

    try:
        for task in tasks:
            try:
                future = executor.submit(run_task, task, method, max_solutions, timeout)
            except BrokenExecutor as error:
                (future := Future()).set_exception(error)
            pending.append((task, future))
            while pending and (len(pending) > _AHEAD or pending[0][1].done()):
                yield oldest()
        while pending:
            yield oldest()
    finally:
        for _, future in pending:
            future.cancel()


def solve_all(
    sources: Iterable[Puzzle | Source],
    method: str = "auto",
    max_solutions: int = 2,
    timeout: float | None = None,
    *,
    executor: Executor | None = None,
) -> Iterator[Result]:
    """Solve puzzles and the puzzles in files. Results stream out in order.

    `timeout` is for each puzzle. Bad input gives a result with the status `error`, and the rest
    goes on. With no `executor` the work is done here, one puzzle at a time.
    """
    check_options(method, max_solutions, timeout)
    if isinstance(sources, (str, os.PathLike, Puzzle)):
        sources = [sources]
    return run_tasks(tasks_of(sources), method, max_solutions, timeout, executor)
