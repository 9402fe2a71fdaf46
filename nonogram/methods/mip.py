"""`mip` and `mip-flow`: a linear model on HiGHS, with a no-good cut after each solution."""

from collections.abc import Iterator
from itertools import accumulate
from threading import Event, Thread
from typing import Any

from nonogram.errors import PuzzleError
from nonogram.extras import optional
from nonogram.methods.job import Job, OutOfTime
from nonogram.methods.models.linear import LinearModel, by_flow, by_placements


def mip(job: Job) -> Iterator[list[str]]:
    return _solutions(optional("highspy", "mip"), job, by_placements(job))


def mip_flow(job: Job) -> Iterator[list[str]]:
    return _solutions(optional("highspy", "mip"), job, by_flow(job))


def _load(highspy: Any, model: LinearModel) -> Any:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.HandleUserInterrupt = True
    highs.addVars(model.variables, [0.0] * model.variables, [1.0] * model.variables)
    whole = [highspy.HighsVarType.kInteger] * model.binaries
    highs.changeColsIntegrality(model.binaries, list(range(model.binaries)), whole)
    totals = [float(total) for _, _, total in model.equations]
    starts = [0, *accumulate(len(plus) + len(minus) for plus, minus, _ in model.equations)]
    columns = [variable for plus, minus, _ in model.equations for variable in plus + minus]
    signs = [
        s for plus, minus, _ in model.equations for s in [1.0] * len(plus) + [-1.0] * len(minus)
    ]
    highs.addRows(len(totals), totals, totals, len(columns), starts[:-1], columns, signs)
    return highs


def _run(highs: Any, job: Job) -> None:
    """Solve in another thread, so that Ctrl-C is noticed here."""
    job.check()
    highs.setOptionValue("time_limit", max(job.time_left(), 0.001))
    finished = Event()

    def work() -> None:
        try:
            highs.run()
        finally:
            finished.set()

    Thread(target=work, daemon=True).start()
    try:
        while not finished.wait(0.1):
            pass
    except KeyboardInterrupt:
        # HiGHS hears this only after its first relaxation, which can take too long to wait for.
        highs.cancelSolve()
        finished.wait(0.5)
        raise


def _solutions(highspy: Any, job: Job, model: LinearModel) -> Iterator[list[str]]:
    job.stats.update(variables=model.variables, constraints=len(model.equations))
    job.tell("stage", f"HiGHS on {model.variables:,} variables, {len(model.equations):,} equations")
    highs = _load(highspy, model)
    verdicts = highspy.HighsModelStatus
    while True:
        _run(highs, job)
        job.count("nodes", max(highs.getInfo().mip_node_count, 0))
        status = highs.getModelStatus()
        if status == verdicts.kInfeasible:
            return
        if status == verdicts.kTimeLimit:
            raise OutOfTime
        if status != verdicts.kOptimal:
            raise PuzzleError(f"HiGHS stopped: {highs.modelStatusToString(status)}")
        values = highs.getSolution().col_value[: model.cells * model.symbols]
        chosen = [variable for variable, value in enumerate(values) if value > 0.5]
        yield job.grid([variable % model.symbols for variable in chosen])
        highs.addRow(0.0, model.cells - 1.0, model.cells, chosen, [1.0] * model.cells)
