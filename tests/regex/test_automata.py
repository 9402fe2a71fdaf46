"""Sweeps and DFAs against brute force."""

import itertools
import random
import re
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import thompson
from tests.regex import grammar
from thompson.automata import LooseSweep, Sweep, compare, determinize, minimal_dfa

ALPHABET = "ab\n"


def brute_force(source, length):
    texts = map("".join, itertools.product(ALPHABET, repeat=length))
    return list(filter(re.compile(source).fullmatch, texts))


@given(grammar.regular, st.lists(st.sampled_from(["a", "b", "ab", "a\n", ALPHABET]), max_size=4))
def test_the_sweep_finds_the_symbols_of_all_matches(source, allowed):
    fits = [t for t in brute_force(source, len(allowed)) if all(map(str.__contains__, allowed, t))]
    expected = ["".join(c for c in ALPHABET if c in column) for column in zip(*fits, strict=True)]
    assert Sweep(source, ALPHABET).symbols(allowed) == (expected if fits else None)


def test_the_sweep_has_no_limit_at_64():
    assert (
        Sweep("a*b{150}a*", "ab").symbols(["ab"] * 200) == ["ab"] * 50 + ["b"] * 100 + ["ab"] * 50
    )
    assert Sweep("(?:a{70}b)+", "ab").symbols(["ab"] * 142) == list(("a" * 70 + "b") * 2)
    alphabet = "".join(map(chr, range(0x400, 0x500)))
    assert Sweep("[ӿЀ]я", alphabet).symbols([alphabet] * 2) == ["Ѐӿ", "я"]


@given(grammar.regular, st.integers(0, 4))
def test_dfas_count_and_list_the_matches(source, length):
    expected = brute_force(source, length)
    for dfa in (determinize(source, ALPHABET), minimal_dfa(source, ALPHABET)):
        assert list(dfa.matches(length)) == expected
        assert dfa.count(length) == len(expected)


@given(grammar.everything | grammar.recalling_anything)
def test_dfas_of_every_construct_equal_the_simulation(source):
    """`re` refuses most of these lookbehinds."""
    try:
        nfa = thompson.build_nfa(thompson.to_postfix(thompson.parse(source)))
        dfa = determinize(source, ALPHABET)
    except thompson.error:
        return
    for length in range(4):
        texts = map("".join, itertools.product(ALPHABET, repeat=length))
        expected = [text for text in texts if thompson.simulate(nfa, text, "fullmatch")]
        assert list(dfa.matches(length)) == expected


@pytest.mark.parametrize("source", [r"(?=\B)", r"(?>\B)", r"(?<=\B)\n?", r"(?!\B)\n?"])
def test_an_empty_text_is_inside_a_word_as_in_re(source):
    assert minimal_dfa(source).accepts("") == bool(re.fullmatch(source, ""))


def test_many_lookaheads_inside_lookbehinds():
    """Only one of them can hold at a time, so their outcomes do not multiply."""
    letters = "abcdefghijkl"
    source = ".(?:" + "|".join(f"(?<=(?={c}{c}).)" for c in letters) + ")."
    assert list(minimal_dfa(source, letters).matches(2)) == [c + c for c in letters]


def test_deeply_nested_lookarounds():
    assert compare("(?=" * 200 + "a" + ")" * 200 + "..", "a.").equivalent


@given(grammar.regular)
def test_no_two_states_of_a_minimal_dfa_are_alike(source):
    dfa = minimal_dfa(source, ALPHABET)
    table = [[0] * len(ALPHABET), *dfa.table]
    kinds = [state in dfa.accepting for state in range(len(table))]
    for _ in table:
        kinds = [hash((kinds[s], *(kinds[t] for t in row))) for s, row in enumerate(table)]
    assert len(set(kinds)) == len(table) or not dfa.accepting


def test_the_table_has_the_form_of_the_regular_constraint():
    dfa = minimal_dfa("r+g+b+", "rgb")
    assert dfa.table == [[2, 0, 0], [2, 3, 0], [0, 3, 4], [0, 0, 4]]
    assert (dfa.start, dfa.accepting) == (1, {4})
    assert dfa.accepts("rrgb") and not dfa.accepts("rgbx")


