"""Whether a drawing is the only solution of its puzzle."""

from collections.abc import Generator

from nonogram.driver.verdict import by_method, solve, verdict
from nonogram.methods.auto.nearby import rivals
from nonogram.methods.auto.stages import others_than
from nonogram.methods.job import Job, OutOfTime
from nonogram.methods.logic.deduce import new_board, probe, propagate
from nonogram.methods.logic.probing import Prober
from nonogram.puzzle import Puzzle
from nonogram.result import Result
from nonogram.rules import valid_goal

_PROBING = 400_000  # line solves
_FOR_LISTING = 1.0  # seconds
_FOR_RIVALS = 300_000  # line solves
_FEW_OPEN = 200  # cells; then the solver lists every solution sooner than neighbourhoods would


def verdict_near_goal(puzzle: Puzzle, most: int, timeout: float | None) -> Result:
    """As `solve`, but with a goal there is no first solution to find, and others are near it."""
    job = Job(puzzle, timeout)
    if puzzle.has_patterns:
        return verdict(job, by_method(job, "auto"), most)
    known: list[list[str]] = [goal] if (goal := valid_goal(puzzle)) else []
    if not known:  # if they are slow to list, any solution stands in
        listed = solve(puzzle, max_solutions=most, timeout=min(_FOR_LISTING, job.time_left()))
        if not listed.timed_out:
            return listed
        if not listed.solutions:
            listed = solve(puzzle, max_solutions=1, timeout=job.time_left())
            if listed.status != "solved":
                return listed
        known = [list(grid) for grid in listed.solutions]
    return verdict(job, _near(job, known), most)


def _near(job: Job, known: list[list[str]]) -> Generator[list[str], None, None]:
    """The known solutions, and others near the first. If none is near, it settles the rest."""
    goal = known[0]
    found = set(map(tuple, known))
    try:
        board = new_board(job)
        propagate(job, board)
        probe(job, board, Prober(board), board.solves + _PROBING)
    except OutOfTime:
        yield from known
        raise
    if job.open_cells() <= _FEW_OPEN:
        yield from by_method(job, "auto")
        return
    yield from known
    job.tell("stage", "looking for another solution near the goal")
    try:
        for other in rivals(job, board, goal, _FOR_RIVALS):
            if tuple(other) not in found:
                found.add(tuple(other))
                yield other
    except OutOfTime:
        if len(found) == 1:  # else the verdict is settled
            raise
    if len(found) == 1:
        far = next(others_than(job, board, goal), None)
        job.complete = far is None
        if far is not None:
            yield far
