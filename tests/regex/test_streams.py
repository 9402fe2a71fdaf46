"""Streams, against `finditer`; and partial matches, against every continuation."""

import io
import itertools
import re
from random import Random

import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

import thompson
from tests.regex import grammar
from tests.regex.engines import VARIANTS, counting, forced
from tests.regex.test_agreement import CORPUS, long_texts


def seen(matches):
    return [(m.regs, m.lastindex, m.group(), m.groups()) for m in matches]


def cuttings(text):
    for cuts in itertools.product((False, True), repeat=max(len(text) - 1, 0)):
        edges = [0, *(i + 1 for i, cut in enumerate(cuts) if cut), len(text)]
        yield [text[a:b] for a, b in itertools.pairwise(edges)]


@given(grammar.everything, grammar.texts, st.sampled_from(list(VARIANTS)))
def test_every_way_of_cutting_gives_finditer(source, text, variant):
    pattern = forced(variant, source)
    for pieces in cuttings(text):
        assert seen(pattern.stream().scan(pieces)) == seen(pattern.finditer(text))


@pytest.mark.parametrize("source", [*CORPUS, r"(?s)foo.*?baz", r"(\w+) \1", "foo"])
@pytest.mark.parametrize("variant", ["auto", "unanchored-dfa"])
def test_long_texts_in_pieces_of_any_size(source, variant):
    rng, pattern = Random(0), forced(variant, source)
    for text in ["".join(long_texts()) * 2, "a" * 500 + "b"]:
        edges = [0, *itertools.accumulate(rng.choice([1, 1, 7, 90, 6000]) for _ in text)]
        pieces = [text[a:b] for a, b in itertools.pairwise(edges) if a < len(text)]
        assert seen(pattern.stream().scan(pieces)) == seen(pattern.finditer(text))


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("abc", "xabc"),
        (r"\d+", "12 "),
        (r"a{2,3}", "aaa"),
        (r"a(?=bc)", "abc"),
        (r"a(?!b)", "ac"),
        (r"(?s)<.*?>", "<" + "x" * 20_000 + ">"),
        (r"(a|b)+", "ab" * 10_000 + "c"),
        (r"(\w+\s?)+!", "a" * 70 + "!"),
        (r"(?<=ERROR.*)\d\d", "ERROR " + "ab " * 20 + "12"),
    ],
    ids=range(9),
)
def test_a_match_comes_with_the_character_that_makes_it_certain(source, text):
    stream = thompson.compile(source).stream()
    assert [bool(stream.feed(char)) for char in text] == [False] * (len(text) - 1) + [True]


def test_only_what_is_needed_is_kept():
    stream = thompson.compile(r"(?<=ab)\w+").stream(limit=50)
    assert sum(len(stream.feed("abc " * 100)) for _ in range(100)) == 10_000
    with pytest.raises(BufferError, match="40,002 .* limit of 50"):
        stream.feed("ab" + "c" * 60)
    stream.limit = 100
    assert [found.span() for found in stream.feed("c ")] == [(40_002, 40_063)]


@given(st.one_of(grammar.everything, grammar.ambiguous), grammar.long_texts, st.integers(1, 90))
def test_long_repetitive_texts(source, text, size):
    pattern, pieces = (
        forced("auto", source),
        [text[i : i + size] for i in range(0, len(text), size)],
    )
    assert seen(pattern.stream().scan(pieces)) == seen(pattern.finditer(text))


def test_a_lookbehind_keeps_only_the_text_that_it_could_consume():
    stream = thompson.compile(r"(?<=ERROR.*)\d+").stream(limit=50)
    for _ in range(1000):
        assert stream.feed("abc def 12\n") == []
        assert [found[0] for found in stream.feed("ERROR ") + stream.feed("no. 34\n")] == ["34"]


def test_files_buffers_sets_and_mistakes():
    assert [m[0] for m in thompson.compile(rb"\d+").stream().scan(io.BytesIO(b"1 22"))] == [
        b"1",
        b"22",
    ]
    stream, buffer = thompson.Set([rb"(a)b", rb"c+"]).stream(), bytearray(b"ca")
    found = stream.feed(buffer)
    buffer[:] = b"bc"
    found += stream.feed(buffer) + stream.close()
    assert [(i, m.span(), m.groups()) for i, m in found] == [
        (1, (0, 1), ()),
        (0, (1, 3), (b"a",)),
        (1, (3, 4), ()),
    ]
    with pytest.raises(ValueError, match="closed"):
        stream.feed(b"")
    with pytest.raises(TypeError, match="bytes-like"):
        thompson.compile("a").stream().feed(b"a")


def test_a_match_that_the_caller_keeps_is_not_used_again():
    stream = thompson.compile(r"(\d)\d*").stream()
    kept = [stream.feed(f"{n}0 {n}1 {n}2 ")[n % 3] for n in range(1, 9)]
    assert [(found[0], found[1], found.start()) for found in kept] == [
        (f"{n}{n % 3}", str(n), 9 * (n - 1) + 3 * (n % 3)) for n in range(1, 9)
    ]


SMALL = [
    "a",
    "b",
    "ab",
    "[ab]",
    "",
    "$",
    r"\b",
    r"\B",
    "^",
    "(?<=a)",
    "(?!b)",
    r"[^\s\S]",
    "(?=ab)",
]
small = grammar.patterns(
    SMALL, ["(", "(?=", "(?!", "(?>", "(?<="], ["", "?", "+"], leaves=4, counts="*+?"
)