@given(grammar.regular, grammar.regular)
def test_comparison_gives_a_shortest_counterexample(first, second):
    differences = (set(brute_force(first, n)) - set(brute_force(second, n)) for n in range(4))
    shortest = next(filter(None, differences), None)
    found = compare(first, second, ALPHABET).only_first
    if shortest:
        assert found in shortest
    elif found is not None:
        assert re.fullmatch(first, found) and not re.fullmatch(second, found)


def test_comparison_over_all_characters():
    assert compare("(a|b)*", "(a*b*)*").equivalent
    assert compare(r"^\w+$", r"[^\W]+").equivalent
    digits = compare(r"\d+", "[0-9]+")
    assert digits.first_contains_second and not digits.second_contains_first
    assert digits.counterexample == "٠"
    assert compare(rb"\d+", b"[0-9]+").equivalent
    assert compare(thompson.compile("k", re.I), "[kK]").only_first == "\u212a"
    assert minimal_dfa(b"..").count(2) == 255**2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("[ab]*a[ab]{30}", "limit of 50,000"),
        ("(?=.{30}a).*", "too large"),
        pytest.param("(?<=(?=" * 450 + "ab" + "))" * 450, "too large", id="nested"),
        (r"(a+)\1", "backreference"),
    ],
)
def test_refusals(source, reason):
    with pytest.raises(thompson.UnsupportedError, match=reason):
        minimal_dfa(source)


@given(grammar.regular, grammar.regular, st.sampled_from(["ab\n", "b\n", None]))
def test_the_algebra(first, second, alphabet):
    one, two = minimal_dfa(first, ALPHABET), minimal_dfa(second, alphabet)
    results = [one & two, one | two, one - two, ~one]
    for text in ("".join(t) for n in range(4) for t in itertools.product(ALPHABET, repeat=n)):
        a = bool(re.fullmatch(first, text))
        b = bool(re.fullmatch(second, text)) and not text.strip(alphabet or ALPHABET)
        assert [dfa.accepts(text) for dfa in results] == [a and b, a or b, a and not b, not a]


def test_samples_are_uniform():
    dfa, rng = minimal_dfa("a[b-e]x|z[yz][yz]|qqq"), random.Random(0)
    counts = Counter(dfa.sample(3, rng) for _ in range(4500))
    assert sorted(counts) == sorted(dfa.matches(3)) and len(counts) == 9
    assert all(420 < count < 580 for count in counts.values())
    assert re.fullmatch(rb"\d+", minimal_dfa(rb"\d+").sample(300))
    with pytest.raises(ValueError, match="no text of length 2"):
        dfa.sample(2)


cells = st.lists(st.sampled_from([1, 2, 3, 5, 7, 7]), max_size=5)
NEGATIONS = [
    r"(?!.*(.).*\1).*",
    r"(.)(?!\1|b$).*",
    r".*(..?)(?<!a.)(?!\1\b).*",
    r"(a?)(?!(b|\1)*$).*",
]


@given(grammar.recalling_anything | st.sampled_from(NEGATIONS), cells)
def test_a_loose_sweep_loses_no_match(source, allowed):
    try:
        pattern = thompson.compile(source, thompson.BACKREFS)
    except thompson.error:
        return
    options = [[c for i, c in enumerate(ALPHABET) if mask >> i & 1] for mask in allowed]
    lines = list(filter(pattern.fullmatch, map("".join, itertools.product(*options))))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("thompson.automata.loose._FEW_LINES", 1)
        found = LooseSweep([pattern], ALPHABET).masks(allowed)
    for line in lines:
        assert all(mask >> ALPHABET.index(c) & 1 for c, mask in zip(line, found, strict=True))
    if all(len(each) == 1 for each in options):
        assert (found is not None) == bool(lines)


def test_a_loose_sweep_carries_what_is_known():
    letters, anything = "abcdefghijklmnop", 2**16 - 1
    mirror = LooseSweep([thompson.compile(r"(.)(.).*\2\1", thompson.BACKREFS)], letters)
    assert mirror.masks([3, *[anything] * 3, 6]) == [2, *[anything] * 3, 2]
    different = LooseSweep([thompson.compile(NEGATIONS[0], thompson.BACKREFS)], letters)
    assert different.masks([1, anything, anything]) == [1, anything - 1, anything - 1]
