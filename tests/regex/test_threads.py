"""Threads that share everything at once. Without the GIL they really do: see .ci/platforms."""

import gc
import re
import subprocess
import sys
import sysconfig
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from random import Random
from threading import Barrier

import pytest

import thompson
from tests.regex.engines import forced, observe
from tests.shared import ROOT

THREADS = 20  # more than a pool keeps
SOURCES = [
    r"\b\w+\b",
    "needle",
    r"((?:a|b|ab)+)(c)(d)?(e)?(f)?(g)?",
    r"a[a-d]{4,9}bc",
    r"(?<=[ab])c+(?!d)",
    r"""(["'])\w*\1""",
    r"(\w+) \1",
    r"(?i)я+(\d)",
]
WORDS = ["a", "b", "ab", "c", "d", " ", "needle", "'", "Я", "7", "\n"]
TEXTS = [
    "".join(Random(seed).choices(WORDS[: 8 + seed % 4], k=length))
    for seed, length in enumerate([0, 5, 20, 20, 60, 60, 400, 3000])
]


@pytest.fixture(autouse=True)
def frequent_switches():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(usual)


def at_once(work, threads=THREADS):
    """Each thread's result. They all start together."""
    barrier = Barrier(threads)

    def wait_and_work(number):
        barrier.wait()
        return work(number)

    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(wait_and_work, range(threads)))


def everything(pattern):
    return [
        (observe(pattern, text), pattern.findall(text), pattern.sub(r"<\g<0>>", text))
        for text in TEXTS
    ]


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="it has a GIL")
def test_the_gil_stays_off():
    code = """
import sys, thompson, thompson.automata, nonogram
thompson.install()
thompson.match(r"a\\b", "", partial=True), thompson.automata.minimal_dfa("a")
nonogram.solve(nonogram.Puzzle(rows=[[1]], columns=[[1]]))
print(sys._is_gil_enabled())
"""
    assert subprocess.check_output([sys.executable, "-W", "error", "-c", code]).strip() == b"False"


@pytest.mark.parametrize("variant", ["auto", "eager", "tiny-cache", "tagged-dfa", "backward"])
@pytest.mark.parametrize("source", SOURCES)
def test_a_new_pattern(source, variant):
    pattern, expected = forced(variant, source), everything(re.compile(source))
    assert at_once(lambda _: everything(pattern)) == [expected] * THREADS


def test_a_match_from_any_thread_names_its_pattern_which_is_still_freed():
    pattern = forced("auto", r"(\w)")
    found = at_once(lambda _: [pattern.search("a"), *pattern.finditer("ab")])  # noqa: F821
    assert all(match.re is pattern and match.expand(r"\1") for each in found for match in each)
    alive = weakref.ref(pattern)
    del pattern, found
    gc.collect()
    assert alive() is None


def test_matches_whose_groups_are_not_worked_out_yet():
    pattern, text = forced("dfa", SOURCES[2]), TEXTS[-1]
    found = list(pattern.finditer(text))
    expected = [match.regs for match in re.finditer(SOURCES[2], text)]
    assert at_once(lambda _: [match.regs for match in found]) == [expected] * THREADS


@pytest.mark.parametrize(
    "iterator",
    [
        lambda text: thompson.finditer(r"\w+", text),
        lambda text: thompson.Set(["a+", "b"]).finditer(text, overlapped=True),
    ],
)
def test_one_iterator_gives_each_match_once(iterator):
    matches = iterator(TEXTS[-1] * 3)

    def span_of(found):
        return (found[1] if isinstance(found, tuple) else found).span()

    def take(_):
        spans = []
        while True:
            with suppress(ValueError):  # as in `re`, it refuses a second thread meanwhile
                if (match := next(matches, None)) is None:
                    return spans
                spans.append(span_of(match))

    spans = sorted(span for each in at_once(take, 4) for span in each)
    assert spans == sorted(map(span_of, iterator(TEXTS[-1] * 3)))


def test_partial_matches_and_streams():
    def work(pattern):
        partial = [pattern.search(text[:50], partial=True) for text in TEXTS]
        streamed = [[m.regs for m in pattern.stream().scan(iter(text[:300]))] for text in TEXTS]
        return [match and (match.span(), match.partial) for match in partial], streamed

    source = r"(?<=[ab])c+\b(?!d)"
    shared, expected = forced("auto", source), work(forced("auto", source))
    assert at_once(lambda _: work(shared), 6) == [expected] * 6


@pytest.mark.parametrize("longest", [False, True])
@pytest.mark.parametrize("sources", [SOURCES, [f"needle{n}" for n in range(300)] + ["abab"]])
def test_a_set(sources, longest):
    def work(rules):
        return [
            (rules.matches(text), [(i, match.regs) for i, match in rules.finditer(text)])
            for text in TEXTS
        ]

    shared, own = (thompson.Set(sources, thompson.BACKREFS, longest=longest) for _ in range(2))
    assert at_once(lambda _: work(shared)) == [work(own)] * THREADS


def test_compiling_and_purging():
    def work(number):
        for n in range(300):
            found = thompson.search(rf"(?i)(я[a-z]{{{n % 7}}}){n}", f"Я{'q' * (n % 7)}{n}")
            assert found.end(1) == 1 + n % 7
            if n % 100 == number:
                thompson.purge()

    at_once(work, 8)


def test_installing_while_others_search():
    code = """
import re, sys, thompson
from tests.regex.test_threads import SOURCES, at_once, everything
sys.setswitchinterval(1e-5)
named = [re.compile(f"{source}|(?P<x>!)") for source in SOURCES]
expected = [*map(everything, named)]

def work(number):
    for turn in range(3):
        thompson.install()
        assert [*map(everything, named)] == expected
        assert [everything(re.compile(each.pattern)) for each in named] == expected
        assert named[0].match("!").lastgroup == "x"
        if number == turn:
            thompson.uninstall()

at_once(work, 6)
"""
    subprocess.run([sys.executable, "-c", code], check=True, cwd=ROOT)
