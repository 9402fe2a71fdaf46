"""Two models as linear equations over variables between 0 and 1."""

from nonogram.errors import PuzzleError
from nonogram.methods.job import Job
from nonogram.methods.models.placements import all_placements

MAX_CELLS = 2_000_000
MAX_ARCS = 2_000_000


class LinearModel:
    """Variable `cell * symbols + symbol` is 1 if the cell has the symbol. The first `binaries`
    variables are whole numbers. An equation is (variables added, variables subtracted, total).
    """

    def __init__(self, job: Job) -> None:
        self.job = job
        self.symbols = len(job.puzzle.alphabet)
        self.cells = job.puzzle.height * job.puzzle.width
        self.variables = self.binaries = self.cells * self.symbols
        self.equations: list[tuple[list[int], list[int], int]] = [
            (list(range(first, first + self.symbols)), [], 1)
            for first in range(0, self.variables, self.symbols)
        ]
        self.equations += [([cell * self.symbols + s], [], 1) for cell, s in job.givens()]

    def fresh(self) -> int:
        self.variables += 1
        return self.variables - 1

    def link(self, cell: int, uses: list[list[int]]) -> None:
        """A cell has a symbol exactly when one of the variables that put it there is 1."""
        self.equations += [(some, [cell * self.symbols + s], 0) for s, some in enumerate(uses)]


def by_placements(job: Job) -> LinearModel:
    """A binary for each placement of each line."""
    lines = all_placements(job, "mip", MAX_CELLS, "mip-flow")
    model = LinearModel(job)
    for line, placements in enumerate(lines):
        chosen = [model.fresh() for _ in placements]
        for at, cell in enumerate(job.puzzle.line_cells(line)):
            job.check()
            uses: list[list[int]] = [[] for _ in range(model.symbols)]
            for variable, placement in zip(chosen, placements, strict=True):
                uses[placement[at]].append(variable)
            model.link(cell, uses)
        if chosen:
            model.equations.append((chosen, [], 1))
    model.binaries = model.variables
    return model


def by_flow(job: Job) -> LinearModel:
    """One unit of flow through each line's unrolled DFA (Côté, Gendron and Rousseau).

    The arcs need not be binaries: the cells are, and a DFA has one path for one line.
    """
    if 3 * job.puzzle.height * job.puzzle.width > MAX_ARCS:
        raise _too_large()
    model = LinearModel(job)
    for line, clue in enumerate(job.puzzle.clues):
        cells = job.puzzle.line_cells(line)
        dfa = job.automata.dfa(clue, len(cells))
        alive = [dfa.accepting]
        for _ in cells:
            job.check()
            rows = enumerate(dfa.table, 1)
            alive.append(frozenset(s for s, row in rows if not alive[-1].isdisjoint(row)))
        alive.pop()
        entering: dict[int, list[int]] = {dfa.start: []}
        for cell in cells:
            wanted = alive.pop()
            leaving = entering
            entering = {}
            uses: list[list[int]] = [[] for _ in range(model.symbols)]
            for state, inflow in leaving.items():
                outflow = []
                for symbol, target in enumerate(dfa.table[state - 1]):
                    if target in wanted:
                        outflow.append(arc := model.fresh())
                        uses[symbol].append(arc)
                        entering.setdefault(target, []).append(arc)
                if outflow:
                    model.equations.append((outflow, inflow, int(cell == cells[0])))
            model.link(cell, uses)
            if model.variables > MAX_ARCS:
                raise _too_large()
    return model


def _too_large() -> PuzzleError:
    return PuzzleError(f"mip-flow takes at most {MAX_ARCS:,} variables. Use the method auto")
