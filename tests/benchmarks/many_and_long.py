"""Sets of patterns, streams and `thompson grep`, beside their peers where those are installed.

usage: python -m tests.benchmarks.many_and_long [PART...]
"""

import importlib.util
import re
import shutil
import subprocess
import sys
import tempfile
import time
from functools import partial
from random import Random

import thompson
from tests.benchmarks.cliffs import rules
from tests.benchmarks.texts import STDLIB, text, words
from tests.benchmarks.timing import code, header, in_new_process, in_turns, row, run_parts


def lists():
    rng = Random(0)
    yield "1,200 rules on short strings", *rules()
    forms = [
        r"\b{}_[A-Za-z0-9]{{36}}\b",
        r"(?i){}.{{0,20}}[=:] *['\"]([0-9a-f]{{32}})",
        r"\b{}-\d{{9}}-\w+",
    ]
    secrets = [rng.choice(forms).format(word) for word in rng.sample(words(4), 100)]
    files = [path.read_text("utf-8") for path in STDLIB[:60]]
    yield "100 key formats in source files", secrets, files
    yield r"the same, and `\w+ \d`", [*secrets, r"\w+ \d"], files
    yield "3,000 keywords in lines", rng.sample(words(5), 3000), text("prose").splitlines()[:2000]


def _loop(sources):
    patterns = [re.compile(source) for source in sources]
    return lambda text: [i for i, pattern in enumerate(patterns) if pattern.search(text)]


def _re2(sources):
    import re2

    options = re2.Options()
    options.max_mem = 2**28
    found = re2.Set.SearchSet(options)
    for source in sources:
        found.Add(source)
    found.Compile()
    return found.Match


def _hyperscan(sources):
    import hyperscan

    database = hyperscan.Database()
    expressions = [source.encode() for source in sources]
    database.compile(expressions, list(range(len(sources))), flags=hyperscan.HS_FLAG_SINGLEMATCH)

    def matches(data):
        found = []
        database.scan(data, lambda index, *_: found.append(index))
        return found

    return matches


def _aho_corasick(sources):
    import ahocorasick_rs

    if any(re.escape(source) != source for source in sources):
        raise ValueError("it takes only fixed strings")
    find = ahocorasick_rs.AhoCorasick(sources).find_matches_as_indexes
    return lambda text: {index for index, _, _ in find(text, overlapping=True)}


PEERS = {"re2": _re2, "hyperscan": _hyperscan, "ahocorasick_rs": _aho_corasick}


def _one_pass(find, texts):
    return [*map(find, texts)]


def _first_pass(build, sources, texts):
    """A function for further passes, the seconds to build and make this one, and its answers."""
    if build in (_re2, _hyperscan):  # they take bytes, and are not charged for the encoding
        texts = [*map(str.encode, texts)]
    started = time.perf_counter()
    one_pass = partial(_one_pass, build(sources), texts)
    found = one_pass()
    took = time.perf_counter() - started
    return one_pass, took, [sorted(numbers or ()) for numbers in found]


def sets():
    header("list", "engine", "speed-up over a loop of `re`", "build and first pass, s")
    engines = {"`thompson.Set`": lambda sources: thompson.Set(sources).matches}
    engines |= {name: build for name, build in PEERS.items() if importlib.util.find_spec(name)}
    for name, sources, texts in lists():
        loop, _, expected = _first_pass(_loop, sources, texts)
        passes, cold, failures = {}, {}, {}
        for engine, build in engines.items():
            try:
                one_pass, cold[engine], found = _first_pass(build, sources, texts)
            except Exception as error:  # each peer has its own error class
                failures[engine] = f"refused: {error!s:.40}"
                continue
            if found == expected:
                passes[engine] = one_pass
            else:
                failures[engine] = "wrong"
        base, *warm = in_turns(loop, *passes.values())
        for engine, took in zip(passes, warm, strict=True):
            row(name, engine, f"{base / took:,.0f}", f"{cold[engine]:.2f}")
        for engine, failure in failures.items():
            row(name, engine, failure, "")


SECRETS = [
    r"[\w.+-]+@[\w-]+\.[\w.]+",
    r"\b\d{1,3}(?:\.\d{1,3}){3}\b",
    r"\b\d{3}-\d\d-\d{4}\b",
    r"AKIA[0-9A-Z]{16}",
    r"(?:password|token)=\S+",
    r"\b(?:\d[ -]?){13,16}\b",
]


