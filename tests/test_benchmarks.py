"""The benchmarks measure what they say."""

import nonogram
from tests.benchmarks import race, rebar
from tests.benchmarks.puzzles import dominoes

DEFINITIONS = """
[[bench]]
model = "count"
name = "words"
regex = { path = "list", literal = true, per-line = "alternate" }
case-insensitive = true
haystack = { path = "text", line-end = 1, repeat = 2, append = "!" }
engines = ["python/re"]

[[bench]]
model = "grep"
name = "wide"
regex = "я+"
unicode = true
haystack = "яя"
engines = ["python/re"]

[[bench]]
model = "count"
name = "several"
regex = ["a", "b"]
haystack = "ab"
engines = ["python/re"]
"""


def test_a_rebar_checkout_is_read(tmp_path):
    files = {
        "definitions/curated/x.toml": DEFINITIONS,
        "regexes/list": "a.b\nc\n",
        "haystacks/text": "1\n2\n",
    }
    for name, content in files.items():
        (path := tmp_path / "benchmarks" / name).parent.mkdir(parents=True)
        path.write_bytes(content.encode())
    assert list(rebar.workloads(tmp_path, race.MODELS)) == [
        ("x/words", "count", rb"(?i)a\.b|c", b"1\n1\n!"),
        ("x/wide", "grep", "я+", "яя"),
    ]


def test_the_domino_puzzle_is_unique_and_needs_more_than_line_logic():
    assert nonogram.solve(dominoes(4)).status == "unique"
    assert nonogram.solve(dominoes(4), "line").status == "stalled"
