"""`solve`: run a method, check what it finds, and give the verdict."""

import sys
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from importlib import import_module
from itertools import islice
from typing import Any

from nonogram.errors import PuzzleError
from nonogram.events import Event
from nonogram.methods.job import Job, OutOfTime, Stalled
from nonogram.puzzle import Grid, Puzzle, check_confirmed
from nonogram.result import Result, Status
from nonogram.rules import as_answer, is_solution, overlong_line, unequal_totals

# A method is a generator function of a job. Each is imported when first used.
_METHODS: dict[str, tuple[str, str, dict[str, Any]]] = {
    "auto": ("auto.stages", "auto", {}),
    "overlap": ("logic.deduce", "by_logic", {"by_overlap": True}),
    "line": ("logic.deduce", "by_logic", {}),
    "probe": ("logic.deduce", "by_logic", {"probing": True}),
    "astar-gac": ("astar", "astar_gac", {}),
    "sat-enum": ("sat", "sat_enum", {}),
    "sat-order": ("sat", "sat_order", {}),
    "mip": ("mip", "mip", {}),
    "mip-flow": ("mip", "mip_flow", {}),
    "minizinc": ("minizinc", "minizinc", {}),
}
METHODS = tuple(_METHODS)
_TRIAL_SOLVES = 300_000  # enough for nearly any published puzzle, in a fraction of a second


def check_options(method: str, max_solutions: int, timeout: float | None) -> None:
    if method not in _METHODS:
        raise PuzzleError(f"there is no method {method!r}; choose from {', '.join(METHODS)}")
    if max_solutions < 0:
        raise PuzzleError(f"max_solutions must be 0 (all) or more, not {max_solutions}")
    if timeout is not None and not timeout >= 0:
        raise PuzzleError(f"the timeout must be a number of seconds, not {timeout}")


def by_method(job: Job, method: str, **settings: Any) -> Generator[list[str], None, None]:
    job.reason = overlong_line(job.puzzle) or unequal_totals(job.puzzle) or ""
    if not job.reason:
        module, name, options = _METHODS[method]
        function = getattr(import_module(f"nonogram.methods.{module}"), name)
        yield from function(job, **options, **settings)
    job.complete = True


def _checked(job: Job, grids: Generator[list[str], None, None]) -> Generator[Grid, None, None]:
    with closing(grids):
        for number, grid in enumerate(grids, 1):
            if not is_solution(job.puzzle, grid):
                raise AssertionError(f"a method gave a grid that breaks a clue: {grid}")
            job.tell("solution", f"solution {number}", grid)
            yield Grid(as_answer(job.puzzle, grid), job.puzzle)


def verdict(job: Job, grids: Generator[list[str], None, None], most: int) -> Result:
    """Check up to `most` of the grids, or all for 0. Their source sets `job.complete`."""
    found: list[Grid] = []
    status: Status = "unsolvable"
    try:
        with closing(_checked(job, grids)) as checked:
            found.extend(islice(checked, min(most, sys.maxsize) or None))
    except Stalled:
        status = "stalled"
    except OutOfTime:
        status = "timeout"
    timed_out = status == "timeout"
    if found:
        status = "multiple" if len(found) > 1 else "unique" if job.complete else "solved"
    if status == "unsolvable":
        check_confirmed(job.puzzle)
    return Result(
        status=status,
        solutions=found,
        partial=Grid(job.known, job.puzzle) if status in ("stalled", "timeout") else None,
        reason=(job.reason or "no grid fits all the clues") if status == "unsolvable" else "",
        complete=job.complete,
        timed_out=timed_out,
        seconds=time.perf_counter() - job.started,
        stats=job.stats,
        puzzle=job.puzzle,
    )


def solve(
    puzzle: Puzzle,
    method: str = "auto",
    max_solutions: int = 2,
    timeout: float | None = None,
    *,
    on_event: Callable[[Event], object] | None = None,
) -> Result:
    """Solve a puzzle, and find out whether its solution is the only one.

    Args:
        puzzle: A `Puzzle`. `load` reads one from a file.
        method: One of `METHODS`. "auto" is the strongest.
        max_solutions: Stop after this many. 2 is enough to settle uniqueness, and 0 means all.
        timeout: Give up after this many seconds, with the status "timeout".
        on_event: A function to call with an `Event` for each step, such as a `Trace`.

    Returns:
        A `Result`. Each solution in it has been checked against the clues.

    Raises:
        PuzzleError: An argument is out of range, or the method cannot take this puzzle.

    Example:
        >>> result = solve(Puzzle(rows=[[2], [1, 1]], columns=[[2], [1], [1]]))
        >>> result.status, result.solutions
        ('unique', [['##.', '#.#']])
    """
    check_options(method, max_solutions, timeout)
    job = Job(puzzle, timeout, on_event)
    return verdict(job, by_method(job, method), max_solutions)


def trial(puzzle: Puzzle, most: int = 2, line_solves: int = _TRIAL_SOLVES) -> Result:
    """As `solve`, but it has stalled after so many line solves, whatever the clock says."""
    job = Job(puzzle)
    return verdict(job, by_method(job, "auto", line_solves=line_solves), most)


def solutions(puzzle: Puzzle, method: str = "auto") -> Iterator[Grid]:
    """Yield every solution, and look for each only when it is asked for.

    Args:
        puzzle: A `Puzzle`.
        method: One of `METHODS`.

    Raises:
        PuzzleError: The method cannot take this puzzle, or gets stuck on it.

    Example:
        >>> sorted(solutions(Puzzle([[1], [1]], [[1], [1]])))
        [['#.', '.#'], ['.#', '#.']]
    """
    check_options(method, 0, None)
    job = Job(puzzle)
    try:
        yield from _checked(job, by_method(job, method))
    except Stalled:
        raise PuzzleError(f"the method {method} stalled, so it cannot list the solutions") from None
