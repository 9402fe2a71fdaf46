"""The logic-only methods, which are also the first stages of `auto`."""

from collections.abc import Iterator

from nonogram.clues import UNKNOWN, clue_text
from nonogram.errors import PuzzleError
from nonogram.methods.job import Job, Stalled
from nonogram.methods.logic.board import Board
from nonogram.methods.logic.probing import Prober
from nonogram.rules import lines_of


def new_board(job: Job, by_overlap: bool = False) -> Board:
    """A board with the given cells filled in and every line queued."""
    puzzle = job.puzzle
    if by_overlap and puzzle.has_patterns:
        raise PuzzleError("overlap needs blocks to slide; for pattern clues use the method line")
    solvers: list[object] = []
    for clue in puzzle.clues:
        job.check()
        solvers.append(job.automata.exact(clue))
    board = Board(puzzle.height, puzzle.width, len(puzzle.alphabet), solvers, job.check)
    board.by_overlap = by_overlap
    for cell, symbol in job.givens():
        board.assign(cell, symbol)

    def on_line(line: int) -> None:
        text = f"{puzzle.line_name(line)}, clue {clue_text(puzzle.clues[line])}"
        job.tell("line", text, board.rows(puzzle.symbols), line)

    board.on_line = on_line if job.on_event else None
    return board


def new_prober(job: Job, board: Board) -> Prober:
    def on_probe(cell: int, failures: list[tuple[int, int]]) -> None:
        reasons = [
            f"{job.symbol_name(symbol)} there leaves {job.puzzle.line_name(line)} no placement"
            for symbol, line in failures
        ]
        why = "; ".join(reasons) or "every choice there gives these cells"
        job.tell("probe", f"{job.cell_name(cell)}: {why}", board.rows(job.puzzle.symbols))

    prober = Prober(board)
    prober.on_probe = on_probe if job.on_event else None
    return prober


def propagate(job: Job, board: Board) -> bool:
    """False if the puzzle has no solution."""
    try:
        consistent = board.propagate()
    finally:
        job.known = board.rows(job.puzzle.symbols)
        job.stats["lines"] = board.solves
    if not consistent:
        name = job.puzzle.line_name(board.conflict)
        clue = job.puzzle.clues[board.conflict]
        why = "cannot fit what the other lines force"
        if set(lines_of(job.known)[board.conflict]) == {UNKNOWN}:
            why = f"matches no line of that length over the symbols {job.puzzle.alphabet!r}"
        job.reason = f"{name}, clue {clue_text(clue):.60}, {why}"
    return consistent


def probe(job: Job, board: Board, prober: Prober, limit: int = 2**62) -> bool:
    """False if the puzzle has no solution."""
    job.tell("stage", "no single line helps: probing")
    try:
        return prober.run(limit)
    finally:
        job.known = board.rows(job.puzzle.symbols)
        job.stats.update(lines=board.solves, probes=prober.count)


def by_logic(job: Job, by_overlap: bool = False, probing: bool = False) -> Iterator[list[str]]:
    board = new_board(job, by_overlap)
    if not propagate(job, board):
        return
    if probing and board.first_open() >= 0 and not probe(job, board, new_prober(job, board)):
        return
    if board.first_open() >= 0:
        raise Stalled
    job.complete = True
    yield job.known
