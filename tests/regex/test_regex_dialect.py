"""`thompson.regex` gives the answers of `regex`, or refuses by name."""

import copy
import gc
import inspect
import pickle
import sys
import weakref
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest
import regex
from hypothesis import assume, given
from hypothesis import strategies as st
from regex import _regex

import thompson.regex as ours
from tests.effort import examples
from tests.regex import regex_suite
from tests.regex.beside_regex import (
    ALPHABETS,
    compiled,
    drawn,
    forced,
    observed,
    observed_in_part,
    same_answers,
    seen,
)
from tests.regex.engines import MEMO_VARIANTS, VARIANTS

EVERYTHING = "".join(map(chr, range(sys.maxunicode + 1)))
follows_this_release = pytest.mark.skipif(
    regex.__version__ != ours.__version__, reason="another release of regex is installed"
)
randoms = st.randoms(use_true_random=True)
texts = st.one_of([st.text(alphabet, max_size=6) for alphabet in ALPHABETS])
windows = st.one_of(st.just(()), st.tuples(st.integers(-2, 3), st.integers(-1, 6)))
cases = st.lists(
    st.builds(lambda text, window: (text, *window), texts, windows), min_size=3, max_size=5
)


@follows_this_release
def test_its_own_suite():
    outcomes = regex_suite.outcomes()
    different = [each for each in outcomes if each.kind == regex_suite.DIFFERENT]
    assert [
        each.source for each in different if "unknown property at position" not in each.source
    ] == []
    assert Counter(each.kind for each in outcomes)[regex_suite.PASSED] > 3500


@follows_this_release
def test_that_suite_passes_on_regex_and_can_fail(monkeypatch):
    assert {each.kind for each in regex_suite.outcomes(regex)} == {regex_suite.PASSED}
    monkeypatch.setattr(ours, "findall", lambda *arguments, **options: [])
    assert Counter(each.kind for each in regex_suite.outcomes())[regex_suite.DIFFERENT] > 100


@follows_this_release
@examples(8)
@given(randoms, st.booleans(), cases)
def test_the_answers_of_regex(rng, recalls, cases):
    assume(same_answers(drawn(rng, recalls=recalls), cases))


@examples(4)
@given(randoms, st.booleans(), st.sampled_from(list(VARIANTS)), cases)
def test_every_engine_gives_the_same_captures(rng, recalls, variant, cases):
    source = drawn(rng, recalls=recalls)
    try:
        usual = compiled(ours, source)
    except ours.UnsupportedError:
        usual = None
    assume(usual is not None)
    for name in [variant, "backward", *(() if usual.linear else MEMO_VARIANTS)]:
        for case in cases:
            assert observed(forced(name, source), *case) == observed(usual, *case), name


def every_text(alphabet, longest):
    return [
        "".join(text) for length in range(longest + 1) for text in product(alphabet, repeat=length)
    ]


@pytest.mark.parametrize(
    "source",
    r"""(?<n>a)|(?<n>b)+ (?<n>a(?<n>b)*)+ a(?i)b|c (?|(a)|(b)(a))(b)? (?|(?<x>a)|(?<y>b))(a)
    (?r)(a)(b)* (?r)(?<=a)b+ (?r)^a|b$ (?r)(?>a|ba)+ (?r)\1(a|b) (?<=(\w)+)b (?<=\1(a))b
    (?:\2B|(a)(b))+
    \Ga (?:\G|b)a .*?(?:\G|b)a (?:\Ga|b)+ (?<=\G..) (?r)\Ga (?!\G)a a\Kb? (?:a\K)*b (?r)a\Kb
    \ma|b\M \R+ (?(?=a)a+|b) (?(?<=(a))b|a) (?(DEFINE)(a))b (a(*F))|b \B""".split(),
)
def test_each_feature_on_every_short_text(source):
    assert same_answers(source, [(text,) for text in every_text("abB\n", 4)])


@pytest.mark.parametrize(
    "source", [r"\d{2}-(\d+)x", r"(ab)+c|b(a)", r"(?r)a(b+)1", r"(['1])a\1", r"a(?=bc)b"]
)
def test_partial_matches_and_their_groups(source):
    cases = [(text,) for text in every_text("abc1-", 4)]
    assert same_answers(source, cases, observed_in_part)
    for (text,) in cases:
        pos = 0 if "(?r)" in source else 1
        last = [[*x.finditer(source, text, pos=pos, partial=True)][-1:] for x in (regex, ours)]
        assert [*map(seen, last[0])] == [*map(seen, last[1])], text


