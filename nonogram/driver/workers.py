"""Pools of processes: starting one, replacing one that has broken, and stopping one cleanly."""

import os
import signal
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, NoReturn, TypeVar

_T = TypeVar("_T")
_MOST_WORKERS = 61  # as many as Windows allows
_GRACE = 2.0  # seconds for a worker to stop MiniZinc and remove its files, before it is killed
_LONGEST_WAIT = 0.1  # seconds; on Windows, Ctrl-C takes effect only when a wait ends


class Terminated(SystemExit):
    """SIGTERM, as an exception, so that what is running can clean up."""


def _terminate(*_: object) -> NoReturn:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # a second one would cut the cleaning short
    raise Terminated(128 + signal.SIGTERM)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent
    signal.signal(signal.SIGTERM, _terminate)


def in_worker(_token: str, work: Callable[..., _T], *arguments: Any) -> _T:
    """The token is unique, since Dask would merge equal tasks, and cancel them together."""
    try:
        return work(*arguments)
    except Terminated:
        os._exit(128 + signal.SIGTERM)  # the pool would report it and go on to the next task


def as_finished(futures: Iterable[Future[_T]]) -> Iterator[Future[_T]]:
    """As `as_completed`, but Ctrl-C can stop it on every system."""
    waiting = list(futures)
    while waiting:
        if finished := next((each for each in waiting if each.done()), None):
            waiting.remove(finished)
            yield finished
        else:
            wait(waiting, _LONGEST_WAIT, FIRST_COMPLETED)


def when_finished(future: Future[_T]) -> Future[_T]:
    return next(as_finished([future]))


def new_pool(count: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(min(count, _MOST_WORKERS), initializer=_start_worker)


def replacement(broken: Executor) -> ProcessPoolExecutor | None:
    """A pool with the same settings, if it is a kind that we can start."""
    if not isinstance(broken, ProcessPoolExecutor):
        return None
    pool: Any = broken  # there is no public way to ask for them
    return ProcessPoolExecutor(
        pool._max_workers, pool._mp_context, pool._initializer, pool._initargs
    )


def stop(pool: ProcessPoolExecutor) -> None:
    workers = list((pool._processes or {}).values())
    for worker in workers:
        worker.terminate()
    deadline = time.monotonic() + _GRACE
    for worker in workers:
        worker.join(max(deadline - time.monotonic(), 0))
        worker.kill()


@contextmanager
def owning(pool: ProcessPoolExecutor) -> Iterator[ProcessPoolExecutor]:
    """Shuts the pool down afterwards, and at once if the work ends early."""
    try:
        yield pool
    except BaseException:
        stop(pool)
        raise
    finally:
        pool.shutdown(cancel_futures=True)
