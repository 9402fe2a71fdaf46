"""The puzzles that the benchmarks solve: generated, or from a folder on the command line."""

import cmath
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


def _picture(side, is_black):
    rows = ["".join(".#"[is_black(x, y)] for x in range(side)) for y in range(side)]
    return nonogram.Puzzle.from_grid(rows)


def _circles(rng):
    return drawing(rng.getrandbits(64), rng.randint(35, 55))


def _polygon(rng):
    """A closed line of 8 to 14 straight strokes, which cross."""
    side, count = rng.randint(35, 55), rng.randint(8, 14)
    corners = [complex(rng.randrange(side), rng.randrange(side)) for _ in range(count)]
    black = set()
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        steps = max(abs((end - start).real), abs((end - start).imag), 1)
        points = (start + (end - start) * step / steps for step in range(int(steps)))
        black.update((round(point.real), round(point.imag)) for point in points)
    return _picture(side, lambda x, y: (x, y) in black)


def _fractal(rng):
    """Around a Julia set, the points that escape after an odd number of steps."""
    side, constant = rng.randint(35, 55), cmath.rect(0.79, rng.uniform(0, math.tau))

    def is_black(x, y):
        point = complex(3 * x / side - 1.45, 3 * y / side - 1.4)
        for step in range(40):
            if abs(point := point * point + constant) > 2:
                return step % 2
        return False

    return _picture(side, is_black)


def _speckles(rng):
    side, density = rng.randint(30, 38), rng.uniform(0.35, 0.5)
    return _picture(side, lambda *_: rng.random() < density)


def unseen(count=75):
    """Drawings of kinds that can be hard, none picked by its result. Tune nothing on these."""
    kinds = {"circles": _circles, "polygons": _polygon, "fractals": _fractal, "noise": _speckles}
    return {
        kind: [draw(Random(f"unseen {kind} {number}")) for number in range(count)]
        for kind, draw in kinds.items()
    }


def mirror_images(puzzle):
    """The puzzle under each of the eight symmetries of a square."""
    for rows, columns in ((puzzle.rows, puzzle.columns), (puzzle.columns, puzzle.rows)):
        for _ in range(4):
            yield nonogram.Puzzle(rows, columns)
            rows, columns = [clue[::-1] for clue in columns], rows[::-1]  # a quarter turn


def given_puzzles():
    """The puzzles of each file in the given folders, by its name."""
    files = [p for word in sys.argv[1:] for p in sorted(Path(word).glob("*")) if p.is_file()]
    return {path.stem: nonogram.load_all(path) for path in files}
