"""CaDiCaL, run in slices of conflicts because it cannot be interrupted.

The slices depend on the formula's size and not on the clock, so every run gives the same result.
"""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor

from nonogram.extras import missing
from nonogram.methods.job import Job

try:
    from pysat.solvers import Cadical195
except ImportError:  # python-sat has no wheel for Windows on ARM
    Cadical195 = None

_CLAUSE_CONFLICTS = 200_000_000  # clauses × conflicts in one slice: well under a second


def has_cadical() -> bool:
    return Cadical195 is not None


class Cadical:
    def __init__(self, job: Job, options: Mapping[str, int] | None = None) -> None:
        if not has_cadical():
            raise missing("python-sat", "sat")
        self.job = job
        self.solver = Cadical195()
        self.solver.configure(options or {})
        self.add = self.solver.add_clause
        self.conflicts = 0
        # On the main thread, python-sat answers Ctrl-C by jumping out of the solver, which leaves
        # both the solver and the signal's handler broken.
        self._thread = ThreadPoolExecutor(1)

    def __enter__(self) -> "Cadical":
        return self

    def __exit__(self, *exception: object) -> None:
        self._thread.shutdown()
        self.solver.delete()

    def run_slice(self, most: int = 5000, assumptions: Sequence[int] = ()) -> bool | None:
        """Whether the formula can be satisfied; None if that is still open."""
        self.job.check()
        budget = min(max(_CLAUSE_CONFLICTS // (self.solver.nof_clauses() + 1), 50), most)
        self.solver.conf_budget(budget)
        verdict: bool | None = self._thread.submit(self.solver.solve_limited, assumptions).result()
        conflicts = self.solver.accum_stats()["conflicts"]
        self.job.count("conflicts", conflicts - self.conflicts)
        self.conflicts = conflicts
        return verdict

    def symbols(self, cells: Sequence[Sequence[int]]) -> list[int]:
        """The model's symbol for each cell, given each cell's literals."""
        model = self.solver.get_model()
        true = {literal for literal in model if literal > 0}  # it leaves out unused variables
        return [[(abs(x) in true) == (x > 0) for x in cell].index(True) for cell in cells]

    def forbid(self, cells: Sequence[Sequence[int]], symbols: Sequence[int]) -> None:
        self.add(list({-cell[symbol] for cell, symbol in zip(cells, symbols, strict=True)}))

    def solutions(self, cells: Sequence[Sequence[int]]) -> Iterator[list[str]]:
        while (verdict := self.run_slice()) is not False:
            if verdict:
                symbols = self.symbols(cells)
                yield self.job.grid(symbols)
                self.forbid(cells, symbols)
