"""Single lines, and puzzles that line logic solves."""

import random
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import nonogram
from nonogram.clues import clue_of
from nonogram.line.chain import chain_of
from nonogram.line.exact import solve_boards
from tests.benchmarks.timing import header, in_new_process, in_turns, row, run_parts, seconds
from thompson.automata import PositionNFA


def line_solvable(size, density):
    rng = random.Random(size)
    while True:
        grid = ["".join(rng.choices("#.", (density, 1 - density), k=size)) for _ in range(size)]
        puzzle = nonogram.Puzzle.from_grid(grid)
        if nonogram.solve(puzzle, "line").status == "unique":
            return nonogram.Puzzle(puzzle.rows, puzzle.columns)


def lines():
    rng = random.Random(0)
    for length, times in ((25, 20_000), (1000, 50)):
        costs = []
        for _ in range(50):
            cells = rng.choices("#.", k=length)
            chain = chain_of(PositionNFA(nonogram.clue_pattern(clue_of(cells)), "21"))
            known = [cell if rng.random() < 0.3 else "?" for cell in cells]
            boards = [sum(1 << i for i, c in enumerate(known) if c in (s, "?")) for s in ".#"]
            assert solve_boards(chain, length, boards)
            costs.append(seconds(lambda: solve_boards(chain, length, boards, times)) / times)  # noqa: B023
        mean, worst = sum(costs) / len(costs) * 1e9, max(costs) * 1e9
        row(
            f"exact solve of a {length:,}-cell line, in the kernel",
            f"{mean:,.0f} ns; worst {worst:,.0f}",
        )


def grids():
    small, large = line_solvable(50, 0.7), line_solvable(500, 0.9)
    row("50 × 50, in the library", f"{seconds(lambda: nonogram.solve(small), 20) * 1e3:.1f} ms")
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "puzzle.non"))
        nonogram.save(small, path)
        for flags in ([], ["--json"]):
            command = [sys.executable, "-m", "nonogram", "solve", path, *flags]
            took = seconds(lambda c=command: subprocess.check_output(c), 15)
            row(f"50 × 50, the whole command {' '.join(flags)}", f"{took * 1e3:.0f} ms")
        nonogram.save(large, path)
        code = f"import nonogram; r = nonogram.solve(nonogram.load({path!r})); assert r.complete\n"
        row("500 × 500", in_new_process(code + "print(f'{r.seconds:.2f} s, {peak():.0f} MB')"))


def advice():
    header("grid", "time of `overlap` ÷ time of `line`", "time of a first hint ÷ time of `line`")
    for size, density in ((15, 0.6), (50, 0.7), (200, 0.85)):
        puzzle = line_solvable(size, density)
        works = [partial(nonogram.solve, puzzle, method) for method in ("line", "overlap")]
        line, overlap, hint = in_turns(*works, partial(nonogram.hint, puzzle))
        row(f"{size} × {size}", f"{overlap / line:.1f}", f"{hint / line:.1f}")


if __name__ == "__main__":
    header("case", "measured")
    run_parts(lines, grids, advice)
