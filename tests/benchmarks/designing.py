"""Generating puzzles, and checking, mending and solving outline drawings.

usage: python -m tests.benchmarks.designing [PART...]
"""

import statistics
from dataclasses import replace
from functools import partial

import nonogram
from nonogram.advice.designing.mending import fair
from nonogram.advice.designing.uniqueness import verdict_near_goal
from tests.benchmarks.puzzles import drawing, unseen
from tests.benchmarks.timing import header, row, run_parts, seconds

LIMIT = 10  # seconds
CHECK_LIMIT = 2


def report(what, works, is_open=lambda _: False):
    """A case that runs out of time counts with all that time."""
    outcomes = []
    times = [seconds(lambda work=work: outcomes.append(work()), 1) for work in works]
    summaries = (f"{each(times):.3f}" for each in (statistics.mean, statistics.median, max))
    row(what, len(times), sum(map(is_open, outcomes)), *summaries)


def has_no_verdict(result):
    return result.status not in ("unique", "multiple")


def generating():
    for difficulty, count in (("line", 200), ("probe", 50), ("search", 20)):
        works = [partial(nonogram.generate, 15, difficulty, 1, seed) for seed in range(count)]
        report(f"generate 15 × 15, `{difficulty}`", works)


def drawings():
    drawn = [drawing(seed) for seed in range(8)]
    works = [partial(verdict_near_goal, p, 50, LIMIT) for p in drawn]
    report(f"a verdict from the drawing, for at most {LIMIT} s", works, has_no_verdict)
    report("mend it for line logic", [partial(fair, p) for p in drawn])
    report("mend it for probing", [partial(fair, p, "probe") for p in drawn])
    works = [partial(nonogram.solve, replace(p, goal=None), timeout=LIMIT) for p in drawn]
    report(f"solve it from its clues, for at most {LIMIT} s", works, has_no_verdict)


def untuned():
    works = [partial(nonogram.check, p, CHECK_LIMIT) for kind in unseen().values() for p in kind]
    what = f"`check` a drawing that it was not tuned on, for at most {CHECK_LIMIT} s"
    report(what, works, lambda review: has_no_verdict(review.result))


if __name__ == "__main__":
    header("job", "cases", "no verdict", "average, s", "median, s", "slowest, s")
    run_parts(generating, drawings, untuned)
