"""Every engine against `re` and against the reference simulation."""

import itertools
import random
import re
import sys

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import thompson
from tests.regex import grammar
from tests.regex.engines import (
    VARIANTS,
    by_engine,
    by_reference,
    counting,
    forced,
    nfa_of,
    observe,
    unless_it_hangs,
)

every_engine = pytest.mark.parametrize("variant", VARIANTS)
WORDS = "|".join(a + b + c for a in "abk" for b in ("", "b", "я") for c in ("", "a", "bc"))
CORPUS = [
    *(r"(a*)* (|a)+ (a|b|)*c (a*)+ (a*?)* (?:()|a)+ (a?){2,3}? ((a*)*b?)* (a|ab)(c|bcd)".split()),
    *(r"\bfoo\b (?i)FOO|bar|baz \w+@\w+\.com \s*#\s?(\w+) (?m)^\w+$ a$ .*[^A-Z]|[A-Z]".split()),
    *(r"(?i)шерлок|ватсон [a-c]{3}\s+.{0,9}foo (?<=a)b+(?=\s) (?>a+|b)+c a*+a \d{2,}|😀+".split()),
    *(r'(?:(?=(a)|(b)).)* (?=.*c)(?!.*я).{3} "([^"]*)" (?s)a.*?c (\w)(\w)(\w)(\w)(\w)+ \B'.split()),
    f"({WORDS})+",
    f"(?i)(?:{WORDS}|[ab]c|\\d)\\b",
]
PIECES = [*'aaabbc  \n#"', "foo", "FOO", "baz", "x@y.com", "AB", "12", "bcd", "z" * 40, "K"]


def long_texts():
    rng = random.Random(1)
    for extra in ([], ["é"], ["Шерлок", "я", "\u212a", "ватсон"], ["😀", "я"]):
        for size in (0, 3, 10, 20, 40, 300):
            yield "".join(rng.choices(PIECES + extra, k=size))


@every_engine
@pytest.mark.parametrize("source", CORPUS)
def test_corpus(variant, source):
    ours, theirs = forced(variant, source), re.compile(source)
    for text in long_texts():
        assert observe(ours, text) == observe(theirs, text)
        assert observe(ours, text, 2, len(text) + 2) == observe(theirs, text, 2, len(text) + 2)
    if source.isascii():
        ours, theirs = forced(variant, source.encode()), re.compile(source.encode())
        for data in map(str.encode, long_texts()):
            assert observe(ours, data) == observe(theirs, data)


@given(grammar.re_is_right, st.lists(grammar.texts, min_size=4, max_size=4), st.integers(0, 3))
def test_every_engine_agrees_with_re(source, texts, pos):
    theirs, engines = re.compile(source), [forced(variant, source) for variant in VARIANTS]
    for text in texts:
        for window in ((), (pos, pos + 3)):
            expected = observe(theirs, text, *window)
            assert [observe(ours, text, *window) for ours in engines] == [expected] * len(engines)
        assert by_reference(nfa_of(source), text) == by_engine(theirs, text)


@given(grammar.everything, st.lists(grammar.texts, min_size=4, max_size=4))
def test_every_engine_agrees_with_the_reference(source, texts):
    nfa, engines = nfa_of(source), [forced(variant, source) for variant in VARIANTS]
    for text in texts:
        expected = by_reference(nfa, text)
        assert [by_engine(ours, text) for ours in engines] == [expected] * len(engines)
        assert all(observe(ours, text) == observe(engines[0], text) for ours in engines)


