"""`Set`, against a loop over its patterns and against their alternation."""

import itertools
import pickle
import re
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import thompson
from tests.regex import grammar
from tests.regex.engines import counting
from thompson.engines.strategy.sets import patterns

MODES = ["search", "match", "fullmatch"]
padded = st.builds(
    lambda text, gap: (text + gap * 300) * 4, grammar.texts, st.sampled_from(["", "-", "ж"])
)


def by_loop(patterns, text, mode="search", **span):
    return [i for i, pattern in enumerate(patterns) if getattr(pattern, mode)(text, **span)]


@given(
    st.lists(grammar.everything, max_size=10),
    st.lists(st.one_of(grammar.texts, padded), max_size=3),
    st.booleans(),
    grammar.spans,
)
def test_a_set_equals_the_loop(sources, texts, by_literals, span):
    rules = thompson.Set(sources)
    if sources:
        rules._members.union = patterns.UnionOfPatterns(rules._trees, by_literals)
    for text in texts:
        for mode in MODES:
            expected = by_loop(rules.patterns, text, mode, **span)
            assert rules.matches(text, mode, **span) == expected
            first = rules.first(text, mode, **span)
            own = [(i, getattr(rules.patterns[i], mode)(text, **span).regs) for i in expected[:1]]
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


BUDGETED = [r"(\w+)b\1", r"(a*)\1", r"(?=(.+)\1)", r"(.+) \1$", r"(?<=(a))(b*)\2", r"(x+)\1"]
mixed = st.lists(st.one_of(grammar.everything, st.sampled_from(BUDGETED)), min_size=2, max_size=6)


def by_trying_each(patterns, text):
    """The alternation's matches, from each pattern's own."""
    found, at, must_advance = [], 0, False
    while at <= len(text):
        options = []
        for index, pattern in enumerate(patterns):
            matches = (
                m for m in pattern.finditer(text, at) if not (must_advance and m.end() == at)
            )
            options += [(m.start(), index, m.regs) for m in itertools.islice(matches, 1)]
        if not options:
            break
        start, index, regs = min(options)
        found.append((index, regs))
        at, must_advance = regs[0][1], regs[0][1] == start
    return found


@given(mixed, st.lists(grammar.texts, min_size=3, max_size=3).map("".join), st.integers(1, 4))
def test_budgeted_members_among_linear_ones(sources, text, size):
    rules = thompson.Set(sources, thompson.BACKREFS)
    expected = by_trying_each(rules.patterns, text)
    assert [(i, found.regs) for i, found in rules.finditer(text)] == expected
    pieces = [text[at : at + size] for at in range(0, len(text), size)]
    assert [(i, found.regs) for i, found in rules.stream().scan(pieces)] == expected
    lexicon = [(source, index) for index, source in enumerate(sources)]
    tokens, end = [], 0
    for index, ((start, stop), *_) in expected:
        if start != end or stop == end:
            break
        tokens.append(index)
        end = stop
    assert thompson.Scanner(lexicon, thompson.BACKREFS).scan(text) == (tokens, text[end:])


def test_one_members_budget_is_its_own():
    harmless = thompson.compile(r"(x+)y\1", thompson.BACKREFS)
    assert list(thompson.Set(["(a+)+b", harmless]).finditer("a" * 30)) == []
    lexicon = [("(a+)+b", 1), (r"(x+)y\1", 2), ("a", 3)]
    assert thompson.Scanner(lexicon, thompson.BACKREFS).scan("a" * 40) == ([3] * 40, "")


def test_a_budgeted_member_is_tried_only_where_the_alternation_would_try_it():
    hostile, text = thompson.compile(r"(a*)*(a*)\1\2b", thompson.BACKREFS), "a" * 6000
    assert [(i, m.span()) for i, m in thompson.Set(["a+", hostile]).finditer(text)] == [
        (0, (0, 6000))
    ]
    with pytest.raises(thompson.BudgetError):
        list(thompson.Set([hostile, "a+"]).finditer(text))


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


@given(st.lists(grammar.re_is_right, min_size=1, max_size=5), grammar.texts, st.integers(0, 2))
def test_sub_replaces_what_finditer_finds(sources, text, count):
    rules = thompson.Set(sources)
    templates = [rf"<{i}\{each.groups and 1 or 'g<0>'}>" for i, each in enumerate(rules.patterns)]

    def described(found):
        return repr((found.re.pattern, found.regs, found.lastindex))

    for replacements, replacement_for in [
        ("*", lambda *_: "*"),
        (r"[\g<0>]", lambda _, found: f"[{found[0]}]"),
        (described, lambda _, found: described(found)),
        (templates, lambda index, found: found.expand(templates[index])),
    ]:
        expected, done = "", 0
        for index, found in itertools.islice(rules.finditer(text), count or None):
            expected += text[done : found.start()] + replacement_for(index, found)
            done = found.end()
        assert rules.sub(replacements, text, count) == expected + text[done:]


@pytest.mark.parametrize("by_literals", [False, True])
def test_a_lexer_on_first_is_linear(by_literals):
    rules = thompson.Set([r"if\b", r"[a-z]+(?!\()", r"\w+", r"\s+"])
    rules._members.union = patterns.UnionOfPatterns(rules._trees, by_literals)
    text, pos, kinds = "if iffy 12 " * 2000, 0, []
    with counting() as counts:
        while token := rules.first(text, "match", pos=pos):
            kinds.append(token[0])
            pos = token[1].end()
    assert kinds == [0, 3, 1, 3, 2, 3] * 2000 and counts["steps"] < 200 * len(text)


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
    for sources, message in [(["a", b"b"], "pattern 1"), (["a", 3], "pattern 1"), ("ab", "list")]:
        with pytest.raises(TypeError, match=message):
            thompson.Set(sources)
    with pytest.raises(ValueError, match="one for each"):
        thompson.Set(["a", "b"]).sub(["x"], "a")


def test_a_union_that_thrashes_gives_way_to_the_literals(monkeypatch):
    monkeypatch.setattr(patterns, "MOST_CACHE", 20_000)
    rng, sources = (
        Random(0),
        [f"{head}[ab]{{14}}{tail}" for head in "ab" for tail in ("c", "d", "ac")],
    )
    rules, text = thompson.Set(sources), "".join(rng.choices("ab", k=50_000)) + "c"
    assert rules.matches(text) == by_loop([*map(re.compile, sources)], text) != []
    assert rules._members.union.by_literals


def test_threads_share_a_set():
    rng = Random(1)
    sources = [
        "".join(rng.choices("abcdя", k=7)) + rng.choice(["", r"\b", ".{3,9}a"]) for _ in range(300)
    ]
    texts = ["".join(rng.choices("abcdя ", k=60_000)) for _ in range(8)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(thompson.Set(sources).matches, texts))
    assert found == [by_loop([*map(re.compile, sources)], text) for text in texts]
