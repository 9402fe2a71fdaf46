"""The kinds of job on which thompson is nearest to `re`, warm, as speed-ups over it.

usage: python -m tests.benchmarks.floor [KIND]

Jobs of these kinds that `race` or `cliffs` has are not repeated here.
"""

import re
import sys

import thompson
from tests.benchmarks.race import MODELS, shown
from tests.benchmarks.texts import text
from tests.benchmarks.timing import code, header, in_turns, row

JOBS = [
    ("a gap", "findall", r"G[ACGT]{18,24}CC", "dna"),
    ("a gap", "findall", r"[AG]C.{10,30}T[CT]A", "dna"),
    ("a gap", "findall", r"e[a-z ]{12,20}ing", "prose"),
    ("a reference", "findall", r"(\w{3,}).*?\1", "prose"),
    ("a reference", "findall", r"(.)\1{2,}", "source"),
    ("a reference", "findall", r"([^ \t]).*?\1", "source"),
    ("a reference", "findall", r"(?i)(\w\w+)\1", "prose"),
    ("a reference", "findall", r"<(\w+)[^>]*>.*?</\1>", "html"),
    ("short matches", "sub", r"<[^>]+>", "html"),
    ("short matches", "findall", r"(?m)^.*$", "source"),
    ("short matches", "findall", r'"[^"]*"', "log"),
    ("short matches", "sub", r"(?m)^ +", "source"),
    ("one short call", "grep", r"lambda", "source"),
    ("one short call", "grep", r"self", "source"),
]


def main(kind=""):
    header("kind", "pattern", "use", "`re`, ms", "speed-up")
    for name, model, source, subject in [job for job in JOBS if kind in job[0]]:
        haystack = text(subject)
        lines = haystack.splitlines()
        patterns = re.compile(source), thompson.compile(source, thompson.BACKREFS)
        works = [lambda p=p: MODELS[model](p, haystack, lines) for p in patterns]  # noqa: B023
        assert works[0]() == works[1]()
        theirs, ours = in_turns(*works, least=5)
        row(name, code(source), model, f"{1e3 * theirs:.1f}", shown(theirs / ours))


if __name__ == "__main__":
    main(*sys.argv[1:])
