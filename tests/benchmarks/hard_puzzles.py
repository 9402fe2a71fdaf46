"""`auto` beside the plain order encoding on CaDiCaL and beside OR-Tools' CP-SAT, on one core.

Needs `pip install ortools`.
"""

import subprocess
import sys
import time

from ortools.sat.python import cp_model

import nonogram
from tests.benchmarks.timing import header, row, run_parts, seconds
from tests.shared import PUZZLES, verdicts
from thompson.automata import minimal_dfa

PEER_LIMIT = 20  # seconds


def cp_sat(puzzle, wanted):
    """Seconds to find `wanted` solutions or prove that there are fewer; None past the limit."""
    started, model = time.perf_counter(), cp_model.CpModel()
    cells = [model.new_bool_var("") for _ in range(puzzle.width * puzzle.height)]
    for line, clue in enumerate(puzzle.clues):
        dfa = minimal_dfa(nonogram.clue_pattern(clue), "21")
        moves = [
            (s, a, t) for s, targets in enumerate(dfa.table, 1) for a, t in enumerate(targets) if t
        ]
        model.add_automaton(
            [cells[i] for i in puzzle.line_cells(line)], 1, sorted(dfa.accepting), moves
        )
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    for _ in range(wanted):
        solver.parameters.max_time_in_seconds = max(
            PEER_LIMIT - time.perf_counter() + started, 0.01
        )
        status = solver.solve(model)
        if status == cp_model.UNKNOWN:
            return None
        if status == cp_model.INFEASIBLE:
            break
        model.add_bool_or([~cell if solver.value(cell) else cell for cell in cells])
    return time.perf_counter() - started


def shown(took):
    return f"over {PEER_LIMIT}" if took is None else f"{took:.3f}"


def survey():
    header("puzzle", "verdict", "auto, s", "sat-order, s", "CP-SAT, s", "sat-order ÷ auto")
    totals = [0, 0]
    for method in ("auto", "sat-order"):  # so that no puzzle pays for the imports
        nonogram.solve(nonogram.load(PUZZLES / "hard/dom_10.non"), method)
    for name, verdict in verdicts().items():
        if name.startswith("formats"):
            continue
        puzzle = nonogram.load(PUZZLES / name)
        ours, plain = (
            nonogram.solve(puzzle),
            nonogram.solve(puzzle, "sat-order", timeout=PEER_LIMIT),
        )
        assert ours.status == verdict, name
        theirs = None if plain.timed_out else plain.seconds
        if "knotty" not in name and "faase" not in name:
            totals = [totals[0] + ours.seconds, totals[1] + plain.seconds]
        ratio = f"{theirs / ours.seconds:.1f}" if theirs else ""
        title = name.partition("/")[2].removesuffix(".non")
        row(title, verdict, shown(ours.seconds), shown(theirs), shown(cp_sat(puzzle, 2)), ratio)
    row("all but Knotty and Faase", "", *map(shown, totals), "", f"{totals[1] / totals[0]:.1f}")


def tournament():
    header(
        "first solutions",
        "auto, s",
        "slowest",
        "sat-order, s",
        "slowest",
        "ratio",
        "CP-SAT, every 50th",
    )
    for name in ("taai2016", "tcga2016"):
        puzzles, cells, totals = nonogram.load_all(PUZZLES / f"tournament/{name}.txt"), [], []
        for method in ("auto", "sat-order"):
            results = [nonogram.solve(puzzle, method, 1) for puzzle in puzzles]
            assert all(result.solutions for result in results)
            totals.append(sum(result.seconds for result in results))
            cells += [f"{totals[-1]:.1f}", f"{max(result.seconds for result in results):.2f}"]
        sample = [cp_sat(puzzle, 1) for puzzle in puzzles[::50]]
        peer = (
            f"{sum(took or PEER_LIMIT for took in sample):.0f} s, {sample.count(None)} unfinished"
        )
        row(name, *cells, f"{totals[1] / totals[0]:.1f}", peer)


def jobs():
    command = [sys.executable, "-m", "nonogram", "solve", str(PUZZLES / "tournament/taai2016.txt")]
    command += ["--max-solutions", "1", "--json", "--jobs"]
    one, two = (seconds(lambda n=n: subprocess.check_output([*command, n]), 2) for n in "12")
    print(f"\n--jobs 1: {one:.1f} s; --jobs 2: {two:.1f} s, {one / two:.2f} × as fast")


if __name__ == "__main__":
    run_parts(survey, tournament, jobs)
