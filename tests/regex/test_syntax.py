"""The parser, its errors and its limits."""

import re
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import thompson
from tests.effort import examples
from tests.regex.engines import observe

FRAGMENTS = [
    *"()[]{}|*+?.^$\\-,:<>=!#P aB1209\né",
    *r"(? (?: (?P<n> (?P=n) (?<= (?<! (?= (?> (?# (?i) (?x) (?-i: (?a: (?( [^ {1,2} {,}".split(),
    *r"(?(1) (?(n) (a)".split(),
    *r"\d \b \x4 \u00e9 \U0011 \N{ \N{DIGIT\ ONE} \07 \400 \1 \Z \q && -- \]".split(),
]
soup = st.lists(st.sampled_from(FRAGMENTS), max_size=7).map("".join)


def outcome(engine, source):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        engine.purge()
        try:
            pattern = engine.compile(source, thompson.BACKREFS)
        except re.error as error:
            return error
    text = "aB1 -,é\n{:}" if isinstance(source, str) else b"aB1 -,\xe9\n{:}"
    found = observe(pattern, text), pattern.flags, dict(pattern.groupindex)
    return found, [(each.category, str(each.message)) for each in caught]


@examples(20)
@given(soup, st.booleans())
def test_any_text_is_a_pattern_or_an_error_as_in_re(source, as_bytes):
    source = source.encode("latin-1") if as_bytes else source
    ours = outcome(thompson, source)
    theirs = outcome(re, source)
    if not isinstance(theirs, re.error):
        assert ours == theirs
    elif "fixed-width" not in theirs.msg:
        assert isinstance(ours, thompson.error)
        # re reads a token ahead, so it meets a final backslash before an earlier mistake.
        assert (ours.msg, ours.pos) == (theirs.msg, theirs.pos) or "end of pattern)" in theirs.msg


def test_an_error_gives_its_place():
    with pytest.raises(re.error) as caught:
        thompson.compile("(?x) a\n  b**")
    error = caught.value
    assert (error.msg, error.pos, error.lineno, error.colno) == ("multiple repeat", 11, 2, 5)


@pytest.mark.parametrize(
    ("source", "reason", "pos"),
    [
        (rb"(?L)\w", "LOCALE", 0),
        ("((a{1000}){1000}){1000}", "states", 17),
        ("a{99999999999999999999}", "too large", 2),
        ("(?:){400000000}", "states", 4),
        ("(" * 100_000, "nested", 1000),
        ("(" * 30 + "a*" + ")+" * 30, "states", 65),
        ("(" * 999 + "a" + ")*" * 999, "states", 0),
    ],
    ids=range(7),
)
def test_refusals(source, reason, pos):
    with pytest.raises(thompson.UnsupportedError, match=reason) as caught:
        thompson.compile(source)
    assert caught.value.pos == pos


@pytest.mark.parametrize(
    ("opener", "closer"), [("(", ")"), ("(", ")*"), ("(?:b|", ")+?"), ("(?>", ")"), ("(?=(", "))a")]
)
def test_deep_nesting(opener, closer):
    pattern = thompson.compile(opener * 500 + "a" + closer * 500)
    assert (
        pattern.match("a" + "-" * 9000).span() == pattern.search("a" + "-" * 9000).span() == (0, 1)
    )


def test_only_the_lesson_writes_counts_out():
    assert thompson.match("(x{1,1000000000})", "x" * 100_001).span(1) == (0, 100_001)
    with pytest.raises(thompson.UnsupportedError, match="written out"):
        thompson.to_postfix(thompson.parse("x{1,1000000}"))


@pytest.mark.parametrize(
    ("source", "postfix"),
    [
        ("a(b|c)*d", "a b c | (1) * · d ·"),
        ("a{2,3}?", "a a · a ?? ·"),
        ("[ab]+|", "[ab] + ε |"),
        (r"(?<=ab)\b", r"b a · (?<=) \b ·"),
    ],
)
def test_postfix(source, postfix):
    assert str(thompson.to_postfix(thompson.parse(source))) == postfix
