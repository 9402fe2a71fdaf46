"""Backreferences and conditionals: those that are regular, and those on a budget."""

import itertools
import pickle
import re

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import thompson
from tests.effort import examples
from tests.regex import grammar
from tests.regex.engines import VARIANTS, by_engine, by_reference, forced, nfa_of, observe
from thompson.automata import compare, minimal_dfa

some_texts = st.lists(grammar.few_letters, min_size=5, max_size=5)
more_cases = examples(3)


def valid(engine, source):
    try:
        return engine.compile(source, thompson.BACKREFS)
    except re.error:
        assume(False)


@more_cases
@given(grammar.recalling, some_texts)
def test_every_engine_agrees_with_re(source, texts):
    theirs = valid(re, source)
    # re does not always take back the end of a group, so it is no oracle for asking inside one.
    assume(not asks_inside(thompson.parse(source).root))
    for ours in [forced(variant, source) for variant in VARIANTS]:
        assert [observe(ours, text) for text in texts] == [observe(theirs, text) for text in texts]


def asks_inside(node, open_groups=()):
    kind = type(node).__name__
    if kind == "Conditional" and node.index in open_groups:
        return True
    inner = (*open_groups, node.index) if kind == "Group" else open_groups
    return any(asks_inside(child, inner) for child in node.children)


@more_cases
@given(grammar.recalling_anything, some_texts)
def test_every_engine_agrees_with_the_reference(source, texts):
    valid(thompson, source)
    expected = [by_reference(nfa_of(source), text) for text in texts]
    for ours in [forced(variant, source) for variant in VARIANTS]:
        assert [by_engine(ours, text) for text in texts] == expected


@given(st.one_of(grammar.recalling_anything, grammar.everything))
def test_automata_agree_with_the_engine(source):
    pattern = valid(thompson, source)
    assume(pattern.linear)
    dfa = minimal_dfa(pattern, "abA\n")
    for text in ("".join(t) for n in range(5) for t in itertools.product("abA\n", repeat=n)):
        assert dfa.accepts(text) == bool(pattern.fullmatch(text)), text


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"""(["'])(.*?)\1""", """say "it's" and 'a "b"' "open"""),
        (
            r"(?i)<(b|i|em|script|textarea)>.*?</\1>",
            "<B>x</b><İ></i><ı></i><ſcript></script><Em></EM>",
        ),
        (r"(?m)^([=~+-])\1*$", "===\n=-\n~"),
        (r"(?=(?P<run>x+))(?P=run)x?y", "xxy xy"),
        (r"(<)?(\w+)(?(1)>|$)", "<a> <b c"),
        (r"(?:(a(?(1)b|c))x?)+", "acab acxac acxab"),
        (r"(?<=(['*]))\w+(?=\1)", "'a' *b' *c*"),
        (r"(\d)\1{2}", "1112٣٣٣22"),
        (r"((a|b)\2)-\1", "aa-aa ab-ab bb-aa"),
        (r"(a|(?>a?)|(b){2,3})a\1", "a aaa bbabb"),
        ("".join(f"(x{i})?(?({i + 1})y|z)" for i in range(40)), "x0y" + "z" * 39),
    ],
    ids=range(11),
)
def test_what_is_regular_needs_no_flag(variant, source, text):
    assert thompson.compile(source).linear
    assert observe(forced(variant, source), text) == observe(re.compile(source), text)


def test_regular_references_keep_the_guarantee():
    assert thompson.search(r"(a|b)(?:a+)+\1c", "a" * 300_000 + "bc") is None
    assert compare(r"([ab])c\1", "aca|bcb").equivalent
    assert compare(r"(?=(a+))\1[ab]", "a+b").equivalent


@pytest.mark.parametrize(
    ("source", "text", "pos"),
    [
        (r"(\w+) \1", "it is is so", 6),
        (r"(?s)<<(?P<end>\w+)\n.*?\n(?P=end)\b", "x <<EOF\nEOFS\nEOF\n", 25),
        (r"(?i)(.+)\1", "xΣσςſsKk\u212aİi", 8),
        (r"(?ai)(.+)\1", "éÉaA", 9),
        (r"([a-z])([a-z])([a-z])([a-z])\4\3\2\1", "xabcddcba", 28),
    ],
    ids=range(5),
)
def test_the_rest_needs_the_flag(source, text, pos):
    with pytest.raises(thompson.UnsupportedError, match="BACKREFS") as caught:
        thompson.compile(source)
    assert (caught.value.pattern, caught.value.pos) == (source, pos)
    pattern = pickle.loads(pickle.dumps(thompson.compile(source, thompson.BACKREFS)))
    assert not pattern.linear
    assert observe(pattern, text) == observe(re.compile(source), text)


@pytest.mark.slow
@pytest.mark.parametrize(
    "source", [r"(\w*)*(\w*)\1\2\W", r"(a|b|ab)*(.*)\2\1$(?<!b)", r"(.+)(.+)\2\1\b\B"]
)
def test_a_hostile_text_ends_in_an_error_and_the_pattern_still_works(source):
    pattern = thompson.compile(source, thompson.BACKREFS)
    with pytest.raises(thompson.BudgetError, match="40,000 characters"):
        pattern.search("ab" * 20_000)
    assert observe(pattern, "abba!aac") == observe(re.compile(source), "abba!aac")


def test_ordinary_texts_stay_within_the_budget():
    text = "<<A\n" + "line\n" * 300_000 + "A"
    assert thompson.match(r"<<(\w+)\n(?:(.)|\n)*\1$", text, thompson.BACKREFS).end() == len(text)
    assert thompson.fullmatch(r"(.+?)\1+", "a" * 1999 + "b", thompson.BACKREFS) is None


def test_the_flag_shows_and_changes_nothing_else():
    pattern = thompson.compile("a", thompson.BACKREFS | thompson.I)
    assert pattern.linear
    assert repr(pattern) == "re.compile('a', re.IGNORECASE|re.BACKREFS)"
