"""The memo of failed states, and the rule by which it takes turns with the plain backtracker."""

import re

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import thompson
from tests.effort import examples
from tests.regex import grammar
from tests.regex.engines import (
    MEMO_VARIANTS,
    by_engine,
    by_reference,
    configured,
    counting,
    forced,
    nfa_of,
    observe,
)

more_cases = examples(3)
# Ambiguous on both sides of the reference, so that states come up again and again.
revisiting = st.builds(
    "{}({}){}\\1{}".format,
    st.sampled_from(["", "a*?", "(?:a|b|ab)*"]),
    grammar.ambiguous,
    grammar.ambiguous,
    st.sampled_from(["", "$", "c", "(?(1)b)", "(?<=ab)"]),
)
recalling = st.one_of(grammar.recalling_anything, revisiting)
some_texts = st.lists(st.one_of(grammar.few_letters, st.text("aab", max_size=9)), min_size=4)


def plain(source):
    try:
        assume(thompson.parse(source).recalls)
        return configured(source, use_unfolding=False)
    except thompson.error:
        assume(False)


@more_cases
@given(recalling, some_texts)
def test_it_agrees_with_the_reference(source, texts):
    plain(source)
    expected = [by_reference(nfa_of(source), text) for text in texts]
    roomy, tiny = forced("memo", source), forced("tiny-memo", source)
    assert [by_engine(roomy, text) for text in texts] == expected
    try:
        with counting(step_limit=10**7):
            found = [by_engine(tiny, text) for text in texts]
    except AssertionError as stopped:  # with so little room and no budget, it can be exponential
        assume("more steps than the test allows" not in str(stopped))
        raise
    assert found == expected


@more_cases
@given(recalling, some_texts, st.integers(1, 3))
def test_what_it_keeps_from_one_search_to_the_next_stays_true(source, texts, size):
    def answers(pattern, text):
        pieces = [text[at : at + size] for at in range(0, len(text), size)]
        found = [*pattern.stream().scan(pieces), *pattern.finditer(text, partial=True)]
        return observe(pattern, text), [match.regs for match in found if not match.partial]

    without, with_memo = plain(source), forced("memo", source)
    assert [answers(with_memo, text) for text in texts] == [answers(without, t) for t in texts]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        # Two texts of the same length, which differ only where the hash does not look.
        (r"(\w{19})\w*?-(?:\w|\w\w)*?\1$", "{0}x{0}{0}y{0}-{0}y{0}".format("a" * 9)),
        (
            "".join("(a|b|)" for _ in range(40)) + "".join(rf"\{i}" for i in range(40, 0, -1)),
            "abba",
        ),
        (r"(?i)(\w+)(?:\W|\W\W)*\1$", "xЯя😀😀😀яЯ"),
    ],
    ids=range(3),
)
def test_rare_keys(source, text):
    assert re.search(source, text)
    assert observe(forced("memo", source), text) == observe(re.compile(source), text)


# `re` would never finish on these. Each gives the text for a size, and an ending that matches.
EXPONENTIAL = [
    (r"(`+)(?:[^`]|`+)*?\1x", lambda n: "`" * 20 + " a" * n, "`x"),
    (r"(`+)(.+?)+\1x", lambda n: "```" + "a" * n, "`x"),
    (r"^( +)(?:\1|\s)*x", lambda n: "   " + "\t " * 3 + " " * n, "x"),
    (r"^( +)(?:\w+ ?)+(?:\n\1(?:\w+ ?)+)*;", lambda n: "  some words\n" * n + "  end", ";"),
    (r"<(\w+)>(?:\w|\w\w|\s)*</\1>", lambda n: "<em>" + "x" * n + "</b>", "<i></i>"),
    (r"(\w+)=(?=(?:\w+,?)*\1;)", lambda n: "key=" + "a" * n, "key;"),
]


@pytest.mark.parametrize(("source", "text", "ending"), EXPONENTIAL, ids=range(len(EXPONENTIAL)))
def test_the_usual_exponential_cases_get_an_answer(source, text, ending):
    pattern = thompson.compile(source, thompson.BACKREFS)
    assert not pattern.linear
    steps = []
    for size in (2_000, 20_000):
        with counting() as counts:
            assert pattern.search(text(size) + ending[:-1] + "!" + ending[-1]) is None
        steps.append(counts["steps"])
        assert pattern.search(text(size) + ending)
    assert counts["memo_steps"] > 0
    assert steps[1] < 15 * steps[0]


def shares(source, text):
    with counting() as counts:
        thompson.compile(source, thompson.BACKREFS).findall(text)
    return counts["memo_steps"] / counts["backtrack_steps"]


def test_ordinary_texts_get_no_memo():
    assert shares(r"(\w{3,}).*?\1", "the cat sat on a mat, and thought of the rat\n" * 20_000) == 0


def test_a_polynomial_pattern_gives_the_memo_a_small_share():
    lines = "".join(f"line {number}\n" for number in range(1000))
    assert 0 < shares(r"(?m)^(.+)$(?=[\s\S]*^\1$)", lines) < 0.15


def test_an_exponential_pattern_gives_it_up_to_an_equal_share():
    assert 0.3 < shares(r"^(\s+)(?:\1|\s)*[^\s]", " " * 700) < 1.05


def test_the_plain_walk_goes_on_when_the_other_has_no_room():
    """The setting leaves half a frame for each character, and the memo's loop needs two."""
    pattern = configured(
        r"^(a+)-.*\1\b|a", most_entries=-(31 * 10**6) // 2, **MEMO_VARIANTS["memo"]
    )
    with counting() as counts:
        assert pattern.search("a-" + "ab" * 500_000).span() == (0, 1)
    assert counts["memo_steps"] > 10**6 and counts["backtrack_steps"] > 0
