"""Patterns that are not linear, under `install`: what `re` can finish, and what only a memo can."""

import re
import time
from functools import partial

import thompson
from tests.benchmarks.texts import text
from tests.benchmarks.timing import header, in_turns, row, run_parts
from tests.regex.engines import counting
from thompson.api.limits import USUAL_BUDGET

RE_SECONDS = 5
LINES = "".join(f"line {i * 7919 % 10007} of the file\n" for i in range(2000))
SQUARE_FREE = "".join(
    str(bin(i + 1).count("1") % 2 - bin(i).count("1") % 2 + 1) for i in range(9999)
)
# Each takes `re` about a tenth of a second or more. They stress different instructions.
SLOW_ON_RE = [
    (r"(?m)^(.+)$(?=[\s\S]*^\1$)", LINES),
    (r"(?ms)^([^\n]+)$.*?^\1$", LINES),
    (r"(?s)\b(\w{6,})\b(?=.*\b\1\b)", text("prose")[:30_000]),
    (r"(.+)\1", SQUARE_FREE),
    (r"(?i)(.+?)\1", SQUARE_FREE),
    (r"(.{9,}).*\1\b\B", SQUARE_FREE[:600]),
    (r"(\w+)" + "(" * 30 + "[01]" + ")" * 30 + r"\1\b\B", SQUARE_FREE[:2000]),
    (r"(\w+)" + "[ab]a" * 30 + r"\1\b\B", "a" * 1000),
    (r"(?s)(.+)" + r"(?!x)" * 20 + r"\1\b\B", SQUARE_FREE[:1500]),
    (
        r"(\w+)(?:" + "|".join(f"{c}?0{c}" for c in "abcdefghijklmno1") + r")\1\b\B",
        SQUARE_FREE[:1200],
    ),
    (r"((?:0|1|2)+)\1", SQUARE_FREE[:3000]),
    (r"(\w+)\w{9}\1\b\B", SQUARE_FREE[:5000]),
    (r"^(aa+?)\1+$", "a" * 20011),
    (r"^(a+)\1\1\1b*$", "a" * 60001),
    (r"(я+)[яю]*\1\b\B", "я" * 250),
    (r"([^x]+)[^\W\d]*+\1", "я" * 500),
    (r"(\w+)(\w+)\2\1\b\B", "ab" * 200),
    (r"(a+)(?=aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa)\1\b\B", "a" * 1500),
    (r"(?<![ab])(\w+)(?:(a)|(b))*\1\b\B", "ab" * 1200),
]
ENDLESS_ON_RE = [
    (r"(`+)(?:[^`]|`+)*?\1x", "`" * 300 + " code " * 50),
    (r"(`+)(.+?)+\1x", "`" * 30 + "a" * 10_000),
    (r"(?m)^( +)(?:.*\n\1)*(?:\s*\w+)*;", "    some words\n" * 2000),
    (r"^(\s+)(?:\1|\s)*x", " " * 1000),
    (r"(\w*)*(\w*)\1\2\W", "ab" * 100),
    (r"(\w*)*(\w*)\1\2\W", "ab" * 20_000),
    (r"(.+)(.+)(.+)\3\2\1\b\B", SQUARE_FREE),
]


def shown(source):
    source = source if len(source) < 40 else source[:36] + "…"
    return "`` " + source.replace("|", "\\|") + " ``"


def installed(source):
    thompson.install()
    try:
        return re.compile(source)
    finally:
        thompson.uninstall()


def slow():
    header("pattern", "`re`, s", "speed-up", f"share of the budget for {RE_SECONDS} s of `re`")
    for source, subject in SLOW_ON_RE:
        ours, theirs = installed(source), re.compile(source)
        with counting() as counts:
            assert ours.findall(subject) == theirs.findall(subject)
        times = in_turns(partial(theirs.findall, subject), partial(ours.findall, subject))
        share = (counts["steps"] - counts["memo_steps"]) * RE_SECONDS / times[0] / USUAL_BUDGET
        row(shown(source), f"{times[0]:.2f}", f"{times[0] / times[1]:.2f}", f"{share:.0%}")


def endless():
    header("pattern", "characters", "ends in", "seconds")
    for source, subject in ENDLESS_ON_RE:
        started = time.perf_counter()
        try:
            installed(source).search(subject)
            end = "an answer"
        except thompson.BudgetError:
            end = "`BudgetError`"
        row(shown(source), f"{len(subject):,}", end, f"{time.perf_counter() - started:.2f}")


if __name__ == "__main__":
    run_parts(slow, endless)
