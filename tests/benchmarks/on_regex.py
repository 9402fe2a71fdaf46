"""`thompson.regex` beside `regex`.

usage: python -m tests.benchmarks.on_regex [splitting] [calls] [packages]

The last part needs: pip install nltk dateparser cfn-lint sqlfluff presidio-analyzer
"""

import os
import subprocess
import sys
from functools import partial

import regex

import thompson.regex as ours
from tests.benchmarks.regex_users import JOBS
from tests.benchmarks.texts import text, words
from tests.benchmarks.timing import code, header, in_turns, row, run_parts
from tests.shared import ROOT

LEAD = r"[^\r\n\p{L}\p{N}]?"
LOWER, UPPER = r"[\p{Ll}\p{Lm}\p{Lo}\p{M}]", r"[\p{Lu}\p{Lt}\p{Lm}\p{Lo}\p{M}]"
ENDING = r"(?i:'s|'t|'re|'ve|'m|'ll|'d)?"
TOKENISERS = {
    "GPT-2": r"'s|'t|'re|'ve|'m|'ll|'d| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+",
    "cl100k": rf"'(?i:[sdmt]|ll|ve|re)|{LEAD}+\p{{L}}++|\p{{N}}{{1,3}}+"
    r"| ?[^\s\p{L}\p{N}]++[\r\n]*+|\s++$|\s*[\r\n]|\s+(?!\S)|\s",
    "o200k": rf"{LEAD}{UPPER}*{LOWER}+{ENDING}|{LEAD}{UPPER}+{LOWER}*{ENDING}"
    r"|\p{N}{1,3}| ?[^\s\p{L}\p{N}]+[\r\n/]*|\s*[\r\n]+|\s+(?!\S)|\s+",
}
TEXTS = ["prose", "source", "cyrillic", "emoji"]
RUNS = 5  # of each program


def ratio(job, source, **lists):
    """How many times as fast we are. `job` takes a compiled pattern."""
    works = [partial(job, module.compile(source, **lists)) for module in (regex, ours)]
    assert works[0]() == works[1](), source
    theirs, mine = in_turns(*works)
    return f"{theirs / mine:.1f}"


def splitting():
    header("pattern", *TEXTS, "prose, line by line", "prose, first call")
    lines = text("prose").splitlines(keepends=True)
    for name, source in TOKENISERS.items():
        whole = [ratio(lambda p, kind=kind: p.findall(text(kind)), source) for kind in TEXTS]
        by_line = ratio(lambda p: [p.findall(line) for line in lines], source)
        cold = [
            partial(
                lambda m, s: m.compile(s, cache_pattern=False).findall(text("prose")), m, source
            )
            for m in (regex, ours)
        ]
        regex.purge(), ours.purge()
        theirs, mine = in_turns(*cold)
        row(name, *whole, by_line, f"{theirs / mine:.1f}")


def calls():
    prose = text("prose")[:200_000]
    lines = prose.splitlines()
    log = text("log").splitlines()
    jobs = [
        (
            "`search` on each line",
            r"\b[[:upper:]]\w+",
            lambda p: [bool(p.search(x)) for x in lines],
        ),
        (
            "`match` and `groupdict`",
            r"(?<ip>\S+) - \[(?<at>[^]]+)\]",
            lambda p: [p.match(x).groupdict() for x in log],
        ),
        ("`sub` with a function", r"\w+", lambda p: p.sub(lambda m: m[0].upper(), prose)),
        ("`sub` on each line", r"\h+", lambda p: [p.sub(" ", x) for x in lines]),
        ("`subf`", r"(\w)(\w+)", lambda p: p.subf("{2}{1}", prose)),
        ("`captures`", r"(?:(\w+) ?)+", lambda p: [m.captures(1) for m in p.finditer(prose)]),
        ("`findall` in reverse", r"(?r)\w+", lambda p: p.findall(prose)),
        ("`search` in reverse, by line", r"(?r)\w+", lambda p: [bool(p.search(x)) for x in lines]),
        ("`findall`, overlapped", r"\w{3}", lambda p: p.findall(prose, overlapped=True)),
        ("`findall`", r"\G(?:\w+|\W+)", lambda p: p.findall(prose)),
        ("`findall`", r"the \K\w+", lambda p: p.findall(prose)),
        ("`findall`", r"\X", lambda p: p.findall(prose)),
        ("`split`", r"\R", lambda p: p.split(prose)),
        ("`findall`", r"(?V1)[\w--\d]+ness", lambda p: p.findall(prose)),
        (
            "`fullmatch`, partial",
            r"\d+(?:\.\d+){3} - .*",
            lambda p: [bool(p.fullmatch(x[:9], partial=True)) for x in log],
        ),
    ]
    header("call", "pattern", "times as fast")
    for name, source, job in jobs:
        row(name, code(source), ratio(job, source))
    listed = r"\m\L<w>\M"
    row(
        "`findall`, 500 words",
        code(listed),
        ratio(lambda p: p.findall(prose), listed, w=words(6)[:500]),
    )
    sources = [source for _, source, _ in jobs] + list(TOKENISERS.values())
    regex.purge(), ours.purge()
    works = [
        partial(lambda m: [m.compile(s, cache_pattern=False) for s in sources], m)
        for m in (regex, ours)
    ]
    theirs, mine = in_turns(*works)
    row("`compile`", "all of those", f"{theirs / mine:.1f}")


def output_of(*words):
    """And the processor time that it took."""
    before = sum(os.times()[2:4])
    environment = os.environ | {"PYTHONHASHSEED": "0"}
    output = subprocess.check_output([sys.executable, *words], cwd=ROOT, env=environment)
    return output, sum(os.times()[2:4]) - before


def packages():
    header(
        "package",
        "patterns",
        "linear",
        "with a budget",
        "left to `regex`",
        "same output",
        "seconds on `regex`",
        "times as fast under `run --regex`",
        "of which from `run` alone",
    )
    starts = [[], ["-m", "thompson", "run", "--regex"], ["-m", "thompson", "run"]]
    for name in JOBS:
        job = ["-m", "tests.benchmarks.regex_users", name]
        rounds = [[output_of(*start, *job) for start in starts] for _ in range(RUNS)]
        is_same = len({output for each in rounds for output, _ in each}) == 1
        plain, both, only_re = (min(took for _, took in each) for each in zip(*rounds, strict=True))
        counts = [int(word) for word in output_of(*job, "--count")[0].splitlines()[-1].split()]
        ratios = f"{plain / both:.2f}", f"{plain / only_re:.2f}"
        row(name, sum(counts), *counts, "yes" if is_same else "NO", f"{plain:.1f}", *ratios)


if __name__ == "__main__":
    run_parts(splitting, calls, packages)
