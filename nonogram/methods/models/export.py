"""The methods' models as files for other solvers."""

import io

from nonogram.errors import PuzzleError
from nonogram.methods.job import Job
from nonogram.methods.models.cnf import enumerated, ordered, takes_order
from nonogram.methods.models.linear import LinearModel, by_flow, by_placements
from nonogram.methods.models.mzn import minizinc_model
from nonogram.puzzle import Puzzle
from nonogram.rules import overlong_line

MODELS = {"cnf": ("sat-order", "sat-enum"), "lp": ("mip-flow", "mip"), "mzn": ("minizinc",)}


def export(puzzle: Puzzle, to: str, method: str | None = None) -> str:
    """Write a puzzle as a model for another solver.

    Args:
        puzzle: A `Puzzle`.
        to: "cnf" for a SAT solver, "lp" for an integer programming solver, or "mzn" for MiniZinc.
        method: Whose model to write: "sat-order" or "sat-enum", "mip-flow" or "mip". By default the
            first, where it applies.

    Returns:
        The text of the model.

    Raises:
        PuzzleError: There is no such model, or it cannot hold this puzzle.

    Example:
        >>> "p cnf" in export(Puzzle([[1]], [[1]]), "cnf")
        True
    """
    if to not in MODELS:
        raise PuzzleError(f"there is no model format {to!r}; choose from {', '.join(MODELS)}")
    if method not in (None, *MODELS[to]):
        raise PuzzleError(f"{to} holds the model of {' or '.join(MODELS[to])}, not of {method}")
    if reason := overlong_line(puzzle):
        raise PuzzleError(f"there is no model to write: {reason}")
    job = Job(puzzle)
    if to == "mzn":
        return minizinc_model(job)
    if to == "lp":
        return _lp(by_placements(job) if method == "mip" else by_flow(job))
    encode = ordered if method == "sat-order" or (not method and takes_order(job)) else enumerated
    clauses = io.StringIO()
    formula = encode(job, lambda clause: print(*clause, 0, file=clauses))
    symbols = len(puzzle.alphabet)
    meaning = f"{symbols} * cell + symbol + 1 is true if the cell has that symbol"
    if symbols == 2:
        meaning = "cell + 1 is true if the cell has the second symbol (black)"
    return (
        f"c Cells count from 0, row by row, {puzzle.width} to a row.\nc Variable {meaning}.\n"
        f"p cnf {formula.variables} {formula.clauses}\n{clauses.getvalue()}"
    )


def _lp(model: LinearModel) -> str:
    def name(variable: int) -> str:
        cell, symbol = divmod(variable, model.symbols)
        row, column = divmod(cell, model.job.puzzle.width)
        return f"x_{row + 1}_{column + 1}_{symbol}" if cell < model.cells else f"y{variable}"

    text = [
        "\\ x_row_column_symbol is 1 if the cell has that symbol of the alphabet, counted from 0.",
        "Minimize",
        f" nothing: 0 {name(0)}",
        "Subject To",
    ]
    for number, (plus, minus, total) in enumerate(model.equations, 1):
        terms = [f"+ {name(v)}" for v in plus] + [f"- {name(v)}" for v in minus]
        lines = [" ".join(terms[i : i + 10]) for i in range(0, len(terms), 10)]
        text.append(f" c{number}: " + "\n  ".join(lines) + f" = {total}")
    text += ["Bounds", *(f" 0 <= {name(v)} <= 1" for v in range(model.binaries, model.variables))]
    text += ["Binaries", *(f" {name(v)}" for v in range(model.binaries)), "End"]
    return "\n".join(text) + "\n"