def _scrubbed(scrubber, replacement, lines):
    return [scrubber.sub(replacement, line) for line in lines]


def scrubbing():
    header("time of `Set.sub` over that of the joined patterns", "one replacement", "one for each")
    joined, together = thompson.compile("|".join(SECRETS)), thompson.Set(SECRETS)
    for name, source in [("log lines, each with a secret", "log"), ("prose, with few", "prose")]:
        lines = text(source).splitlines()
        ways = [(joined, "*"), (together, "*"), (together, ["*"] * len(SECRETS))]
        jobs = [partial(_scrubbed, *way, lines) for way in ways]
        assert jobs[0]() == jobs[1]() == jobs[2]()
        base, *others = in_turns(*jobs)
        row(name, *(f"{took / base:.2f}" for took in others))


def million():
    """Needs GNU grep and GNU time."""
    header("`grep -cFf` of a million numbers, on themselves", "seconds", "MB")
    with tempfile.NamedTemporaryFile("w") as file:
        print(*range(1, 10**6 + 1), sep="\n", file=file, flush=True)
        for name, program in [("GNU grep", []), ("thompson", [sys.executable, "-m", "thompson"])]:
            command = ["time", "-f", "%e %M", *program, "grep", "-cFf", file.name, file.name]
            runs = [subprocess.run(command, capture_output=True, check=True) for _ in range(5)]
            seconds, kilobytes = min(tuple(map(float, run.stderr.split())) for run in runs)
            row(name, seconds, round(kilobytes / 1024))


STREAMED = [
    rb"raise TypeError",
    rb"\w+ing\s+the",
    rb"[A-Z]{4,}",
    rb"(?s)try:.*?except",
    rb"(?<=def )\w+",
    rb"\w+",
]
STREAMING = """
import thompson
from tests.benchmarks.texts import text
from tests.benchmarks.timing import in_turns
pattern, whole = thompson.compile({source!r}), text("source")[:2**20].encode() * 250
pieces, counts = [whole[at : at + 2**16] for at in range(0, len(whole), 2**16)], set()
ways, before = (lambda: pattern.finditer(whole), lambda: pattern.stream().scan(pieces)), peak()
theirs, ours = in_turns(*(lambda way=way: counts.add(sum(1 for _ in way())) for way in ways))
(count,) = counts
print(f"{{count:,}} {{theirs / ours:.2f}} {{peak() - before:.0f}}")
"""


def streams():
    header("250 MB in pieces of 64 kB", "matches", "speed-up over `finditer`", "MB more")
    for source in STREAMED:
        row(f"`{source.decode()}`", *in_new_process(STREAMING.format(source=source)).split())
    header("a character at a time, never decided", "10,000 characters, ms", "growth")
    for source in (r"a+b", r"(?s)(a|b)*?c", r"(?=(a+)+b)a"):
        pattern = thompson.compile(source)
        short, long = in_turns(
            *(lambda n=n, p=pattern: [*p.stream().scan(iter("a" * n))] for n in (10**4, 10**5))
        )
        row(code(source), f"{short * 1e3:.0f}", f"{long / short:.1f}")


def grep():
    if not shutil.which("rg"):
        sys.exit("this part needs ripgrep")
    header("240 MB of prose and code", "lines", "ripgrep, s", "speed-up", "without start-up")
    with tempfile.NamedTemporaryFile() as big, tempfile.NamedTemporaryFile() as empty:
        unit = (text("prose") + text("source") + "naïve\n").encode()
        big.write(unit * (240 * 10**6 // len(unit)))
        big.flush()
        for source in ("keyword argument", r"\w+ing\s+the", "[A-Z]{4,}"):
            works = [
                lambda words=[*program, source, file.name]: (
                    subprocess.run(words, stdout=subprocess.PIPE).stdout
                )
                for program in (["rg"], [sys.executable, "-m", "thompson", "grep"])
                for file in (big, empty)
            ]
            assert (lines := works[0]()) == works[2]()
            theirs, their_start, ours, start = in_turns(*works, least=5)
            row(
                f"`{source}`",
                f"{lines.count(10):,}",
                f"{theirs:.2f}",
                f"{theirs / ours:.2f}",
                f"{(theirs - their_start) / (ours - start):.2f}",
            )


if __name__ == "__main__":
    run_parts(sets, scrubbing, million, streams, grep)
