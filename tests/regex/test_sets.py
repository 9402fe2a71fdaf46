"""`Set`, against a loop over its patterns and against their alternation."""

import pickle
import re
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import thompson
from tests.regex import grammar
from thompson.api import sets

MODES = ["search", "match", "fullmatch"]
padded = st.builds(
    lambda text, gap: (text + gap * 300) * 4, grammar.texts, st.sampled_from(["", "-", "ж"])
)


def by_loop(patterns, text, mode="search"):
    return [i for i, pattern in enumerate(patterns) if getattr(pattern, mode)(text)]


@given(
    st.lists(grammar.everything, max_size=10),
    st.lists(st.one_of(grammar.texts, padded), max_size=3),
    st.booleans(),
)
def test_a_set_equals_the_loop(sources, texts, by_literals):
    rules = thompson.Set(sources)
    rules._filter = sets._Filter(rules._trees, by_literals)
    for text in texts:
        for mode in MODES:
            expected = by_loop(rules.patterns, text, mode)
            assert rules.matches(text, mode) == expected
            first = rules.first(text, mode)
            own = [(i, getattr(rules.patterns[i], mode)(text).regs) for i in expected[:1]]
            assert ([(first[0], first[1].regs)] if first else []) == own


@given(st.lists(grammar.re_is_right, min_size=1, max_size=10), grammar.texts)
def test_finditer_is_the_alternation_with_each_patterns_own_groups(sources, text):
    whole, expected = re.compile("|".join(f"(?P<p{i}>{s})" for i, s in enumerate(sources))), []
    for found in whole.finditer(text):
        index = int(found.lastgroup[1:])
        expected.append(
            (index, found.regs[found.lastindex :][: re.compile(sources[index]).groups + 1])
        )
    assert [(i, found.regs) for i, found in thompson.Set(sources).finditer(text)] == expected


def test_own_flags_names_references_and_replacements():
    rules = thompson.Set(
        [r"(?P<word>\w+) \1", re.compile("(x)y", re.I), r"(?P<n>\d)"], thompson.BACKREFS
    )
    assert rules.matches("XY go go") == [0, 1]
    assert [(i, m.lastgroup, m.groups(), m.re) for i, m in rules.finditer("7, go go")] == [
        (2, "n", ("7",), rules.patterns[2]),
        (0, "word", ("go",), rules.patterns[0]),
    ]
    replacements = [r"\g<word>", lambda found: found[1].lower(), r"<\1>"]
    assert rules.sub(replacements, "XY, go go, 7") == "x, go, <7>"
    assert rules.sub(replacements, "7 8", count=1) == "<7> 8"
    assert pickle.loads(pickle.dumps(rules)) == rules


def test_bytes_and_the_empty_set():
    assert thompson.Set([b"a", b"b+$"]).matches(bytearray(b"cbb")) == [1]
    empty = thompson.Set([])
    assert (empty.matches("a"), empty.first("a"), [*empty.finditer("a")], empty.sub([], "a")) == (
        [],
        None,
        [],
        "a",
    )


def test_mistakes_name_the_pattern():
    with pytest.raises(thompson.error, match=r"pattern 1: missing \)") as caught:
        thompson.Set(["a", "b("])
    assert (caught.value.pattern, caught.value.pos) == ("b(", 1)
    with pytest.raises(thompson.UnsupportedError, match="pattern 0: .*BACKREFS"):
        thompson.Set([r"(.+)\1"])
    for patterns, message in [(["a", b"b"], "pattern 1"), (["a", 3], "pattern 1"), ("ab", "list")]:
        with pytest.raises(TypeError, match=message):
            thompson.Set(patterns)
    with pytest.raises(ValueError, match="one for each"):
        thompson.Set(["a", "b"]).sub("xy", "a")


def test_a_union_that_thrashes_gives_way_to_the_literals(monkeypatch):
    monkeypatch.setattr(sets, "MOST_CACHE", 20_000)
    rng, sources = (
        Random(0),
        [f"{head}[ab]{{14}}{tail}" for head in "ab" for tail in ("c", "d", "ac")],
    )
    rules, text = thompson.Set(sources), "".join(rng.choices("ab", k=50_000)) + "c"
    assert rules.matches(text) == by_loop([*map(re.compile, sources)], text) != []
    assert rules._filter.literals


def test_threads_share_a_set():
    rng = Random(1)
    sources = [
        "".join(rng.choices("abcdя", k=7)) + rng.choice(["", r"\b", ".{3,9}a"]) for _ in range(300)
    ]
    texts = ["".join(rng.choices("abcdя ", k=60_000)) for _ in range(8)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(thompson.Set(sources).matches, texts))
    assert found == [by_loop([*map(re.compile, sources)], text) for text in texts]