@pytest.mark.parametrize(
    "inner", [r"\b\w+", r"(?<=a)b*", r"(?<=a.*)\w", r"^\w", r"\w*+", r"(?<!ab)\w"]
)
def test_in_reverse_it_sees_what_is_before_pos_but_does_not_take_it(inner):
    """The oracle is a search forward for each span, since there `regex` does look before `pos`."""
    backward, forward = ours.compile(f"(?r){inner}"), regex.compile(inner)
    for text, pos in product(every_text("ab ", 4), range(3)):
        if pos <= len(text):
            assert bool(backward.fullmatch(text, pos)) == bool(forward.fullmatch(text, pos)), text
            assert all(found.start() >= pos for found in backward.finditer(text, pos))


@pytest.mark.parametrize(
    "source", [r"(a)+b", r"^x*", r"(?<=^x*)(a)", r"\Gx", r"b\Kx{0,9}", r"x$", "y"]
)
@pytest.mark.parametrize("far", [0, 1000, 1030, 9000])
def test_a_search_in_reverse_of_a_long_text(source, far):
    text = "x" * 20_000 + "aab" + "x" * far + "\n" * (far == 1000)
    for call in ("search", "match"):
        found = [getattr(module, call)("(?r)" + source, text) for module in (regex, ours)]
        assert seen(found[0]) == seen(found[1])


@follows_this_release
@pytest.mark.parametrize("prefix", ["", "(?i)", "(?a)"])
def test_classes_have_the_members_that_they_have_in_regex(prefix):
    names = "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit"
    sources = [
        *r"\w \W \d \s \h [\w-] [^\d\s] \p{L} [k-s]".split(),
        *(f"[[:{x}:]]" for x in names.split()),
    ]
    for source in sources:
        runs = f"{prefix}{source}+"
        assert ours.findall(runs, EVERYTHING) == regex.findall(runs, EVERYTHING), runs


@follows_this_release
def test_every_property_of_regex_is_known():
    sample = EVERYTHING[:0x3100:7] + EVERYTHING[0x1F000:0x20000:11]
    for name, (_, values) in _regex.get_properties().items():
        for source in (rf"\p{{{name}}}+", *(rf"\p{{{name}={x}}}+" for x in list(values)[-3:])):
            assert ours.findall(source, sample) == regex.findall(source, sample), source


@follows_this_release
def test_case_is_folded_as_in_regex():
    cased = regex.findall(r"\p{Cased}", EVERYTHING)
    doubled = ours.compile(r"(?i)(.)\1")
    for char in cased:
        others = "".join({char, *char.upper(), *char.lower(), *char.casefold(), *"iIİıſςẞ\u212a"})
        assert ours.findall(char, others, ours.I) == regex.findall(char, others, regex.I), char
        for other in others:
            assert bool(doubled.match(char + other)) == bool(
                regex.match(r"(?i)(.)\1", char + other)
            )


@pytest.mark.parametrize(
    "source", ["ss", "ß", "sss", "s+s", "[ßx]s", "ffi", "ﬃ", "stß", "[s]s", r"\L<w>s"]
)
def test_full_case_folding(source):
    assert same_answers("(?fi)" + source, [(text,) for text in every_text("sßfiﬁﬀﬃﬆ", 3)])


@pytest.mark.parametrize("source", ["FIL", "fil", "FİL", "fıl", "fii", "ffI"])
def test_the_turkish_letters_i_under_full_case_folding(source):
    assert same_answers("(?fi)" + source, [(text,) for text in every_text("fiIİıﬁl", 3)])


@pytest.mark.parametrize(
    ("source", "name"),
    [
        (r"\((?R)?\)", "recursion"),
        (r"(a)(?-1)", "recursion"),
        (r"(?<n>a)(?&n)", "recursion"),
        (r"a(*SKIP)(*F)|b", r"verb \(\*SKIP\)"),
        (r"(?:password){e<=1}", "fuzzy"),
        (r"(?x)a{ 2i + 1s <= 4 : [a-z] }", "fuzzy"),
        (r"(?w)\b", "WORD"),
        (r"(?p)a|ab", "POSIX"),
        (rb"(?L)\w", "LOCALE"),
        (r"(?V1i)(\w)\1", "full case folding"),
        (r"(?V1)(a\1?)+", "inside that group"),
        (r"((?(1)a|b))+", "inside that group"),
        (r"(?:()|a)*\1", "empty iteration"),
        (r"(?=a\K)", r"\\K in a lookaround"),
        (r"(?<=\Ga*)b", r"\\G"),
        (r"(?r)\X", r"\\X"),
        (rb"(?i)[[:upper:]]+", "case of the property 'upper'"),
        ("(?V1)" + "[" * 99 + "a" + "]" * 99, "nested"),
        ("(?fi)" + "s" * 5000, "parts"),
    ],
)
def test_refusals(source, name):
    with pytest.raises(ours.UnsupportedError, match=name):
        ours.compile(source)


