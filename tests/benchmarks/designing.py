"""Generating puzzles, and checking, mending and solving outline drawings.

usage: python -m tests.benchmarks.designing [PART...]
"""

import statistics
from dataclasses import replace
from functools import partial

import nonogram
from nonogram.advice.designing.mending import fair
from nonogram.advice.designing.uniqueness import verdict_near_goal
from tests.benchmarks.puzzles import drawing
from tests.benchmarks.timing import header, row, run_parts, seconds


def report(what, works):
    times = [seconds(work, 1) for work in works]
    row(what, len(times), f"{statistics.mean(times):.3f}", f"{max(times):.3f}")


def generating():
    for difficulty, count in (("line", 200), ("probe", 50), ("search", 20)):
        works = [partial(nonogram.generate, 15, difficulty, 1, seed) for seed in range(count)]
        report(f"generate 15 × 15, `{difficulty}`", works)


def drawings():
    drawn = [drawing(seed) for seed in range(8)]
    report("a verdict from the drawing", [partial(verdict_near_goal, p, 50, 10) for p in drawn])
    report("mend it for line logic", [partial(fair, p) for p in drawn])
    report("mend it for probing", [partial(fair, p, "probe") for p in drawn])
    works = [partial(nonogram.solve, replace(p, goal=None), timeout=10) for p in drawn]
    report("solve it from its clues, for at most 10 s", works)


if __name__ == "__main__":
    header("job", "cases", "mean, s", "slowest, s")
    run_parts(generating, drawings)