def endings(longest):
    lengths = range(1, longest + 1)
    return ["".join(each) for n in lengths for each in itertools.product("ab ", repeat=n)]


ENDINGS, MORE_ENDINGS = endings(5), endings(9)


@given(small, st.text("ab ", max_size=3), st.sampled_from(["search", "match", "fullmatch"]))
def test_partial_equals_brute_force(source, text, mode):
    find = getattr(thompson.compile(source), mode)
    found = find(text, partial=True)
    if whole := find(text):
        assert (found.regs, found.partial) == (whole.regs, False)
        return
    for tried in (ENDINGS, MORE_ENDINGS):  # the second only if the first was not enough
        starts = [min(m.start(), len(text)) for ending in tried if (m := find(text + ending))]
        expected = ((min(starts), len(text)), True) if starts else None
        if (found and (found.span(), found.partial)) == expected:
            break
    assert (found and (found.span(), found.partial)) == expected


@given(small, st.text("ab ", max_size=5))
def test_finditer_ends_with_the_partial_match_of_the_rest(source, text):
    pattern = thompson.compile(source)
    whole = [found.regs for found in pattern.finditer(text)]
    found = list(thompson.finditer(source, text, partial=True))
    assert [(each.regs, each.partial) for each in found[: len(whole)]] == [
        (r, False) for r in whole
    ]
    rest = [(each.span(), each.partial) for each in found[len(whole) :]]
    start, end = whole[-1][0] if whole else (-1, 0)
    if start < end:
        last = pattern.search(text, end, partial=True)
        assert rest == ([(last.span(), True)] if last else [])
    else:  # after an empty match it may be too hopeful, but it misses nothing
        later = [m for more in ENDINGS for m in pattern.finditer(text + more, end) if m.end() > end]
        assert not later or rest[0][0][0] <= min(each.start() for each in later)


@pytest.mark.parametrize(
    ("source", "text", "window"),
    [
        (r"\d{4}", "1234 and 12", ()),
        (r"\d{4}", "1234", ()),
        ("ab|cd", "xab abc", (2, 5)),
        ("a", "", ()),
    ],
)
def test_finditer_is_partial_as_in_the_regex_module(source, text, window):
    ours, theirs = (
        [
            (m.span(), m.partial)
            for m in engine.compile(source).finditer(text, *window, partial=True)
        ]
        for engine in (thompson, regex)
    )
    assert ours == theirs and ours[-1][1]


@pytest.mark.parametrize(
    ("source", "text", "mode", "start"),
    [
        (r"\b\w+@\w+\b", "ab " * 1000 + "cd@", "search", 3000),
        (r"a\w*\b\Bx|b\w*\bя", "c " + "ab" * 1000, "search", None),
        (r"a\w*\b\Bx|b\w*\b ", "c " + "ab" * 1000, "search", 3),
        (r"(?<=ERROR.*)\d\d\b", "ERROR " + "x " * 1000 + "1", "search", 2006),
        (r"(?<=ERROR.*)\d\d\b", "ERROR\n" + "x " * 1000 + "1", "search", 2007),
        (r"(?<=^(?:ab)*)c\bd", "ab" * 1000, "search", None),
        (r"(?=[^\0-\xff])\w\b", "", "match", 0),  # only a wide character can complete it
        (r"(?=[^\0-\xff])[a-z]", "", "match", None),
        (r"(?=[^\0-\xff])\d\b", "", "match", 0),
        (r"(?=[а-٠])\d\b", "", "match", 0),
        (r"(?=[а-я])\d\b", "", "match", None),
        (r"(?>a*)ab", "aaa", "match", None),
        (r"(?>a|ab)c", "ab", "match", None),
        (r"a$\n?b", "a\n", "match", None),
        ("(?=" * 60 + "ab" + ")" * 60 + "ac", "a", "match", None),
        (r"(?=.{20}a)b+$", "b", "match", None),  # its graph of places would be too large
        (r"""(["'])\w*\1\B""", "'ab", "fullmatch", 0),
        (r"""(["'])\w*(?!\1)['"]\1\b\B""", "'ab", "fullmatch", None),
    ],
    ids=range(18),
)
def test_partial_with_tests_on_long_texts(source, text, mode, start):
    for variant in VARIANTS:
        found = getattr(forced(variant, source), mode)(text, partial=True)
        assert (found and found.span()) == (None if start is None else (start, len(text)))


def test_a_password_rule():
    rule = thompson.compile(r"(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[^\w\s])\S{8,12}")
    typed = ["", "a", "aaaaaaaaa", "aaaaaaaaaa", "a b", "aB3!aaaa"]
    with counting() as counts:
        answers = [rule.fullmatch(text, partial=True) for text in typed]
    assert [found and found.partial for found in answers] == [True, True, True, None, None, False]
    assert counts["partial_steps"] < 20_000  # it builds only what it meets


def test_a_form_field():
    date = thompson.compile(r"^(\d{4})-(0[1-9]|1[0-2])$")
    answers = [date.fullmatch(text, partial=True) for text in ("", "2031-1", "2031-13", "2031-12")]
    assert [found and found.partial for found in answers] == [True, True, None, False]
    assert answers[1].groups() == (None, None) and isinstance(answers[1], re.Match)
    assert thompson.search(rb"END", bytearray(b"the EN"), partial=True)[0] == b"EN"
    assert thompson.match(r"(?=.*\d)[a-z]{3}$", "ab", partial=True) is None
