"""Each real pattern against `re` on real text: cold, with its compiling, and then warm.

usage: python -m tests.benchmarks.real_patterns [STEP]     (every STEP-th pattern)
"""

import re
import signal
import statistics
import sys
import warnings

import thompson
from tests.benchmarks.texts import text
from tests.benchmarks.timing import header, in_turns, row
from tests.regex.real_patterns import real_patterns

TEXT = text("source")[300_000:306_000] + text("prose")[50_000:53_000] + text("html")[:1000]
STARTS = range(0, len(TEXT), 50)


def scan(pattern):
    return pattern.findall(TEXT)


def lex(pattern):
    return [pattern.match(TEXT, at) for at in STARTS]


def compiled(engine, source, flags):
    engine.purge()
    return engine.compile(source, flags | thompson.BACKREFS)


def speed_ups(source, flags, turns):
    patterns = [compiled(engine, source, flags) for engine in (re, thompson)]
    jobs = {
        "compile, then `findall`": [
            lambda e=e: scan(compiled(e, source, flags)) for e in (re, thompson)
        ],
        "`findall`, warm": [lambda p=p: scan(p) for p in patterns],
        "200 calls of `match`, warm": [lambda p=p: lex(p) for p in patterns],
    }
    times = {name: in_turns(*pair, least=turns, budget=0) for name, pair in jobs.items()}
    return {name: theirs / ours for name, (theirs, ours) in times.items()}


def measure(source, flags):
    """A pattern that seems slow is timed again, at length. None if `re` takes over a second."""
    signal.setitimer(signal.ITIMER_REAL, 1)
    try:
        found = speed_ups(source, flags, 2)
        return found if min(found.values()) > 1 else speed_ups(source, flags, 9)
    except KeyboardInterrupt:
        if signal.getitimer(signal.ITIMER_REAL)[0]:
            raise
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def main(step="1"):
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    patterns = real_patterns()[:: int(step)]
    results = {pair: found for pair in patterns if (found := measure(*pair))}
    header(f"{len(results):,} patterns", "mean", "slower than `re`", "worst")
    ranked = {
        job: sorted((r[job], s) for (s, _), r in results.items()) for job in [*results.values()][0]
    }
    for job, pairs in ranked.items():
        ratios = [ratio for ratio, _ in pairs]
        slower = sum(ratio < 1 for ratio in ratios) / len(ratios)
        row(job, f"{statistics.geometric_mean(ratios):.1f}", f"{slower:.1%}", f"{ratios[0]:.2f}")
    for job, pairs in ranked.items():
        print(f"\nslowest at {job}", *(f"{r:.2f} {s!r:.110}" for r, s in pairs[:20]), sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
