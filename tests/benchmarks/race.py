"""Warm matching, as speed-ups over `re`, beside whichever peers are installed.

usage: python -m tests.benchmarks.race [--portable] [REBAR_CHECKOUT | EXTRACT.json]

With --portable, thompson runs alone, and as on a processor without vector instructions.
It exits with 1 if thompson fails on a workload, since the summaries would then leave that out.
"""

import importlib
import importlib.util
import re
import statistics
import sys
from functools import partial

from tests.benchmarks import rebar
from tests.benchmarks.texts import text, words
from tests.benchmarks.timing import header, in_turns, row
from thompson.engines import machinery

PEERS = {"regex": "regex", "google-re2": "re2", "pcre2": "pcre2", "real-regex": "real"}
PEERS |= {"pypcre": "pcre", "rurex": "rurex"}
SUMMARIES = {"mean": statistics.geometric_mean, "median": statistics.median, "worst": min}
NAMES = "exception handler|keyword argument|class definition|global statement|unary operator"
TOKENS = r"(\s+)|(#.*)|(def|class|return|if|else)\b|([A-Za-z_]\w*)|(\d+)|('.*?'|\".*?\")|(.)"


def _groups(found):
    return sum(1 + sum(group is not None for group in match.groups()) for match in found)


MODELS = {
    "count": lambda p, text, lines: sum(1 for _ in p.finditer(text)),
    "count-spans": lambda p, text, lines: sum(m.end() - m.start() for m in p.finditer(text)),
    "count-captures": lambda p, text, lines: _groups(p.finditer(text)),
    "grep": lambda p, text, lines: sum(1 for line in lines if p.search(line)),
    "grep-captures": lambda p, text, lines: _groups(m for x in lines for m in p.finditer(x)),
    "match": lambda p, text, lines: sum(1 for line in lines if p.match(line)),
    "findall": lambda p, text, lines: p.findall(text),
    "sub": lambda p, text, lines: p.sub(text[:0], text),
    "split": lambda p, text, lines: [p.split(line) for line in lines],
}


def own_workloads():
    cyrillic = str.maketrans({97 + i: chr(0x430 + i) for i in range(26)})
    for name, model, pattern, source in [
        ("a literal", "count", "keyword argument", "prose"),
        ("a literal, any case", "count", "(?i)keyword argument", "prose"),
        ("a literal, Cyrillic", "count", "keyword argument".translate(cyrillic), "cyrillic"),
        ("five literals", "count", NAMES, "prose"),
        ("five literals, any case", "count", "(?i)" + NAMES, "prose"),
        ("five literals, Cyrillic", "count", NAMES.translate(cyrillic), "cyrillic"),
        ("a list of long words", "count", "|".join(words(12)), "prose"),
        ("all words", "count-spans", r"\b\w+\b", "prose"),
        ("all words, Cyrillic", "count-spans", r"\b\w+\b", "cyrillic"),
        ("all words, among emoji", "findall", r"\w+", "emoji"),
        ("long words", "count-spans", r"\b\w{12,}\b", "prose"),
        ("a bounded repeat", "count", "[A-Za-z]{8,13}", "prose"),
        ("words near each other", "count", r"(?s)class.{0,80}instance", "prose"),
        ("e-mail addresses", "findall", r"[\w.+-]+@[\w-]+\.[\w.-]+", "source"),
        ("addresses and dates", "findall", r"\d+(?:\.\d+){3}|\d{4}-\d\d-\d\d", "log"),
        ("a lexer", "count-captures", TOKENS, "source"),
        ("log fields", "grep-captures", r'^(\S+) - \[(.*?)\] "(\w+) (.*?)" (\d+) (\d+)$', "log"),
        ("table fields", "grep-captures", r"^([0-9A-F]+);([^;]+);(\w\w);(.*)$", "table"),
        ("comments to act on", "grep", r"(?i)#\s*(?:todo|xxx|fixme)\b", "source"),
        ("definitions", "match", r"\s*(?:def|class) (\w+)", "source"),
        ("squeezing spaces", "sub", r"\s+", "prose"),
        ("splitting fields", "split", r"\s*;\s*", "table"),
        ("camel case", "count", r"(?<=[a-z])(?=[A-Z])", "source"),
        ("a password rule", "match", r"(?=.*\d)(?=.*[a-z])(?=.*[A-Z]).{8,}", "source"),
        ("three wildcards", "grep", r".*.*=.*", "source"),
    ]:
        yield name, model, pattern, text(source)


def speed_up(engine, model, source, haystack):
    """A ratio, or a word for what went wrong."""
    lines = haystack.splitlines()
    theirs = partial(MODELS[model], re.compile(source), haystack, lines)
    expected = theirs()
    try:
        ours = partial(MODELS[model], engine.compile(source), haystack, lines)
        if ours() != expected:
            return "wrong"
    except Exception as error:  # each peer has its own error class
        print(f"{engine.__name__}: {error!r:.100}", file=sys.stderr)
        return "refused"
    their_time, our_time = in_turns(theirs, ours)
    return their_time / our_time


def shown(ratio):
    return ratio if isinstance(ratio, str) else f"{ratio:,.{(ratio < 10) + (ratio < 100)}f}"


def _is_ratio(cell):
    return not isinstance(cell, str)


def _summaries(columns, scope):
    for name, summary in SUMMARIES.items():
        yield f"{name} {scope}", *(shown(summary(each)) if each else "none" for each in columns)


def summaries(rows):
    """Only those of the workloads that all get right can be compared between the engines."""
    right = [[*filter(_is_ratio, column)] for column in zip(*rows, strict=True)]
    yield f"right, of {len(rows)}", *map(len, right)
    yield from _summaries(right, "of those")
    common = [cells for cells in rows if all(map(_is_ratio, cells))]
    if 0 < len(common) < len(rows):
        scope = f"of the {len(common)} that all get right"
        yield from _summaries([*zip(*common, strict=True)], scope)


def chosen_workloads(path):
    if path is None:
        return own_workloads()
    return rebar.extracted(path) if path.endswith(".json") else rebar.workloads(path, MODELS)


def main(path=None, peers=PEERS):
    engines = {
        name: importlib.import_module(module)
        for name, module in {"thompson": "thompson", **peers}.items()
        if importlib.util.find_spec(module)
    }
    header("workload", *engines)
    rows = []
    for name, *job in chosen_workloads(path):
        rows.append([speed_up(engine, *job) for engine in engines.values()])
        row(name, *map(shown, rows[-1]))
    if not rows:
        sys.exit(f"{path} has none of rebar's curated workloads")
    for cells in summaries(rows):
        row(*(f"**{cell}**" for cell in cells))
    return not all(_is_ratio(ours) for ours, *_ in rows)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--portable"]:
        machinery.forgo_vectors()
        sys.exit(main(*sys.argv[2:], peers={}))
    sys.exit(main(*sys.argv[1:]))
