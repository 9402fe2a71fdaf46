"""Overlapping matches, the longest match, and sets of many fixed strings."""

import itertools
import pickle
import re
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

import thompson
from tests.regex import grammar
from tests.regex.bounds import Bounds, overdraft
from tests.regex.engines import VARIANTS, counting, forced
from thompson.engines.literals import fixed_strings
from thompson.engines.strategy.sets import strings as choice_for_strings

MODES = ["search", "match", "fullmatch"]


def at_every_position(pattern, text, pos=0):
    found = (pattern.match(text, start) for start in range(pos, len(text) + 1))
    return [match.regs for match in found if match]


def labelled(pairs):
    return [(index, match.regs) for index, match in pairs]


def in_pieces(text, size):
    return [text[at : at + size] for at in range(0, len(text), size)]


@given(grammar.everything, st.one_of(grammar.texts, grammar.long_texts), st.integers(0, 1))
def test_overlapped_gives_the_match_at_every_position(source, text, pos):
    pos = min(pos, len(text))
    expected = at_every_position(thompson.compile(source), text, pos)
    for variant in VARIANTS:
        found = forced(variant, source).finditer(text, pos, overlapped=True)
        assert [match.regs for match in found] == expected, variant


@pytest.mark.parametrize("source", ["aba", r"\w+", "a*", r"(a)|b\b", "$"])
def test_overlapped_is_as_in_the_regex_module(source):
    ours, theirs = (
        [match.regs for match in engine.finditer(source, "ababa b", overlapped=True)]
        for engine in (thompson, regex)
    )
    assert ours == theirs != []


@given(st.one_of(grammar.everything, grammar.ambiguous), grammar.shapes)
def test_overlapped_is_linear(source, shape):
    text = shape.text(5000)
    bound = Bounds(source).call(len(text))
    with counting(2 * bound + 10**7) as counts:
        for match in forced("auto", source).finditer(text, overlapped=True):
            assert match.regs
    assert counts["steps"] <= bound + overdraft(counts)


@pytest.mark.parametrize("source", ["a+", r"\b\w+\b|a+", "a[^b]*", "((?:a|bc)+)(x?)", "a*?$"])
def test_overlapped_long_matches_are_linear(source):
    steps = []
    for size in (20_000, 200_000):
        with counting() as counts:
            found = forced("auto", source).finditer("a" * size, overlapped=True)
            assert sum(match.regs[0][1] == size for match in found) >= size
        steps.append(counts["steps"])
    assert steps[1] < min(12 * steps[0], Bounds(source).call(size))


def longest_by_hand(patterns, text):
    found, at, must_advance = [], 0, False
    while True:
        options = []
        for index, pattern in enumerate(patterns):
            own = (m for m in pattern.finditer(text, at) if not (must_advance and m.end() == at))
            if match := next(own, None):
                options.append((match.start(), -match.end(), index, match.regs))
        if not options:
            return found
        start, end, index, regs = min(options)
        found.append((index, regs))
        at, must_advance = -end, start == -end


members = st.one_of(grammar.everything, st.sampled_from(["a", "ab", "aba", "", "[ab]b", r"(a+)\1"]))


@given(
    st.lists(members, min_size=1, max_size=6),
    st.lists(grammar.texts).map("".join),
    st.integers(1, 3),
)
def test_longest(sources, text, size):
    rules = thompson.Set(sources, thompson.BACKREFS, longest=True)
    text = text[:20]
    expected = longest_by_hand(rules.patterns, text)
    assert labelled(rules.finditer(text)) == expected
    assert labelled(rules.stream().scan(in_pieces(text, size))) == expected


@given(st.lists(members, max_size=6), grammar.texts)
def test_a_sets_overlapped_matches_are_all_of_each_members(sources, text):
    rules = thompson.Set(sources, thompson.BACKREFS)
    every = [
        (i, regs) for i, each in enumerate(rules.patterns) for regs in at_every_position(each, text)
    ]
    expected = sorted(every, key=lambda pair: (pair[1][0][0], pair[0]))
    assert labelled(rules.finditer(text, overlapped=True)) == expected


