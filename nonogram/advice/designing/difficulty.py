"""How hard a puzzle is: the weakest reasoning that solves it."""

from typing import Literal, get_args

from nonogram.errors import PuzzleError
from nonogram.methods.job import Job
from nonogram.methods.logic.board import Board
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


def reach(board: Board, difficulty: str) -> bool:
    """Whether overlap, line or probe fills a new board, whose puzzle must have a solution."""
    board.by_overlap = difficulty == "overlap"
    board.propagate()
    if difficulty == "probe" and board.first_open() >= 0:
        Prober(board).run()
    return board.first_open() < 0


def rated(job: Job) -> Difficulty:
    """For a puzzle that is unique."""
    for difficulty in DIFFICULTIES[job.puzzle.has_patterns : -1]:
        if reach(new_board(job), difficulty):
            return difficulty
    return "search"