@given(st.one_of(grammar.everything, grammar.ambiguous), grammar.long_texts, st.integers(0, 40))
def test_every_engine_agrees_with_the_reference_on_long_texts(source, text, pos):
    """`re` would hang on many of these. So would the reference, on nested lookarounds."""
    engines = [forced(variant, source) for variant in VARIANTS]
    for window in ((), (pos, len(text) - pos // 2)):
        first, *others = (observe(ours, text, *window) for ours in engines)
        assert others == [first] * len(others)
    if len(re.findall(r"\(\?<?[=!>]|[*+?}]\+", source)) <= 1:
        assert by_engine(engines[0], text) == by_reference(nfa_of(source), text)


@given(grammar.re_is_right, grammar.long_texts)
def test_every_engine_agrees_with_re_on_long_texts(source, text):
    expected = unless_it_hangs(lambda: observe(re.compile(source), text))
    assume(expected)
    for variant in VARIANTS:
        assert observe(forced(variant, source), text) == expected, variant


@given(grammar.possessive, grammar.texts)
def test_possessive_repeats_agree_with_re(source, text):
    source = re.sub(r"\((?!\?)", "(?:", source)
    assert observe(thompson.compile(source), text) == observe(re.compile(source), text)


def small_patterns(size):
    if size == 1:
        yield from ("a", "b", "", "$")
        return
    for inner in small_patterns(size - 1):
        yield from (form.format(inner) for form in ("({})*", "({})+", "({})??", "(?={})", "(?>{})"))
    for left in range(1, size - 1):
        for pair in itertools.product(small_patterns(left), small_patterns(size - 1 - left)):
            yield from ("{}{}".format(*pair), "(?:{}|{})".format(*pair))


@pytest.mark.slow
@pytest.mark.parametrize("variant", ["eager", "unanchored-dfa", "backtrack", "backward"])
def test_all_small_patterns_on_all_small_texts(variant):
    texts = ["".join(t) for n in range(4) for t in itertools.product("ab", repeat=n)]
    for source in {pattern for size in range(1, 6) for pattern in small_patterns(size)}:
        ours, theirs = forced(variant, source), re.compile(source)
        assert [observe(ours, t) for t in texts] == [observe(theirs, t) for t in texts], source


@given(grammar.re_is_right, grammar.texts, st.integers(-1, 2))
def test_the_loops_agree_with_re(source, text, count):
    def results(pattern):
        template = r"<\g<0>\n" + r"\1" * bool(pattern.groups) + "я>"
        replaced = [pattern.subn(each, text, count) for each in (template, "", lambda m: m[0] * 2)]
        return pattern.findall(text), pattern.split(text, count), replaced

    assert results(thompson.compile(source)) == results(re.compile(source))


EVERY_CHARACTER = "".join(map(chr, range(sys.maxunicode + 1)))


@pytest.mark.parametrize("source", [r"\w+", r"\d+", r"\s+", r"(?i)[^\W\d]+", r"(?a)\S+", r"\b."])
def test_classes_over_all_of_unicode(source):
    assert thompson.findall(source, EVERY_CHARACTER) == re.findall(source, EVERY_CHARACTER)


@pytest.mark.slow
@pytest.mark.parametrize("form", ["(?i){}", "(?i)[{0}-{0}_]", "(?ai){}"])
def test_case_folding_of_every_cased_character(form):
    cased = "".join(c for c in EVERY_CHARACTER if c.lower() != c or c.upper() != c)
    for source in map(form.format, cased):
        assert thompson.findall(source, cased) == re.findall(source, cased), source


@every_engine
@pytest.mark.parametrize(
    ("source", "text", "regs"),
    [
        (r"(?<=a+)b", "xaab", ((3, 4),)),
        (r"(?<=(a+))b", "xaab", ((3, 4), (1, 3))),
        (r"(?<!^a*)b", "abxb", ((3, 4),)),
        (r"(?<=(\d+)(\d+))$", "1053", ((4, 4), (0, 1), (1, 4))),
        (r"(?:(a)|b)*+", "ab", ((0, 2), (0, 1))),
        ("(?i)[\U00010400x]", "\U00010400", ((0, 1),)),
    ],
)
def test_where_re_refuses_or_is_wrong(variant, source, text, regs):
    assert forced(variant, source).search(text).regs == regs


def stretches(rng, letters, longest):
    return "".join(rng.choice(letters) * rng.randint(1, longest) for _ in range(60))


@every_engine
@pytest.mark.parametrize(
    "source",
    [
        *r"a{5,40}b a{40,}?b{2,90} (?s)(.{1,70})(?:c|$) [ab]{33}c (?<=a{35})b".split(),
        *r"(a{2,50}?)(a{0,9})b [^c]*?a{50} (.){3,40}c".split(),
        *r"a{1,45}+[ab] (?=[ab]{20,60}c)b \b[ab]{3,70}\b (?:a{2,30}b{1,30}){2}".split(),
    ],
)
def test_counts_longer_than_a_vector(variant, source):
    rng, ours, theirs = random.Random(2), forced(variant, source), re.compile(source)
    for letters, longest in (("aabc", 60), ("ab ", 30), ("aaabbcя", 45), ("ab😀c", 80)):
        text = stretches(rng, letters, longest)
        assert observe(ours, text) == observe(theirs, text)


@pytest.mark.parametrize("variant", ["auto", "unanchored-dfa", "backward"])
def test_a_huge_count(variant):
    pattern = forced(variant, "(?s)^(.{0,2000000}?)(x{100000})$")
    assert pattern.match("ax" * 1000 + "x" * 100_005).regs[1] == (0, 2005)
    assert pattern.match("x" * 99_999) is None


@pytest.mark.parametrize("flags", ["", "(?i)"])
def test_a_word_list_keeps_its_priorities(flags):
    rng = random.Random(3)
    words = ["".join(rng.choices("abAяs", k=rng.randint(1, 6))) for _ in range(3000)]
    words[::50] = [rng.choice([r"a\w", "[ab]я", "b+", "(s)a"]) + word for word in words[::50]]
    source, text = (
        flags + "|".join(sorted(words, key=len)[::-1][:2000] + words),
        stretches(rng, "abAяsſ ", 2) * 9,
    )
    assert observe(thompson.compile(source), text) == observe(re.compile(source), text)


def test_more_words_than_there_may_be_states():
    words = [f"{'prefix' * 5}{number}" for number in range(40_000)]
    assert thompson.findall(rf"\b(?:{'|'.join(words)})\b", f"{words[7]}x {words[-1]}") == words[-1:]


CHANGES = ["prefilters", "to_unanchored_dfa", "to_backtrack"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "changes"),
    [
        ("needle", ["prefilters"]),
        (r"(?<=ab)\w{4}", ["prefilters"]),
        (r"(\w+)@\w+", ["prefilters"]),
        (r"(?:aa|b){1,4}(a|ab) ", [*CHANGES, "to_anchored_dfa"]),
        (r"[ab]*aaab[ab]{8}c", ["prefilters", "to_anchored_dfa", "to_unanchored_dfa"]),
        (r"(?:a|b|ab)*a[ab]{16}\b", ["to_anchored_dfa", "dfa_gave_up", "to_backtrack"]),
    ],
)
def test_answers_stay_the_same_while_a_pattern_changes_engines(source, changes):
    rng, ours, backward = random.Random(4), forced("auto", source), forced("backward", source)
    kinds = [["a", "b"] * 9 + ["c"], ["needle", "need", " ", "x@y"], ["ab ", "я", "z" * 99]]
    texts = ["".join(rng.choices(kinds[turn // 3 % 3], k=2000)) for turn in range(40)]
    with counting() as counts:
        found = [[m.regs for m in ours.finditer(text)] for text in texts]
    theirs = backward if "dfa_gave_up" in changes else re.compile(source)  # re would hang on that
    assert found == [[m.regs for m in theirs.finditer(text)] for text in texts]
    assert [change for change in changes if not counts[change]] == []
