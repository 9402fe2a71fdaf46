"""One puzzle on several cores: each has a strategy of its own, and the first verdict wins."""

from concurrent.futures import BrokenExecutor
from contextlib import suppress

from nonogram.driver.batch import Task, run_task
from nonogram.driver.workers import as_finished, in_worker, new_pool, owning, stop
from nonogram.methods.job import STRATEGY
from nonogram.result import Result


def _with_strategy(strategy: int, task: Task, most: int, timeout: float | None) -> Result:
    STRATEGY.set(strategy)
    return run_task(task, "auto", most, timeout)


def race(task: Task, jobs: int, most: int, timeout: float | None) -> Result:
    unsettled = []
    with owning(new_pool(jobs)) as pool:
        runs = [
            pool.submit(in_worker, "", _with_strategy, n, task, most, timeout) for n in range(jobs)
        ]
        with suppress(BrokenExecutor):
            for run in as_finished(runs):
                if not (result := run.result()).timed_out and result.status != "error":
                    stop(pool)
                    return result
                unsettled.append(result)
    cause = "its workers failed, perhaps for lack of memory"
    failed = Result(status="error", error=cause, file=task.file, index=task.number)
    return max(unsettled, key=lambda result: len(result.solutions), default=failed)
