"""Stage 4: CaDiCaL on what is still open, with and without hints by turns.

Phase hints from the beliefs can turn hours into seconds, and can also mislead. CaDiCaL cannot drop
a hint, so a second solver without any takes its turns once the first has had a head start.
"""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack

from nonogram.job import Job
from nonogram.line.chain import Chain
from nonogram.solver.beliefs import Beliefs
from nonogram.solver.board import Board
from nonogram.solver.cadical import Cadical
from nonogram.solver.encoding import TRUE, Encoding

_ROUNDS = 40
_HEAD_START = 10_000  # conflicts


def encode(job: Job, board: Board, solver: Cadical) -> Encoding:
    puzzle = job.puzzle
    masks = [mask for row in range(puzzle.height) for mask in board.masks(row)]
    encoding = Encoding(len(puzzle.alphabet), masks, solver.add, job.check)
    for line, clue in enumerate(puzzle.clues):
        job.check()
        cells = [encoding.cells[cell] for cell in puzzle.line_cells(line)]
        if all(TRUE in cell for cell in cells):
            continue
        if isinstance(chain := job.automata.exact(clue), Chain):
            encoding.chain(line, cells, chain.links())
        else:
            encoding.automaton(cells, job.automata.positions(clue))
    job.stats.update(variables=encoding.variables, clauses=encoding.clauses)
    return encoding


def _phases(encoding: Encoding, beliefs: Beliefs) -> list[int]:
    phases = {cell[beliefs.likeliest(number)] for number, cell in enumerate(encoding.cells)}
    phases |= {-x for cell in encoding.cells for x in cell if x not in phases}
    for line, links in encoding.orders.items():
        for literals, end in zip(links, beliefs.link_ends(line), strict=True):
            first_uses = {literal: d for d, literal in reversed(list(enumerate(literals)))}
            phases |= {x if d >= end else -x for x, d in first_uses.items()}
    return sorted(phases - {TRUE, -TRUE})


def by_sat(job: Job, board: Board, found: Iterable[list[str]]) -> Iterator[list[str]]:
    """Every solution but those `found`."""
    known = [job.symbols(grid) for grid in found]
    with ExitStack() as stack:
        solvers: list[Cadical] = []

        def start(hinted: bool) -> Encoding:
            solvers.append(solver := stack.enter_context(Cadical(job)))
            encoding = encode(job, board, solver)
            for symbols in known:
                solver.forbid(encoding.cells, symbols)
            if hinted:
                beliefs = Beliefs(board)
                if known:
                    beliefs.adopt(known[0])
                beliefs.exchange(_ROUNDS)
                solver.solver.set_phases(_phases(encoding, beliefs))
            hints = "with" if hinted else "without"
            job.tell("stage", f"CaDiCaL on {encoding.clauses:,} clauses, {hints} hints")
            return encoding

        encoding = start(hinted=True)
        while True:
            if len(solvers) == 1 and solvers[0].conflicts >= _HEAD_START:
                start(hinted=False)
            solver = min(solvers, key=lambda each: each.conflicts)
            verdict = solver.run_slice()
            if verdict is False:
                return
            if verdict:
                known.append(solver.symbols(encoding.cells))
                yield job.grid(known[-1])
                for each in solvers:
                    each.forbid(encoding.cells, known[-1])