def test_longest_is_linear_and_is_kept():
    rules = thompson.Set(["a*b|a", "(a+)+c|aa", "aaa"], longest=True)
    steps = []
    for size in (30_000, 300_000):
        with counting() as counts:
            assert rules.sub(["1", "2", "3"], "a" * size + "aa") == "3" * (size // 3) + "2"
        steps.append(counts["steps"])
    assert steps[1] < 12 * steps[0]
    assert pickle.loads(pickle.dumps(rules)) == rules != thompson.Set(rules.patterns)


@given(st.text("ab\\.*]}-{ #\n", max_size=6))
def test_a_fixed_string_is_all_that_its_pattern_matches(source):
    (string,) = fixed_strings([source])
    assert fixed_strings([re.escape(source), re.escape(source).encode()]) == (
        [source, source.encode()] if source else [None, None]
    )
    if string is not None:
        assert [chr(code) for _, code in re._parser.parse(source)] == list(string)


LETTERS = "aabbAk\u212aÿŸ.😀"
words = st.lists(
    st.one_of(st.text("ab", min_size=1, max_size=12), st.text(LETTERS, min_size=1, max_size=3)),
    min_size=1,
    max_size=8,
)


@given(words, st.data(), st.sampled_from([0, re.I, re.I | re.A]), st.booleans(), st.booleans())
def test_a_trie_gives_what_the_other_engines_give(words, data, flags, longest, as_bytes):
    text = "".join(data.draw(st.lists(st.sampled_from([*words, *LETTERS, "-" * 9]), max_size=9)))
    if as_bytes:
        words, text = [word.encode() for word in words], text.encode()
    sources = [re.escape(word) for word in words]
    plain = thompson.Set(sources, flags, longest=longest)
    with pytest.MonkeyPatch.context() as patch:
        for name in ("FEWEST_STRINGS", "SHORTEST_STRING", "_STARTS_AT_ONCE"):
            patch.setattr(choice_for_strings, name, 1)
        rules = thompson.Set(sources, flags, longest=longest)
        overlapping = labelled(rules.finditer(text, overlapped=True))
    assert plain._trees and not rules._trees and rules == plain
    patterns = [re.compile(source, flags) for source in sources]
    every = [(i, regs) for i, each in enumerate(patterns) for regs in at_every_position(each, text)]
    assert overlapping == sorted(every, key=lambda pair: (pair[1][0][0], pair[0]))
    span = data.draw(grammar.spans)
    for mode in MODES:
        assert rules.matches(text, mode, **span) == plain.matches(text, mode, **span)
        assert repr(rules.first(text, mode, **span)) == repr(plain.first(text, mode, **span))
    expected = labelled(plain.finditer(text))
    assert labelled(rules.finditer(text)) == expected
    assert labelled(rules.stream().scan(in_pieces(text, data.draw(st.integers(1, 9))))) == expected


@pytest.fixture(scope="module")
def numbers():
    return thompson.Set(f"<{number}>" for number in range(300_000))


def test_more_strings_than_patterns_may_have_states(numbers):
    text = "a <17> <299999> <300000>"
    assert numbers.matches(text) == [17, 299_999] and numbers.first(text)[1].span() == (2, 6)
    assert numbers.sub([r"\g<0>!"] * len(numbers), text) == "a <17>! <299999>! <300000>"
    assert [index for index, _ in numbers.stream().feed("<5> <6>")] == [5, 6]
    assert pickle.loads(pickle.dumps(numbers)) == numbers
    with pytest.raises(TypeError, match="string pattern"):
        numbers.matches(b"<1>")


@pytest.mark.parametrize("unit", ["<", "<1", "<29999", "<29999>", "-", "я"])
def test_a_trie_takes_a_few_steps_for_each_character(numbers, unit):
    text = unit * 20_000
    for work in (numbers.matches, numbers.finditer, lambda t: numbers.finditer(t, overlapped=True)):
        with counting() as counts:
            list(work(text))
        assert len(text) / 2 <= counts["literal_steps"] + 2 <= 12 * len(text)


def test_a_long_string_is_not_read_again_for_each_start():
    rules = thompson.Set(["a" * 250_000 + "b", *(f"word{i}" for i in range(200))])
    with counting(10**7):
        assert rules.matches("a" * 10**6) == list(rules.finditer("a" * 10**6)) == []


def test_a_trie_keeps_its_timeout(numbers):
    text = "<29999" * 10**7
    for work in (
        numbers.matches,
        numbers.finditer,
        lambda t, **k: numbers.finditer(t, overlapped=True, **k),
    ):
        with pytest.raises(TimeoutError), counting(10**8):
            list(work(text, timeout=0.005))


def test_threads_share_a_trie(numbers):
    picks = [Random(seed).sample(range(len(numbers)), 500) for seed in range(8)]
    texts = [(" " * 999).join(f"<{number}>" for number in each) for each in picks]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(numbers.matches, texts)) == list(map(sorted, picks))


def test_a_list_that_fits_a_dfa_uses_it_only_on_long_texts():
    rules = thompson.Set(f"word{number};" for number in range(300))
    for padding, engine in [(10, "literal_steps"), (5000, "union_steps")]:
        with counting() as counts:
            assert rules.matches(" " * padding + "word7;word250;") == [7, 250]
        assert counts[engine] == counts["steps"]


def test_an_endless_list_is_refused():
    with pytest.raises(thompson.UnsupportedError, match="10,000,000 patterns"):
        thompson.Set(itertools.repeat("a"))


def test_a_scanner_of_many_fixed_strings():
    lexicon = [(f"word{number};", number) for number in range(300)]
    assert thompson.Scanner(lexicon).scan("word7;word250;x") == ([7, 250], "x")
