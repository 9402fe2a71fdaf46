"""CaDiCaL on what is still open, with and without hints by turns.

Phase hints from the beliefs can turn hours into seconds, and can also mislead. CaDiCaL cannot drop
a hint, so a second solver without any takes its turns once the first has had a head start. A proof
that a solution is the only one gains nothing from hints, so there that solver leads.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack

from nonogram.clues import UNKNOWN
from nonogram.line.chain import Chain
from nonogram.methods.auto.encoding import TRUE, Encoding
from nonogram.methods.auto.pinning import pin_cells
from nonogram.methods.auto.sweeps import Beliefs
from nonogram.methods.cadical import Cadical
from nonogram.methods.job import Job
from nonogram.methods.logic.board import Board
from nonogram.methods.logic.probing import Prober
from nonogram.rules import lines_of

_ROUNDS = 40  # exchanges of beliefs before they become phases: enough to settle
_HEAD_START = 20_000  # conflicts for the hinted solver alone, which settle most puzzles
_FIRST_SLICE = 1000  # conflicts
_LONGEST_SLICE = 5000  # conflicts
_SHARE = 2  # conflicts of the leading solver for each one of the other
# With fixed phases, a small formula does best on long runs between restarts and a large one on
# short runs, as a proof does. Otherwise CaDiCaL keeps its defaults.
_SMALL = 30_000  # estimated clauses
_LONG_RUNS = {"inprocessing": 0, "chrono": 0, "stabilizeonly": 1, "walk": 0, "rephase": 0}
_SHORT_RUNS = {"inprocessing": 0, "chrono": 0, "stabilize": 0}


def estimated_clauses(job: Job) -> int:
    """About two for each place that each link can take."""
    total = 0
    for clue, line in zip(job.puzzle.clues, lines_of(job.known), strict=True):
        if isinstance(chain := job.automata.exact(clue), Chain):
            total += 2 * len(chain.links()) * min(len(line) - chain.shortest, line.count(UNKNOWN))
    return total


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
            for automaton in job.automata.positions(clue):
                encoding.automaton(cells, automaton)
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


def by_sat(
    job: Job,
    board: Board,
    prober: Prober,
    found: Iterable[list[str]],
    between: Callable[[], list[str] | None] = lambda: None,
) -> Iterator[list[str]]:
    """Every solution but those `found`. After each slice, `between` may supply a new one."""
    known = [job.symbols(grid) for grid in found]
    with ExitStack() as stack:
        encodings: dict[Cadical, Encoding] = {}

        def start(hinted: bool) -> Cadical:
            options = _SHORT_RUNS if hinted or known else {}
            if hinted and estimated_clauses(job) < _SMALL:
                options = _LONG_RUNS
            solver = stack.enter_context(Cadical(job, options))
            encoding = encodings[solver] = encode(job, board, solver)
            for symbols in known:
                solver.forbid(encoding.cells, symbols)
            if hinted:
                beliefs = Beliefs(board)
                beliefs.exchange(_ROUNDS)
                solver.solver.set_phases(_phases(encoding, beliefs))
            hints = "with" if hinted else "without"
            job.tell("stage", f"CaDiCaL on {encoding.clauses:,} clauses, {hints} hints")
            return solver

        has_hints = len(known) != 1
        first = newest = start(has_hints)
        pinned = False
        while True:
            is_proof = len(known) == 1
            if is_proof and not pinned:
                solver = first
                pinned = True
                verdict = pin_cells(job, board, prober, first, encodings[first], known[0])
            else:
                if has_hints and newest is first and first.conflicts >= _HEAD_START:
                    newest = start(hinted=False)
                leader = newest if is_proof else first
                solver = min(encodings, key=lambda s: s.conflicts * (1 if s is leader else _SHARE))
                verdict = solver.run_slice(min(_FIRST_SLICE + first.conflicts, _LONGEST_SLICE))
            if verdict is False:
                return
            other = None if verdict else between()
            if verdict or other:
                known.append(
                    job.symbols(other) if other else solver.symbols(encodings[solver].cells)
                )
                yield job.grid(known[-1])
                for each, encoding in encodings.items():
                    each.forbid(encoding.cells, known[-1])
