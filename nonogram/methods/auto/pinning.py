"""Uniqueness one cell at a time: ask CaDiCaL, briefly, whether a cell can differ from a solution.

Each "no" fixes the cell, and propagation and probing carry on from there. Many short proofs about
the cells that matter most take a steadier time than one long proof about all of them.
"""

from nonogram.methods.auto.encoding import Encoding
from nonogram.methods.cadical import Cadical
from nonogram.methods.job import Job
from nonogram.methods.logic.board import Board
from nonogram.methods.logic.probing import Prober

_CONFLICTS = 100  # for one question
_PATIENCE = 60  # questions in a row without an answer
_REST = 30  # questions before a cell is asked about again
_PROBING = 1_000_000  # line solves after each answer


def pin_cells(
    job: Job, board: Board, prober: Prober, solver: Cadical, encoding: Encoding, solution: list[int]
) -> bool | None:
    """Whether there is another solution, which is then the solver's model; None if that is open.

    The solver must forbid `solution` already, and no other.
    """
    if not all(symbol in board.options(cell) for cell, symbol in enumerate(solution)):
        return None  # a search has moved past it, so a full board would be another solution
    asked: dict[int, int] = {}
    questions = 0
    while board.first_open() >= 0:
        rested = (c for c in prober.ranked_cells() if asked.get(c, -_REST) <= questions - _REST)
        for cell in list(rested)[:_PATIENCE]:
            literal = encoding.cells[cell][solution[cell]]
            asked[cell] = questions = questions + 1
            verdict = solver.run_slice(_CONFLICTS, [-literal])
            if verdict:
                return True
            if verdict is False:
                break
        else:
            return None
        solver.add([literal])
        board.assign(cell, solution[cell])
        if job.on_event is not None:
            text = f"CaDiCaL proves that {job.cell_name(cell)} is {job.symbol_name(solution[cell])}"
            job.tell("probe", text, board.rows(job.puzzle.symbols))
        board.propagate()
        prober.run(board.solves + _PROBING)
    return False
