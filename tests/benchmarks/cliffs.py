"""Ordinary jobs of the kinds on which an automaton engine can lose to `re`, cold and warm.

usage: python -m tests.benchmarks.cliffs [PART...]
"""

import re
import statistics
from random import Random

import thompson
from tests.benchmarks.texts import text, words
from tests.benchmarks.timing import code, header, in_new_process, in_turns, row, run_parts

LENGTH = 300_000  # of each text
LETTERS = "abcdefghijklmnopqrstuvwxyz"
JOBS = [  # pattern, text, call
    (r"(?s).*", "prose", "match"),
    (r"(?s).*the", "cyrillic", "match"),
    (r"(?s).*?\Z", "emoji", "match"),
    (r"[\s\S]{1,3000}", "emoji", "findall"),
    (r"(?s)(.{200,1500})(?:\n\n|\. |$)", "prose", "findall"),
    (r"(?s)\A.{1,5000000}\Z", "source", "match"),
    (r"[A-Za-z0-9+/]{64}", "base64", "sub"),
    (r"(?:[A-Za-z0-9+/]{4})*(?:==?)?", "base64", "match"),
    (r"(?:\S+\s+){1,200}", "prose", "findall"),
    (r"(?:.*\n){20}", "source", "findall"),
    (r"(\w){3,40}", "cyrillic", "findall"),
    (r"TA[ACGT]{15,25}[AG]G", "dna", "findall"),
    (r"ATG(?:[ACGT]{3}){30,}?T(?:AA|AG|GA)", "dna", "findall"),
    (r"(?:A|G)(?:A|C|G|T){18}(?:CC|GG)", "dna", "findall"),
    (r"(?=(C[ACGT]{19}GG))", "dna", "findall"),
    (r"C.{2,4}C.{3}[LIVMFYWC].{8}H.{3,5}H", "protein", "findall"),
    (r"[ST].{3,40}[KR].{3,40}W", "protein", "findall"),
    (r"(?m)^(?=.*if)(?=.*not)(?!.*#).+$", "source", "findall"),
    (r"(?m)^(?:(?!import).)*$", "source", "findall"),
    (r"(?<!\w)(?<![.]\s)[a-z]+(?!\w|\()", "source", "findall"),
    (r'"(?:[^"\\]|\\.)*"', "source", "findall"),
    (r'"((?:[^"\\]|\\.)*?)"', "html", "findall"),
    (r"""(["'])(.*?)\1""", "source", "findall"),
    (r"<(\w+)[^>]*>(.*?)</\1>", "html", "findall"),
    (r"\b(\w+)\s+\1\b", "prose", "findall"),
    (r"(?m)^(\S+) - \[(.*?)\] (.*) (\d+) (\d+)$", "log", "findall"),
    ("|".join(f"({letter}+)" for letter in LETTERS), "prose", "lastindex"),
    ("|".join(f"(?P<{letter}>{letter}\\w*)" for letter in LETTERS), "prose", "regs"),
    (r"", "prose", "findall"),
    (r"\b", "cyrillic", "split"),
    (r"(?s).", "emoji", "findall"),
    (r"\n", "source", "split"),
    (r"(?m)[ \t]+$", "source", "sub"),
    (r"(?m)^", "source", "sub"),
    (r"[^\x00-\x7f]+", "cyrillic", "sub"),
    (r"(?i)\b[а-я]+ая\b", "cyrillic", "findall"),
]


def run(pattern, call, haystack):
    if call in ("regs", "lastindex"):
        return [getattr(found, call) for found in pattern.finditer(haystack)]
    found = pattern.sub("-", haystack) if call == "sub" else getattr(pattern, call)(haystack)
    return getattr(found, "regs", found)


def compiled(engine, source):
    engine.purge()
    return engine.compile(source, thompson.BACKREFS)


def speed_ups(source, haystack, call):
    patterns = [compiled(engine, source) for engine in (re, thompson)]
    assert run(patterns[0], call, haystack) == run(patterns[1], call, haystack), source
    cold = in_turns(*(lambda e=e: run(compiled(e, source), call, haystack) for e in (re, thompson)))
    warm = in_turns(*(lambda p=p: run(p, call, haystack) for p in patterns))
    return cold[0] / cold[1], warm[0] / warm[1]


def jobs():
    header("pattern", "text", "call", "cold", "warm")
    found = []
    for source, name, call in JOBS:
        found.append(speed_ups(source, text(name)[:LENGTH], call))
        shown = code(source[:44]) if source else "empty"
        row(shown, name, call, *(f"{ratio:.2f}" for ratio in found[-1]))
    for name, summary in (("mean", statistics.geometric_mean), ("worst", min)):
        cells = (f"**{summary(column):.2f}**" for column in zip(*found, strict=True))
        row(f"**{name} of {len(found)}**", "", "", *cells)


def rules():
    """Rules in the style of a user-agent parser, and texts that a few of them match."""
    rng, names = Random(0), [word.title() for word in words(5)]
    forms = [
        r"({})/(\d+)\.(\d+)",
        r"; *({}[^;/]{{1,30}}) Build",
        r"(?i)\b(?:{}|{}|{})bot",
        r"^.{{0,100}}{} (\w+)",
    ]
    sources = [rng.choice(forms).format(*rng.sample(names, 3)) for _ in range(1200)]
    form = "{}/5.0 ({}; U; {} 10 Build/7) {}/537.36 ({}, like {}) {}/120.0.3"
    return sources, [form.format(*rng.choices(names, k=7)) for _ in range(500)]


def dictionary():
    rng, some = Random(0), words(3)
    return rf"\b(?:{'|'.join({rng.choice(some) + rng.choice(some)[:4] for _ in range(120_000)})})\b"


def lists():
    header("job, with compiling", "engine", "seconds", "slowest call, ms", "MB kept")
    for name, setup, sources, texts in (
        ("1,200 rules on 500 strings", "sources, texts = rules()", "sources", "texts"),
        ("100,000 words", "source = dictionary()", "[source]", "[text('prose')[:2000]]"),
    ):
        for engine in ("re", "thompson"):
            program = f"""
from tests.benchmarks.cliffs import *
from tests.benchmarks.timing import seconds
{setup}
before, patterns = held(), []
took = seconds(lambda: patterns.extend(map({engine}.compile, {sources})), 1)
calls = [seconds(lambda: [p.search(t) for p in patterns], 1) for t in {texts}]
print(f"{{took + sum(calls):.2f}} {{max(calls) * 1e3:.1f}} {{held() - before:.0f}}")
"""
            row(name, f"`{engine}`", *in_new_process(program).split())


if __name__ == "__main__":
    run_parts(jobs, lists)
