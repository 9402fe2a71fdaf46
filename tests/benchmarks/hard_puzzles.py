"""`auto` beside the plain order encoding on CaDiCaL and beside OR-Tools' CP-SAT, on one core.

usage: python -m tests.benchmarks.hard_puzzles [PART...] [FOLDER...]

`singles` and `sets` run CP-SAT if `ortools` is installed. A folder's files of one puzzle go to
`singles` and `mirrors`, and the rest to `sets`.
"""

import importlib.util
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace

import nonogram
from tests.benchmarks.puzzles import (
    dominoes,
    given_puzzles,
    mirror_images,
    noise,
    tournament_like,
    unseen,
)
from tests.benchmarks.timing import header, row, run_parts, seconds
from thompson.automata import minimal_dfa

PEER_LIMIT = 20  # seconds. `auto` has none there, so all its time counts.
UNSEEN_LIMIT = 10
SAMPLE_STEP = 50  # CP-SAT is too slow for a whole set
HAS_CP_SAT = importlib.util.find_spec("ortools") is not None


def cp_sat(puzzle, wanted):
    """Seconds to find `wanted` solutions or prove that there are fewer; None past the limit."""
    from ortools.sat.python import cp_model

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


def single_puzzles():
    if given := given_puzzles():
        return {name: found[0] for name, found in given.items() if len(found) == 1}
    puzzles = {f"{n}-Dom": dominoes(n) for n in (10, 12, 14)}
    for size, density in ((20, 0.3), (25, 0.35), (30, 0.4), (40, 0.5), (60, 0.6)):
        puzzles[f"noise, {size} × {size}, {density:.0%} black"] = noise(size, density, 0)
    return puzzles


def warm_up(*methods):
    """So that no puzzle pays for the imports."""
    for method in methods:
        nonogram.solve(dominoes(5), method)


def singles():
    if not (puzzles := single_puzzles()):
        return
    header("puzzle", "verdict", "auto, s", "sat-order, s", "CP-SAT, s", "speed-up over sat-order")
    warm_up("auto", "sat-order")
    times = []
    for name, puzzle in puzzles.items():
        ours, plain = nonogram.solve(puzzle), nonogram.solve(puzzle, "sat-order", 2, PEER_LIMIT)
        assert plain.timed_out or ours.status == plain.status, name
        theirs = None if plain.timed_out else plain.seconds
        times.append((ours.seconds, theirs or PEER_LIMIT))
        ratio = f"{'over ' if plain.timed_out else ''}{times[-1][1] / ours.seconds:.1f}"
        peer = shown(cp_sat(puzzle, 2)) if HAS_CP_SAT else "not installed"
        row(name, ours.status, shown(ours.seconds), shown(theirs), peer, ratio)
    our_total, their_total = map(sum, zip(*times, strict=True))
    worst = min(theirs / ours for ours, theirs in times)
    ratio = f"{their_total / our_total:.1f}; {worst:.1f} on the worst"
    name = f"**all {len(times)}**, a timeout counted as {PEER_LIMIT} s"
    row(name, "", shown(our_total), shown(their_total), "", ratio)


def mirrors():
    header("`auto` on eight mirror images", "least, s", "median, s", "most, s")
    warm_up("auto")
    for name, puzzle in single_puzzles().items():
        times = [nonogram.solve(image).seconds for image in mirror_images(puzzle)]
        row(name, *(shown(summary(times)) for summary in (min, statistics.median, max)))


def sets():
    columns = "auto, s", "slowest", "sat-order, s", "slowest", "speed-up"
    header("first solutions", *columns, f"every {SAMPLE_STEP}th: auto, s", "CP-SAT, s")
    warm_up("auto", "sat-order")
    for name, puzzles in (given_puzzles() or {"300 of noise": tournament_like(300)}).items():
        if len(puzzles) == 1:
            continue
        times, cells = {}, []
        for method in ("auto", "sat-order"):
            results = [nonogram.solve(puzzle, method, 1) for puzzle in puzzles]
            assert all(result.solutions for result in results)
            times[method] = [result.seconds for result in results]
            cells += [f"{sum(times[method]):.1f}", f"{max(times[method]):.2f}"]
        cells.append(f"{sum(times['sat-order']) / sum(times['auto']):.1f}")
        cells.append(f"{sum(times['auto'][::SAMPLE_STEP]):.2f}")
        row(name, *cells, cp_sat_total(puzzles[::SAMPLE_STEP]) if HAS_CP_SAT else "not installed")


def cp_sat_total(puzzles):
    times = [cp_sat(puzzle, 1) for puzzle in puzzles]
    return f"{sum(took or PEER_LIMIT for took in times):.0f}; {times.count(None)} unfinished"


def untuned():
    """From the clues alone, to a verdict. One that stays open counts with all its time."""
    if given_puzzles():
        return
    header("not tuned on", "puzzles", f"open after {UNSEEN_LIMIT} s", "median, s", "total, s")
    warm_up("auto")
    every = []
    for kind, drawn in unseen().items():
        results = [nonogram.solve(replace(p, goal=None), timeout=UNSEEN_LIMIT) for p in drawn]
        row(kind, *tally(results))
        every += results
    row("**all**", *tally(every))


def tally(results):
    times = [result.seconds for result in results]
    still_open = sum(result.status not in ("unique", "multiple") for result in results)
    return len(results), still_open, f"{statistics.median(times):.2f}", f"{sum(times):.0f}"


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
    run_parts(singles, mirrors, sets, untuned, jobs)
