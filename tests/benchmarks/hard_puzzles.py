"""`auto` beside the plain order encoding on CaDiCaL and beside OR-Tools' CP-SAT, on one core.

usage: python -m tests.benchmarks.hard_puzzles [PART...] [FOLDER...]
Needs `pip install ortools`. A folder's files of one puzzle go to `singles`, and the rest to `sets`.
"""

import subprocess
import sys
import tempfile
import time

from ortools.sat.python import cp_model

import nonogram
from tests.benchmarks.puzzles import dominoes, given_puzzles, noise, tournament_like
from tests.benchmarks.timing import header, row, run_parts, seconds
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


def singles():
    header("puzzle", "verdict", "auto, s", "sat-order, s", "CP-SAT, s", "speed-up over sat-order")
    puzzles = {name: found[0] for name, found in given_puzzles().items() if len(found) == 1}
    if not given_puzzles():
        puzzles = {f"{n}-Dom": dominoes(n) for n in (10, 12, 14)}
        for size, density in ((20, 0.3), (25, 0.35), (30, 0.4), (40, 0.5), (60, 0.6)):
            puzzles[f"noise, {size} × {size}, {density:.0%} black"] = noise(size, density, 0)
    for method in ("auto", "sat-order"):  # so that no puzzle pays for the imports
        nonogram.solve(dominoes(5), method)
    for name, puzzle in puzzles.items():
        ours, plain = nonogram.solve(puzzle), nonogram.solve(puzzle, "sat-order", 2, PEER_LIMIT)
        theirs = None if plain.timed_out else plain.seconds
        assert plain.timed_out or ours.status == plain.status, name
        ratio = f"{theirs / ours.seconds:.1f}" if theirs else ""
        row(name, ours.status, shown(ours.seconds), shown(theirs), shown(cp_sat(puzzle, 2)), ratio)


def sets():
    header(
        "first solutions",
        "auto, s",
        "slowest",
        "sat-order, s",
        "slowest",
        "speed-up",
        "CP-SAT, every 50th",
    )
    for name, puzzles in (given_puzzles() or {"300 of noise": tournament_like(300)}).items():
        if len(puzzles) == 1:
            continue
        cells, totals = [], []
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
    with tempfile.TemporaryDirectory() as folder:
        nonogram.save(tournament_like(1000), path := f"{folder}/set.json")
        command = [
            sys.executable,
            "-m",
            "nonogram",
            "solve",
            path,
            "--max-solutions",
            "1",
            "--json",
        ]
        one, two = (
            seconds(lambda n=n: subprocess.check_output([*command, "--jobs", n]), 1) for n in "12"
        )
    print(f"\n--jobs 1: {one:.1f} s; --jobs 2: {two:.1f} s, speed-up {one / two:.2f}")


if __name__ == "__main__":
    run_parts(singles, sets, jobs)
