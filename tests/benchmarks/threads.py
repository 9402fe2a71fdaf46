"""Short calls on one shared pattern: the work of two threads, over that of one.

It is meant for a Python without the GIL. Each thread has lines of its own.
"""

import re
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import thompson
from tests.benchmarks.texts import text
from tests.benchmarks.timing import header, in_turns, row

LINES = 500
ROUNDS = 40
SECONDS = 8  # for each row, of which the best turn counts
JOBS = [  # name, pattern, text, what a thread does with a line
    ("`search`, which mostly fails", r"lambda|yield", "source", lambda p, line: p.search(line)),
    ("`search`, which matches", r"\d+\.\d+", "log", lambda p, line: p.search(line)),
    ("`match` and its groups", r"(\S+) - \[(.*?)\]", "log", lambda p, line: p.match(line).groups()),
    ("`finditer`", r"\d+", "log", lambda p, line: [found.end() for found in p.finditer(line)]),
    ("`findall`", r"\d+", "log", lambda p, line: p.findall(line)),
    ("`sub`", r"\d+", "log", lambda p, line: p.sub("#", line)),
]


def worker(call, pattern, subject):
    """The function and the lines are the thread's own, so that only the pattern is shared."""
    own_call = type(call)(call.__code__.replace(), {})
    lines = subject.splitlines()[:LINES]
    for _ in range(ROUNDS):
        for line in lines:
            own_call(pattern, line)


def scalings(call, patterns, subject):
    """For each pattern, and then for `str.split`, which shows what the machine allows."""
    subject = "\n".join(subject.splitlines()[:LINES])
    with ThreadPoolExecutor(2) as pool:

        def run(threads, call, pattern):
            jobs = [pool.submit(worker, call, pattern, subject) for _ in range(threads)]
            return [job.result() for job in jobs]

        jobs = [(call, pattern) for pattern in patterns] + [(lambda _, line: line.split(), None)]
        works = [partial(run, threads, *job) for job in jobs for threads in (1, 2)]
        times = in_turns(*works, budget=SECONDS)
    return [f"{2 * one / two:.2f}" for one, two in zip(times[::2], times[1::2], strict=True)]


def main():
    print("The GIL is", "on." if getattr(sys, "_is_gil_enabled", lambda: True)() else "off.")
    header("call", "thompson", "`re`", "`str.split`")
    for name, source, subject, call in JOBS:
        row(name, *scalings(call, [thompson.compile(source), re.compile(source)], text(subject)))
    rules = thompson.Set([r"\bGET\b", r"\d{3} \d+$", "POST", r"\.css"])
    ours, nothing = scalings(lambda rules, line: rules.matches(line), [rules], text("log"))
    row("`Set.matches`", ours, "", nothing)


if __name__ == "__main__":
    main()
