"""How hard a puzzle is: the weakest reasoning that solves it."""

from typing import Literal, get_args

from nonogram.driver.verdict import solve
from nonogram.errors import PuzzleError
from nonogram.methods.job import Job, OutOfTime
from nonogram.methods.logic.deduce import new_board
from nonogram.methods.logic.probing import Prober

Difficulty = Literal["overlap", "line", "probe", "search"]
DIFFICULTIES: tuple[Difficulty, ...] = get_args(Difficulty)


def rank(difficulty: str) -> int:
    if difficulty not in DIFFICULTIES:
        raise PuzzleError(
            f"there is no difficulty {difficulty!r}; choose from {', '.join(DIFFICULTIES)}"
        )
    return DIFFICULTIES.index(difficulty)


def reached(job: Job, difficulty: str) -> list[str]:
    """The grid as far as that reasoning gets, for a puzzle that has a solution."""
    board = new_board(job, by_overlap=difficulty == "overlap")
    board.propagate()
    if rank(difficulty) >= rank("probe") and board.first_open() >= 0:
        Prober(board).run()
    grid = board.rows(job.puzzle.symbols)
    if difficulty == "search" and board.first_open() >= 0:
        result = solve(job.puzzle, timeout=job.time_left())
        if result.timed_out:
            raise OutOfTime
        pairs = zip(result.solutions[0], result.solutions[-1], strict=True)
        grid = ["".join(a if a == b else "?" for a, b in zip(*pair, strict=True)) for pair in pairs]
    return grid


def rated(job: Job) -> Difficulty:
    """For a puzzle that is unique."""
    for difficulty in DIFFICULTIES[job.puzzle.has_patterns : -1]:
        if "?" not in "".join(reached(job, difficulty)):
            return difficulty
    return "search"