def test_a_partial_match_with_a_long_reference_is_refused():
    with pytest.raises(ours.UnsupportedError, match="partial match with a backreference"):
        ours.fullmatch(r"(\w+) \1", "ab a", partial=True)


def test_a_backreference_needs_no_flag_and_has_the_budget():
    assert ours.search(r"(\w+) \1", "it is is")[0] == "is is"
    with pytest.raises(ours.BudgetError):
        ours.search(r"(.+)(.+)(.+)\3\2\1\b\B", "a" * 2000)


def test_the_module_has_the_names_signatures_and_flags_of_regex():
    for name in regex.__all__:
        theirs, mine = getattr(regex, name), getattr(ours, name)
        if isinstance(theirs, int):
            assert mine == theirs, name
        elif inspect.isfunction(theirs):
            spelled = [
                [(x.name, x.default) for x in inspect.signature(each).parameters.values()]
                for each in (theirs, mine)
            ]
            assert [x for x in spelled[0] if x[0] != "kwargs"] == [
                x for x in spelled[1] if x[0] != "lists"
            ]
    for kind in ("Pattern", "Match"):
        public = {name for name in dir(getattr(regex, kind)) if name[0] != "_"}
        assert public <= set(dir(getattr(ours, kind)))


def test_the_default_version_can_be_set(monkeypatch):
    monkeypatch.setattr(ours, "DEFAULT_VERSION", ours.V1)
    assert ours.findall("[a-c--b]", "abc") == ["a", "c"]
    assert ours.findall("(?V0)[[a]]", "a]") == ["a]"]


def test_a_pattern_is_pickled_with_its_lists_and_the_flags_that_it_was_given():
    pattern = ours.compile(r"a(?i)\L<w>", ours.M, w=["b"])
    loaded = pickle.loads(pickle.dumps(pattern))
    assert loaded.findall("AB aB") == ["aB"] and loaded.flags == pattern.flags
    assert copy.deepcopy(pattern) is pattern


def test_a_misspelt_option_is_an_error():
    with pytest.raises(ValueError, match="unused keyword argument 'overlaped'"):
        ours.findall("a", "a", overlaped=True)


def test_splititer_ends_at_its_limit():
    assert list(ours.splititer("(,)", "a,b,c", 1)) == ["a", ",", "b,c"]


def test_captures_outlast_a_change_to_the_buffer():
    buffer = bytearray(b"abc")
    found = ours.match(rb"(\w)+", buffer)
    buffer[:] = b"-"
    assert found.spans(1) == [(0, 1), (1, 2), (2, 3)]


def test_a_detached_match_lets_its_text_go():
    class Text(str):
        pass

    text = Text("--abc--")
    found, gone = ours.search(r"(\w)+", text), weakref.ref(text)
    found.detach_string()
    del text
    gc.collect()
    assert gone() is None and found.captures(1) == ["a", "b", "c"] and found.string is None


def test_threads_may_ask_the_matches_of_one_call_for_their_captures():
    text = ("ab" * 20_000 + " ") * 8
    with ThreadPoolExecutor(4) as pool:
        counts = pool.map(lambda found: len(found.spans(1)), ours.finditer("(ab)+", text))
    assert list(counts) == [20_000] * 8


@pytest.mark.parametrize("source", [r"(a|b)*c", r"(?r)c(a|b)*", r"\G(?:(a)|b)*c", r"(a|b)*\Kc"])
def test_timeouts(source):
    pattern, text = ours.compile(source), "ab" * 500_000
    for call in (
        pattern.search,
        pattern.findall,
        pattern.split,
        lambda *x, **y: pattern.sub("", *x, **y),
    ):
        with pytest.raises(TimeoutError):
            call(text, timeout=0)
    assert pattern.search("c", timeout=-1)
