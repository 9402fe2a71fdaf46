"""Each real pattern against `re` on real text: cold, with its compiling, and then warm.

usage: python -m tests.benchmarks.real_patterns [STEP]     (every STEP-th pattern)

Every pattern gets the same turns, and none is left out. A turn goes through all the patterns, so a
burst of noise cannot spoil all the timings of one, and no compiling profits from the last one of
the same pattern. An engine that runs out of time on a job is taken to have needed just its limit.
Ours is far longer than that of `re`, so running out can only count against us.
"""

import math
import re
import signal
import statistics
import sys
import time
import warnings
from collections import defaultdict
from functools import partial

import thompson
from tests.benchmarks.texts import text
from tests.benchmarks.timing import header, row
from tests.regex.real_patterns import real_patterns

TEXT = text("source")[300_000:306_000] + text("prose")[50_000:53_000] + text("html")[:1000]
STARTS = range(0, len(TEXT), 50)
TURNS = 5
WARM_CALLS = 2  # in each turn, after the cold one
LIMITS = {re: 0.05, thompson: 5.0}  # seconds of processor time for one call
COLD, SCAN, LEX = JOBS = "compile, then `findall`", "`findall`, warm", "200 calls of `match`, warm"
NEAR_LOSS = 0.9
SLOWEST_SHOWN = 20


class OutOfTime(Exception):
    pass


def scan(pattern):
    return pattern.findall(TEXT)


def lex(pattern):
    return [pattern.match(TEXT, at) for at in STARTS]


def compiled(engine, source, flags):
    engine.purge()
    return engine.compile(source, flags | thompson.BACKREFS)


def _ring(*_):
    raise OutOfTime


def seconds_within(limit, work):
    """Infinity if it does not give an answer by then."""
    try:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, limit)
            started = time.perf_counter()
            work()
            return time.perf_counter() - started
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except (OutOfTime, thompson.BudgetError):
        return math.inf


def one_turn(engine, source, flags):
    """The seconds for each job."""
    timed = partial(seconds_within, LIMITS[engine])
    engine.purge()
    flags |= thompson.BACKREFS
    yield COLD, timed(lambda: scan(engine.compile(source, flags)))
    pattern = engine.compile(source, flags)
    for job, use in ((SCAN, scan), (LEX, lex)):
        yield job, min(timed(partial(use, pattern)) for _ in range(WARM_CALLS))


def best_times(patterns):
    """By job, pattern and engine."""
    best = defaultdict(lambda: math.inf)
    handler = signal.signal(signal.SIGVTALRM, _ring)
    try:
        for _ in range(TURNS):
            for pattern in patterns:
                for engine in LIMITS:
                    for job, took in one_turn(engine, *pattern):
                        best[job, pattern, engine] = min(best[job, pattern, engine], took)
    finally:
        signal.signal(signal.SIGVTALRM, handler)
    return best


def speed_up(theirs, ours):
    return min(theirs, LIMITS[re]) / (LIMITS[thompson] if ours == math.inf else ours)


def report(patterns, best):
    columns = "mean", "median", "slower than `re`", f"under {NEAR_LOSS}", "worst"
    header(f"{len(patterns):,} patterns", *columns, "`re` ran out", "we ran out")
    slowest = {}
    for job in JOBS:
        theirs, ours = ([best[job, each, engine] for each in patterns] for engine in (re, thompson))
        ratios = [*map(speed_up, theirs, ours)]
        row(
            job,
            f"{statistics.geometric_mean(ratios):.1f}",
            f"{statistics.median(ratios):.1f}",
            sum(ratio < 1 for ratio in ratios),
            sum(ratio < NEAR_LOSS for ratio in ratios),
            f"{min(ratios):.2f}",
            theirs.count(math.inf),
            ours.count(math.inf),
        )
        slowest[job] = sorted(zip(ratios, theirs, ours, patterns, strict=True))[:SLOWEST_SHOWN]
    for job, cases in slowest.items():
        print(f"\nslowest at {job}: speed-up, microseconds of `re` and ours, pattern")
        for ratio, theirs, ours, (source, _) in cases:
            print(f"{ratio:.2f} {theirs * 1e6:.0f} {ours * 1e6:.0f} {source!r:.100}")


def main(step="1"):
    patterns = real_patterns()[:: int(step)]
    with warnings.catch_warnings(action="ignore"):
        report(patterns, best_times(patterns))


if __name__ == "__main__":
    main(*sys.argv[1:])
