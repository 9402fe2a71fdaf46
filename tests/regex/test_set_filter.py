"""The filter in front of a set's DFA: its answers, its steps, and when it is used."""

import re
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import thompson
from tests.regex import grammar
from tests.regex.engines import ENDLESS, counting
from thompson.engines.strategy import Config
from thompson.engines.strategy.sets import UnionOfPatterns

AT_ONCE = {"set_filter_setup": 0, "shortest_filtered": 0}
KEYS = [
    r"\bgh[us]_[a-z]{12}\b",
    r"(?i)secret.{0,20}\b[0-9a-f]{8}\b",
    r"\b(?:[a-z]+\.)+shop\.com",
    r"(?:machine\s+\S+|default)\s+login\s+\S+",
    r"\d+:AA\w{3}$",
    r"(?i)ключ ?= ?\d",
    r"(?<=<)token(?!s)",
]
PIECES = "ghu_abcdefghijkl|ſecret|SECRET|0badcafe|a.b.|shop.com|machine|default|login|12|:AAxyz"
PIECES = [*PIECES.split("|"), "КЛЮЧ", "ключ =", "=", "7", "<", "token", "s", "😀", "\n", *" " * 6]
PROSE = "Some words of no interest, in a line. " * 5000


def filtered(sources, **settings):
    rules = thompson.Set(sources)
    rules._members.union = UnionOfPatterns(rules._trees, False, Config(**AT_ONCE | settings))
    return rules


def searched(rules, text):
    with counting() as counts:
        found = rules.matches(text)
    return found, counts


def by_re(sources, text):
    return [i for i, source in enumerate(sources) if re.search(source, text)]


with_a_factor = st.builds(
    "(?:{}){}".format, grammar.everything, st.sampled_from(["a", "b", "ab?", "(?:ba|c+)", "[^a]"])
)


@given(
    st.lists(st.one_of(with_a_factor, grammar.everything), min_size=1, max_size=3),
    st.lists(grammar.texts, max_size=5),
    st.sampled_from(["", "-" * 9, "-" * 2040, "ж" * 40]),
    st.booleans(),
    st.sampled_from([0, ENDLESS]),
    grammar.spans,
)
def test_any_patterns(sources, texts, gap, use_vectors, head_start, span):
    rules = filtered(sources, use_vectors=use_vectors, set_filter_head_start=head_start)
    for text in [*texts, gap.join(texts)]:
        expected = [i for i, pattern in enumerate(rules.patterns) if pattern.search(text, **span)]
        assert rules.matches(text, "search", **span) == expected


@pytest.mark.parametrize("use_vectors", [True, False])
def test_key_formats_anywhere_in_a_text(use_vectors):
    rng, seen = Random(0), set()
    rules = filtered(KEYS, use_vectors=use_vectors, set_filter_head_start=ENDLESS)
    for _ in range(3000):
        lead = "~" * rng.choice([0, rng.randrange(2000, 2060)])  # where one scan ends
        text = lead + "".join(rng.choices(PIECES, k=rng.randrange(1, 25)))
        found, counts = searched(rules, text)
        assert found == by_re(KEYS, text) and counts["prefilter_steps"]
        seen.update(found)
    assert len(seen) == len(KEYS)


def test_bytes_and_more_factors_than_a_word_has_bits():
    sources = [rb"\xff%d=\w" % number for number in range(200)]
    text = PROSE.encode() + b"\xff7=x \x7f8=x \xff150=_ \xff199="
    assert filtered(sources).matches(text) == [7, 150]


def test_it_is_planned_once_the_dfa_has_read_enough():
    rules = thompson.Set(KEYS)
    assert not searched(rules, PROSE[:20_000])[1]["prefilters"]
    assert searched(rules, PROSE)[1]["prefilters"] == 1
    _, counts = searched(rules, PROSE)
    assert counts["union_steps"] == 0 < counts["prefilter_steps"] < len(PROSE) / 8


def test_a_short_timeout_is_not_spent_on_planning():
    rules = filtered([f"key{number}=+" for number in range(2000)])
    for timeout, plans in [(0.9, 0), (60, 1)]:
        with counting() as counts:
            assert rules.matches("key7=", timeout=timeout) == [7]
        assert counts["prefilters"] == plans


def test_a_member_with_no_factor_rules_it_out():
    found, counts = searched(filtered([*KEYS, "x*"]), PROSE)
    assert found == [len(KEYS)] and not counts["prefilter_steps"]


@pytest.mark.parametrize(
    ("sources", "unit"),
    [
        ([r"(?s)x.*hit(?=!)", "hit.{0,3}!"], "hit  "),  # each walk back reaches the start
        ([r"(?s)hit.*!", r"(?s)x.{0,9}far!"], "hit far! "),  # each reading reaches the end
        ([r"[a-z]{3}\b\B"], "abc"),  # every window is accepted
    ],
)
def test_it_gives_way_where_it_does_not_pay(sources, unit):
    rules, text = filtered(sources), unit * 40_000
    found, counts = searched(rules, text)
    assert found == by_re(sources, unit * 9)
    assert counts["steps"] < 10 * len(text)


def test_it_is_tried_again_after_giving_way():
    rules, dense = filtered([r"[a-z]{3}\b\B"]), "abc" * 1000
    tried = [bool(searched(rules, dense)[1]["prefilter_steps"]) for _ in range(1000)]
    assert tried[0] and 2 <= sum(tried) <= 20


def test_deep_patterns_are_planned_like_any_other():
    sources = ["(?:" * 40 + "a" + "b?)+" * 40 + "c", "(?:a|" * 40 + "b" + ")x" * 40]
    assert filtered(sources).matches("--abc--ax--") == [0, 1]
