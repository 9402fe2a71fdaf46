"""`compare` with a mode, against `re` on all short texts."""

import re
from itertools import product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import thompson
from tests.effort import examples
from tests.regex import grammar
from thompson.automata import Comparison, compare
from thompson.cli import main

MODES = ["search", "match", "fullmatch", "findall"]
ALPHABET = "ab\n"
TEXTS = ["".join(each) for length in range(6) for each in product(ALPHABET, repeat=length)]
ATOMS = [*"aab.", "", "a*", "a+?", "(a)", "(b?)", "[ab]+", "(?:a|ab)", "^", "$", r"\b", "(?m:$)"]
LOOKS = ["(?<=a)", "(?<!ab)", "(?<=a(?=ba))", "(?<!(?=a+$)a)", "(?<=.$)", "(?=(a*)(b)?)"]
patterns = grammar.patterns(ATOMS + LOOKS, ["(", "(?:", "(?=", "(?!", "(?>"], ["", "?"], leaves=4)
CHANGES = [("*", "*?"), ("+", "*"), ("a", "[ab]"), ("(?:", "(?>"), ("a", "(?:a|a)"), ("$", r"\Z")]


@st.composite
def pairs(draw):
    """Mostly two that are much alike, since others differ at once."""
    first = draw(patterns)
    changed = [first.replace(old, new, 1) for old, new in CHANGES if old in first]
    return first, draw(st.one_of(st.sampled_from([first, *changed]), st.just(f"(?>{first})")))


def result(module, source, mode, text):
    pattern = module.compile(source)
    found = pattern.finditer(text) if mode == "findall" else [getattr(pattern, mode)(text)]
    return [match.regs for match in found if match]


def kind_of_difference(module, sources, mode, text):
    one, other = (result(module, source, mode, text) for source in sources)
    if one == other:
        return None
    return "differently" if one and other else "only_first" if one else "only_second"


def check_against(module, sources, mode):
    comparison = compare(*sources, ALPHABET, mode=mode)
    shortest = {}
    for text in TEXTS:
        shortest.setdefault(kind_of_difference(module, sources, mode, text), len(text))
    for kind in ("only_first", "only_second", "differently"):
        text = getattr(comparison, kind)
        assert text is None or kind_of_difference(module, sources, mode, text) == kind
        length = None if text is None or len(text) > len(TEXTS[-1]) else len(text)
        assert length == shortest.get(kind), kind


def is_valid(module, source):
    try:
        return bool(module.compile(source))
    except re.error:
        return False


@examples(1)
@given(st.one_of(pairs(), st.tuples(patterns, patterns)), st.sampled_from(MODES))
def test_it_agrees_with_re_on_all_short_texts(sources, mode):
    assume(all(is_valid(re, source) for source in sources))
    # `re` can keep a group from a path that failed. Where it does, there is nothing to agree with.
    for source in sources:
        assume(all(result(re, source, mode, t) == result(thompson, source, mode, t) for t in TEXTS))
    check_against(re, sources, mode)


_beyond_re = grammar.patterns(
    [*"aab.", "a*", "b+?", "$", "(?:a|ab)"],
    ["(?:", "(?<=", "(?<!", "(?=", "(?>"],
    ["", "?", "+"],
    5,
)


@given(st.one_of(_beyond_re, grammar.recalling), _beyond_re, st.sampled_from(MODES))
def test_it_agrees_with_the_engines_on_lookbehinds_and_references(first, second, mode):
    assume(is_valid(thompson, first))
    try:
        check_against(thompson, (first, second), mode)
    except thompson.UnsupportedError:
        assume(False)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("<.*>", "<.*?>", ("<>>", "<>>", None, "<>>")),
        ("a|ab", "ab|a", ("ab", "ab", None, "ab")),
        (r"^(\w+\s?)*$", r"^(\w++\s?)*$", (None, None, None, None)),
        ("(a)*", "(a*)", ("", "", "", "")),
        ("(a)", "a", ("a", "a", "a", "a")),
        ("a+b", "(?<!a)a+b", (None, None, None, None)),
        ("a|b", "a|(?<!a)b", (None, None, None, "ab")),
        ("|a", "", (None, None, "a", "a")),
        ("(?=(a+))a", "(?=(a+?))a", ("aa", "aa", None, "aa")),
        ("(?:(?=(a+)).)+", "(?:(?=(a+?)).)+", (None, None, None, None)),
        (r"(['\"]).*?\1", r"(['\"])(?:(?!\1).)*\1", (None, None, '"""', None)),
        (rb"\xff+", rb"\xff+?", (b"\xff\xff", b"\xff\xff", None, b"\xff\xff")),
    ],
)
def test_known_differences(first, second, expected):
    assert tuple(compare(first, second, mode=mode).counterexample for mode in MODES) == expected


def test_without_a_mode_it_keeps_its_meaning():
    assert compare("<.*>", "<.*?>") == Comparison(None, None)


def test_what_it_cannot_tell_is_an_error():
    with pytest.raises(thompson.UnsupportedError, match="inside a lookbehind"):
        compare("(?<=(a))b", "(?<=(a))b", mode="search")
    with pytest.raises(thompson.UnsupportedError, match="limit of 100 states"):
        compare("[ab]{20}a", "[ab]{20}a", max_states=100, mode="search")
    with pytest.raises(ValueError, match="mode must be"):
        compare("a", "a", mode="sub")


def test_the_command(command):
    status, output, _ = command(main, "compare", "<.*>", "<.*?>")
    assert status == 0 and "--mode" in output
    status, output, _ = command(main, "compare", "<(.*)>", "<(.*?)>", "--mode", "search")
    assert status == 1 and output.splitlines()[1:] == [
        "on '<>>'",
        "    the first finds '<>>' at 0, group 1 '>' at 1",
        "    the second finds '<>' at 0, group 1 '' at 1",
    ]
    status, output, _ = command(main, "compare", "(?P<x>a)", "(a)", "--mode", "match")
    assert status == 0 and "other names" in output


def test_only_an_empty_text_tells_these_apart():
    differs = not re.match(r"\B", "")  # before Python 3.14
    assert compare(r"\B", r"(?!\b)", mode="match").counterexample == ("" if differs else None)
