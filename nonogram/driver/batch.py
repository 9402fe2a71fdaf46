"""Many puzzles, on any executor, with the results in order."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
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
    sources: Iterable[Puzzle | Source],
    format: str | None = None,
    encoding: str | None = None,
    transpose: bool = False,
    index: int | None = None,
    wants_one: bool = False,
) -> Iterator[Task]:
    """With an `index`, only the puzzle of that number in each file."""
    for number, source in enumerate(sources, 1):
        if isinstance(source, Puzzle):
            yield Task(source, None, number)
        else:
            found = entries(source, format, encoding, transpose, wants_one=wants_one, index=index)
            tasks = (Task(entry, os.fspath(source), place) for place, entry in enumerate(found, 1))
            yield from tasks if index is None else [_numbered(tasks, index)]


def _numbered(tasks: Iterable[Task], index: int) -> Task:
    """One of a file's tasks, of which there is at least one. The file is read no further."""
    for task in tasks:
        if task.number == index:
            return task
    if isinstance(task.entry, PuzzleError):  # it may be why the file ends early
        return task._replace(number=index)
    held = f"{task.number} puzzle{'s' * (task.number > 1)}"
    error = PuzzleError(f"{task.file} holds {held}, so there is no number {index}")
    return Task(error, task.file, index)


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
    cancels: bool = True,
) -> Iterator[Result]:
    """`cancels` is False if the caller stops the executor itself when the batch ends early."""
    if executor is None:
        yield from (run_task(task, method, max_solutions, timeout) for task in tasks)
        return
    from concurrent.futures import BrokenExecutor, CancelledError, Future

    from nonogram.driver.workers import in_worker, owning, replacement, when_finished

    pool = executor
    pending: deque[tuple[Task, Future[Result]]] = deque()

    def submit(task: Task) -> Future[Result]:
        token = os.urandom(12).hex()
        # Python 3.11's pool can break while it takes a task. Then it trips over a closed pipe, or
        # gives a future that never ends.
        with suppress(BrokenExecutor, OSError):
            future = pool.submit(in_worker, token, run_task, task, method, max_solutions, timeout)
            if not getattr(pool, "_broken", False):
                return future
        failed: Future[Result] = Future()
        failed.set_exception(BrokenExecutor())
        return failed

    def failure(future: Future[Result]) -> BaseException | None:
        try:
            return when_finished(future).exception()
        except CancelledError as error:
            return error

    def is_lost(future: Future[Result]) -> bool:
        return isinstance(failure(future), BrokenExecutor)

    def renew() -> bool:
        nonlocal pool
        if (fresh := replacement(pool)) is None:
            return False
        own.close()
        pool = own.enter_context(owning(fresh))
        return True

    def oldest() -> Result:
        task, future = pending[0]
        if is_lost(future) and renew():
            # A dead worker fails every task in the pool. Only running alone shows whose it was.
            lost = [is_lost(each) for _, each in pending]
            for _ in range(2):
                if not (is_lost(future := submit(task)) and renew()):
                    break
            for at in range(1, len(pending)):
                if lost[at]:
                    pending[at] = pending[at][0], submit(pending[at][0])
        error = failure(future)
        pending.popleft()
        if isinstance(error, CancelledError):
            return _failure(task, "its task was cancelled")
        if isinstance(error, BrokenExecutor):
            return _failure(task, "its worker failed, perhaps for lack of memory")
        return _failure(task, f"its worker failed: {error!r}") if error else future.result()

    with ExitStack() as own:
        try:
            for task in tasks:
                pending.append((task, submit(task)))
                while pending and (len(pending) > _AHEAD or pending[0][1].done()):
                    yield oldest()
            while pending:
                yield oldest()
        finally:
            # Python 3.11's pool trips over a cancelled task if its workers are stopped next.
            if pool is executor and cancels:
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
    """Solve many puzzles. Bad input gives a result with the status "error", and the rest goes on.

    `method`, `max_solutions` and `timeout` are those of `solve`, and apply to each puzzle.

    Args:
        sources: Puzzles, and paths of files, each of which may hold several.
        executor: A `concurrent.futures.Executor` to do the work. Without one it is done here, one
            puzzle at a time. A process pool that breaks is replaced, and only a puzzle that breaks
            it twice by itself is an error.

    Returns:
        An iterator of `Result` objects, in the order of the sources.

    Example:
        >>> [result.status for result in solve_all(["examples/puzzles/teapot.non", "none.non"])]
        ['unique', 'error']
    """
    check_options(method, max_solutions, timeout)
    if isinstance(sources, (str, os.PathLike, Puzzle)):
        sources = [sources]
    return run_tasks(tasks_of(sources), method, max_solutions, timeout, executor)
