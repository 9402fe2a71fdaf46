"""Other solutions near a known one: free where some rows and columns cross, and solve that again.

Such a rival tends to differ in a few cells that lie far apart, so a neighbourhood is a few bands
each way. It widens for as long as it is soon solved.
"""

from collections.abc import Iterator
from random import Random

from nonogram.methods.auto.search import ProbingSearch
from nonogram.methods.job import Job
from nonogram.methods.logic.board import Board
from nonogram.methods.logic.probing import Prober

_SOLVES = 20_000  # line solves for one neighbourhood: a few milliseconds
_MOST_BANDS = 3
_FIRST_FREE = 100  # open cells
_WIDER = 1.1
_NARROWER = 0.85
_FEWEST_TRIES = 4
_CELLS_FOR_A_SOLVE = 4  # that many are fixed in the time of one line solve


def _bands(random: Random, size: int, share: float) -> set[int]:
    count = random.randint(1, _MOST_BANDS) if share < 1 else 1
    starts = [random.randrange(size) for _ in range(count)]
    return {(start + i) % size for start in starts for i in range(int(size * share / count) + 1)}


def rivals(job: Job, board: Board, solution: list[str], effort: int) -> Iterator[list[str]]:
    """Those that turn up in `effort` line solves, with repeats. Finding none proves nothing."""
    puzzle = job.puzzle
    symbols = job.symbols(solution)
    root = board.trail_size
    random = Random(board.solves)
    prober = Prober(board)
    share = min(_FIRST_FREE / max(job.open_cells(), 1), 1) ** 0.5  # of the rows, and of the columns
    solves = min(_SOLVES, effort // _FEWEST_TRIES)
    while effort > 0:
        job.count("tries")
        before = board.solves
        limit = board.solves + solves
        rows, columns = (_bands(random, size, share) for size in (puzzle.height, puzzle.width))
        board.assign_outside(symbols, rows, columns)
        other = board.propagate() and another_first(job, prober, board, symbols, limit)
        board.undo(root)
        if other and other != solution:
            yield other
        elif share >= 1 and board.solves < limit:  # that was the whole board
            return
        share = min(share * (_WIDER if board.solves < limit else _NARROWER), 1)
        effort -= board.solves - before + len(symbols) // _CELLS_FOR_A_SOLVE + 1


def another_first(
    job: Job, prober: Prober, board: Board, symbols: list[int], limit: int
) -> list[str] | None:
    """The known solution only if it is the only one; None once `board.solves` passes `limit`."""

    def another_symbol(cell: int) -> int:
        return min(board.options(cell), key=symbols[cell].__eq__)

    job.check()
    search = ProbingSearch(job, board, prober, another_symbol, limit)
    search.is_told = False
    return next(search.solutions(), None) if prober.run(limit) else None
