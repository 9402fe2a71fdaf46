"""Brute force, which shares no code with the solver, and strategies for small puzzles."""

import random
import re
from functools import cache
from itertools import groupby, product

from hypothesis import strategies as st

from nonogram import Puzzle


def runs(line):
    return [(len(list(run)), color) for color, run in groupby(line) if color != "."]


def fits(line, clue):
    if isinstance(clue, str):
        return re.fullmatch(clue, line)
    found = runs(line)
    return len(found) == len(clue) and all(
        color == wanted_color and wanted in (None, length)
        for (length, color), (wanted, wanted_color) in zip(found, clue, strict=True)
    )


@cache
def placements(clue, length, alphabet):
    return [t for t in map("".join, product(alphabet, repeat=length)) if fits(t, clue)]


def agrees(line, known):
    return all(old in ("?", new) for old, new in zip(known, line, strict=True))


def all_solutions(puzzle):
    columns = [placements(clue, puzzle.height, puzzle.alphabet) for clue in puzzle.columns]
    grids = [[]]
    for row, clue in enumerate(puzzle.rows):
        known = puzzle.givens[row] if puzzle.givens else "?" * puzzle.width
        lines = [t for t in placements(clue, puzzle.width, puzzle.alphabet) if agrees(t, known)]
        starts = [{t[: row + 1] for t in options} for options in columns]
        longer = ([*grid, line] for grid in grids for line in lines)
        grids = [
            g
            for g in longer
            if all(map(set.__contains__, starts, map("".join, zip(*g, strict=True))))
        ]
    return sorted(grids)


@st.composite
def puzzles(draw, colors=("#", "#", "#r", "rgb"), blots=True, givens=True, patterns=False, side=5):
    """Mostly the clues of a picture. Some are shuffled, which usually leaves no solution."""
    rng, inks = draw(st.randoms(use_true_random=True)), draw(st.sampled_from(colors))
    height, width = (rng.randint(1, side - (len(inks) > 1)) for _ in range(2))
    cells = "." * rng.randint(1, 2 * len(inks)) + inks
    grid = ["".join(rng.choices(cells, k=width)) for _ in range(height)]
    hidden = rng.choice([0, 0.5]) * blots
    loose = rng.choice([0.3, 1]) * patterns

    def clue(line):
        if rng.random() < loose:
            one, other = (re.escape(rng.choice(line)) for _ in range(2))
            order = "".join(re.escape(color) + "+" for color, _ in groupby(line))
            return rng.choice([order, order, f"^.*{one}(?:.{other}|{other})*.?$|{order}"])
        return [(None if rng.random() < hidden else n, color) for n, color in runs(line)]

    rows, columns = [*map(clue, grid)], [clue("".join(c)) for c in zip(*grid, strict=True)]
    if rng.random() < 0.2:
        rng.shuffle(rows)
    known = None
    if givens and rng.random() < 0.3:
        known = ["".join(c if rng.random() < 0.15 else "?" for c in row) for row in grid]
    return Puzzle(rows, columns, colors=dict.fromkeys(inks, "#000"), givens=known)


def random_puzzle(size, density, seed=0):
    rng = random.Random(seed)
    return Puzzle.from_grid(
        ["".join(rng.choices("#.", (density, 1 - density), k=size)) for _ in range(size)]
    )
