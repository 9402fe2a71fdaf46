"""`thompson.columns` beside Polars and a list comprehension on `re`.

usage: python -m tests.benchmarks.columns [PART...]     needs Polars and pyarrow
"""

import gc
import os
import re
import statistics
from functools import cache, partial
from random import Random

os.environ["POLARS_MAX_THREADS"] = "1"

import polars
import pyarrow

from tests.benchmarks.texts import text
from tests.benchmarks.timing import code, header, in_new_process, in_turns, row, run_parts
from thompson import columns

ROWS = int(os.environ.get("ROWS", 1_000_000))
JOBS = [
    ("contains", r"exception", "prose"),
    ("contains", r"(?i)\b(?:class|function|module)s?\b", "prose"),
    ("contains", r"^\s*(?:def|class) \w+", "source"),
    ("contains", r'" [45]\d\d \d+$', "log"),
    ("contains", r"\b[A-Z]\w+ [a-z]+ [A-Z]", "prose"),
    ("contains", r"\w{14}", "cyrillic"),
    ("count", r"\b\w+\b", "prose"),
    ("count", r"[aeiou]{2}", "prose"),
    ("count", r"\w+", "emoji"),
    ("extract", r'^(\S+) - \[([^\]]+)\] "(\w+) (\S+)" (\d+)', "log"),
    ("extract", r"/(\w+)/(\d+)\.(html|png|css)", "log"),
    ("extract", r"(\w+)\((.*?)\)", "source"),
    ("extract", r"(\w+), (\w+)", "cyrillic"),
    ("findall", r"[A-Z][a-z]+", "prose"),
    ("findall", r"\d+(?:\.\d+){3}", "log"),
    ("split", r"\s*;\s*", "table"),
    ("split", r"\W+", "cyrillic"),
    ("sub", r"\d{1,3}(?:\.\d{1,3}){3}", "log"),
    ("sub", r"^\s+|\s+$", "source"),
    ("sub", r"[^\w\s]", "cyrillic"),
    ("sub", r"#.*", "source"),
    ("contains", r"^(?=.*\d)(?=.*[A-Z])", "source"),
    ("findall", r"(?<=self\.)\w+", "source"),
]
ON_RE = {
    "contains": lambda p, rows: [p.search(x) is not None for x in rows],
    "count": lambda p, rows: [len(p.findall(x)) for x in rows],
    "extract": lambda p, rows: [m.groups() if (m := p.search(x)) else None for x in rows],
    "findall": lambda p, rows: [p.findall(x) for x in rows],
    "split": lambda p, rows: [p.split(x) for x in rows],
    "sub": lambda p, rows: [p.sub("#", x) for x in rows],
}
ON_POLARS = {
    "contains": lambda source, series: series.str.contains(source),
    "count": lambda source, series: series.str.count_matches(source),
    "extract": lambda source, series: series.str.extract_groups(source),
    "findall": lambda source, series: series.str.extract_all(source),
    "split": lambda source, series: series.str.split(source, literal=False),
    "sub": lambda source, series: series.str.replace_all(source, "#"),
}


@cache
def rows_of(source):
    """Lines of a text, drawn at random. Each is a string of its own, as if it had been read."""
    drawn = Random(0).choices(text(source).splitlines(), k=ROWS)
    return "\n".join(drawn).split("\n")


def ours(call, source, column, threads=1):
    return getattr(columns, call)(source, *["#"] * (call == "sub"), column, threads=threads)


def _as_in_re(result):
    return [tuple(x.values()) if isinstance(x, dict) else x for x in result.to_list()]


def race():
    header("call", "pattern", "text", "Polars over `re`", "Series over Polars", "list over `re`")
    over_polars, over_re = [], []
    for call, source, name in JOBS:
        rows = rows_of(name)
        series = polars.Series(rows)
        jobs = [partial(ON_RE[call], re.compile(source), rows)]
        jobs += [partial(ours, call, source, column) for column in (rows, series)]
        assert jobs[0]() == jobs[1]() == _as_in_re(jobs[2]())
        try:
            ON_POLARS[call](source, series[:1])
            jobs.append(partial(ON_POLARS[call], source, series))
        except polars.exceptions.PolarsError:
            pass
        on_re, on_list, on_series, *on_polars = in_turns(*jobs)
        over_re.append(on_re / on_list)
        over_polars += [each / on_series for each in on_polars]
        cells = [f"{on_re / each:.1f}" for each in on_polars] or ["refused"]
        cells += [f"{each / on_series:.2f}" for each in on_polars] or [""]
        row(call, code(source), name, *cells, f"{over_re[-1]:.1f}")
    for name, summary in [("mean", statistics.geometric_mean), ("worst", min)]:
        row(f"**{name}**", "", "", "", f"{summary(over_polars):.2f}", f"{summary(over_re):.1f}")


def scaling():
    header("call", "pattern", "two threads over one", "time for ten times the rows")
    for call in ON_RE:
        _, source, name = next(job for job in reversed(JOBS[:-2]) if job[0] == call)
        series = polars.Series(rows_of(name))
        longer = polars.from_arrow(pyarrow.concat_arrays([pyarrow.array(rows_of(name))] * 10))
        ways = [(series, 1), (longer, 1), (longer, 2)]
        short, one, two = in_turns(*(partial(ours, call, source, *way) for way in ways))
        row(call, code(source), f"{one / two:.2f}", f"{one / short:.1f}")


MEASURING = """
import pyarrow
from thompson import columns
rows = pyarrow.array([f"row {{number}}, of some text" for number in range(100_000)], pyarrow.{}())
column = pyarrow.chunked_array([rows] * 100)
columns.sub("[0-9]+", "#", rows)
before = held()
result = columns.sub("[0-9]+", {!r}, column)
print(result.type, result[-1].as_py()[-9:] == "some text", round(peak() - before), sep="|")
print(round(result.get_total_buffer_size() / 2**20))
"""


def memory():
    """Needs Linux, and 3 GB."""
    header(
        "ten million rows of", "result's type", "last row right", "peak growth, MB", "result, MB"
    )
    for kind, template in [("string", "#"), ("string_view", "#"), ("string", "#" * 250)]:
        facts, size = in_new_process(MEASURING.format(kind, template)).splitlines()
        row(kind, *facts.split("|"), size)


if __name__ == "__main__":
    gc.disable()  # on both sides: with a million new lists, collecting takes longer than matching
    run_parts(race, scaling, memory)
