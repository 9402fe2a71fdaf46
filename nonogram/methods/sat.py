"""`sat-enum` and `sat-order`: a classic encoding, handed to CaDiCaL as it is."""

from collections.abc import Callable, Iterator

from nonogram.methods.cadical import Cadical
from nonogram.methods.job import Job
from nonogram.methods.models.cnf import Formula, enumerated, ordered


def _solutions(job: Job, encode: Callable[..., Formula]) -> Iterator[list[str]]:
    with Cadical(job) as solver:
        formula = encode(job, solver.add)
        job.stats.update(variables=formula.variables, clauses=formula.clauses)
        job.tell(
            "stage", f"CaDiCaL on {formula.variables:,} variables, {formula.clauses:,} clauses"
        )
        yield from solver.solutions(formula.cells)


def sat_enum(job: Job) -> Iterator[list[str]]:
    return _solutions(job, enumerated)


def sat_order(job: Job) -> Iterator[list[str]]:
    return _solutions(job, ordered)
