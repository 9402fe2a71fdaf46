"""The puzzles that the benchmarks solve: generated, or from a folder on the command line."""

import math
import sys
from pathlib import Path
from random import Random

import nonogram


def noise(size, density, seed):
    rng = Random(seed)
    grid = ["".join(rng.choices("#.", (density, 1 - density), k=size)) for _ in range(size)]
    drawn = nonogram.Puzzle.from_grid(grid)
    return nonogram.Puzzle(drawn.rows, drawn.columns)


def dominoes(n):
    """n-Dom: a diagonal of bars, unique but exponential for case analysis."""
    rows = [[3], [1], *[[3, 1], [1]] * (n - 1), [1]]
    return nonogram.Puzzle(rows, [clue[::-1] for clue in reversed(rows)])


def drawing(seed, side=40):
    """Seven circles in outline."""
    rng, grid = Random(seed), [["."] * side for _ in range(side)]
    for _ in range(7):
        x, y, radius = rng.uniform(0, side), rng.uniform(0, side), rng.uniform(5, 20)
        for step in range(400):
            column, line = x + radius * math.cos(step / 63), y + radius * math.sin(step / 63)
            if 0 <= column < side and 0 <= line < side:
                grid[int(line)][int(column)] = "#"
    return nonogram.Puzzle.from_grid(["".join(cells) for cells in grid])


def tournament_like(count):
    """As in the TAAI tournaments: 25 × 25 noise, thinning from 50% black to 35%."""
    return [noise(25, 0.5 - 0.15 * i / count, i) for i in range(count)]


def given_puzzles():
    """The puzzles of each file in the given folders, by its name."""
    files = [p for word in sys.argv[1:] for p in sorted(Path(word).glob("*")) if p.is_file()]
    return {path.stem: nonogram.load_all(path) for path in files}
