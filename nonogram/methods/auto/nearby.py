"""Other solutions near a known one: free a few lines or a window, and solve that again."""

from collections.abc import Iterator
from random import Random

from nonogram.methods.auto.search import Guesses
from nonogram.methods.job import Job
from nonogram.methods.logic.board import Board
from nonogram.methods.logic.probing import Prober

_SOLVES = 20_000  # line solves for one neighbourhood: a few milliseconds
_WIDEST = 19  # lines; a wider one is seldom solved in time


def _neighbourhoods(height: int, width: int) -> Iterator[tuple[set[int], set[int]]]:
    """Rows and columns whose crossings are free, ever wider."""
    random = Random(0)
    for side in range(6, min(max(height, width, 7), _WIDEST), 3):
        for top in range(0, max(height - side // 2, 1), side // 2):
            for left in range(0, max(width - side // 2, 1), side // 2):
                yield set(range(top, top + side)), set(range(left, left + side))
        for _ in range(8):  # two bands each way, for a change in places that are far apart
            rows, columns = (
                {
                    at + i
                    for at in (random.randrange(size), random.randrange(size))
                    for i in range(-side // 3, side // 3)
                }
                for size in (height, width)
            )
            yield rows, columns


def rivals(job: Job, board: Board, solution: list[str]) -> Iterator[list[str] | None]:
    """For each try, another solution or None. Finding none proves nothing."""
    puzzle, symbols, root = job.puzzle, job.symbols(solution), board.trail_size
    open_cells = [cell for cell in range(len(symbols)) if len(board.options(cell)) > 1]
    for rows, columns in _neighbourhoods(puzzle.height, puzzle.width):
        job.check()
        for cell in open_cells:
            if cell // puzzle.width not in rows or cell % puzzle.width not in columns:
                board.assign(cell, symbols[cell])
        board.propagate()
        other = _other(job, board, symbols)
        board.undo(root)
        yield other


def _other(job: Job, board: Board, symbols: list[int]) -> list[str] | None:
    """Depth first, the known symbol last, so that the first full board is a new one."""
    limit, prober, guesses = board.solves + _SOLVES, Prober(board), Guesses(board)
    consistent = prober.run(limit)
    while board.solves < limit and (consistent or guesses):
        if not consistent:
            guesses.refute_last()
        elif board.first_open() < 0:
            grid = board.rows(job.puzzle.symbols)
            return grid if job.symbols(grid) != symbols else None
        else:
            cell = prober.best_cell()
            guesses.make(cell, min(board.options(cell), key=symbols[cell].__eq__))
        consistent = board.propagate() and prober.run(limit)
    return None
