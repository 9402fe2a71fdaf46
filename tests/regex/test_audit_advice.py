"""The audit's advice, against the plain backtracker's steps and against `re`."""

import re
from itertools import product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import thompson
from tests.effort import examples
from tests.regex.test_audit import MODES, patterns
from tests.regex.test_compare_results import result
from thompson.auditing.rewriting import rewrites
from thompson.auditing.sites import Call
from thompson.auditing.slowness import HARMLESS_STEPS, SLOW_STEPS, Steps, safe_length, slow_text
from thompson.automata.graphs import Effort
from thompson.nfa.backtracking import visits

LONGEST = 5
TEXTS = ["".join(each) for n in range(LONGEST + 1) for each in product("abc", repeat=n)]


def arrivals(nfa, text, mode):
    """In the states that the audit keeps."""
    kinds = [nfa.states[path.state].kind for path in visits(nfa, text, mode, inside=True)]
    twice = kinds.count("commit") // 2  # from inside an atomic group, and from outside
    return sum(kind not in ("empty", "enter", "check") for kind in kinds) - twice


def nfa_of(source):
    return thompson.build_nfa(thompson.to_postfix(thompson.parse(source), False))


@pytest.mark.slow
@examples(0.5)
@given(patterns, st.sampled_from(MODES), st.integers(5, 600))
def test_no_text_within_the_safe_length_takes_more_steps(source, mode, steps):
    length = safe_length(source, 0, Call(mode), steps, LONGEST)
    nfa = nfa_of(source)
    texts = [*TEXTS, *[text.replace("c", "\n") for text in TEXTS if "c" in text]]
    assert all(arrivals(nfa, text, mode) <= steps for text in texts if len(text) <= length)


@given(patterns, st.sampled_from(["match", "fullmatch"]), st.text("abc\n", max_size=6))
def test_the_count_on_one_text_is_the_backtrackers(source, mode, text):
    assume("(?<" not in source)  # whose bodies it leaves out
    assert Steps(source, 0, mode, Effort(10**7)).on(text, 0) == arrivals(nfa_of(source), text, mode)


@pytest.mark.parametrize(
    ("source", "mode", "worst"),
    [
        (r"host=(?:[.-]|[^\s.])+\.[a-z]{2}", "match", lambda n: "host=" + "-" * (n - 5)),
        (r"^(\w+\s?)*$", "search", lambda n: "a" * (n - 1) + "!"),
        (r"(?:ab|ac)*(?:ab|ac)*d", "match", lambda n: "ab" * (n // 2)),
        (r"\s*\s*x", "findall", lambda n: " " * n),
    ],
)
def test_the_safe_length_is_not_far_too_low(source, mode, worst):
    length = safe_length(source, 0, Call(mode), HARMLESS_STEPS, 5000)
    steps = Steps(source, 0, mode, Effort(10**7)).on(worst(length), 0)
    assert HARMLESS_STEPS / 8 < steps <= HARMLESS_STEPS


@pytest.mark.parametrize("source", ["(a+)+b", r"\s*\s*x", r"x(?:ab)+(?:ab)+c", ".{0,500}.{0,500}x"])
def test_the_slow_text_takes_about_that_many_steps(source):
    finding = thompson.audit(source)
    text = finding.text(slow_text(finding).n)
    assert 0.7 < Steps(source, 0, "search", Effort(10**9)).on(text, 0) / SLOW_STEPS < 2.1


@pytest.mark.parametrize(
    ("source", "mode", "expected", "differs_on"),
    [
        (r"^(\w+\s?)*$", "search", r"^(\w++\s?)*$", None),
        (r"(?:\d+|-)+;", "match", r"(?:\d|-)+;", None),
        (r"(a+)+b", "search", r"(?<!a)(a+)b", None),
        (r'"(?:\\.|[^"])*"', "match", r'"(?>\\.|[^"])*"', '"\\"'),
        (r"(?:/\*.*?\*/\s*)*#", "match", r"(?:/\*(?>.*?\*/)\s*)*#", "/**/*/#"),
        (rb"(?x) (?: [a-z]+ , ? )+ $  # list", "match", rb"(?x) (?: [a-z] , ? )+ $  # list", None),
    ],
)
def test_known_rewrites(source, mode, expected, differs_on):
    best = rewrites(source, 0, [Call(mode)], False)[0]
    assert (best.pattern, best.degree, best.differs_on) == (expected, 1, differs_on)


def test_a_rewrite_for_a_schema_is_javascript_too():
    (best,) = rewrites(r"^(\w+\s?)*$", 0, [Call("search")], True)
    assert (best.pattern, best.has_same_spans) == (r"^(\w\s?)*$", True)
    (best,) = rewrites(r'^"(?:\\.|[^"])*"', 0, [Call("search")], True)
    assert best.pattern == r'^"(?:\\.|[^"\\])*"'


_runs = st.lists(
    st.sampled_from(["a*", "a+", "[ab]+", "(b*)", "(.+)", "a", "b?", ".*?", "[^b]", "(?:a|ab)"]),
    min_size=1,
    max_size=3,
).map("".join)
overlapping = st.builds(
    str.format,
    st.sampled_from(["{}{}c", "(?:{})+{}$", "({})*{}$", "(?={}c){}", "(?:{}|{})+c"]),
    _runs,
    _runs,
)


@pytest.mark.slow
@examples(0.25)
@given(overlapping, st.sampled_from(MODES))
def test_what_is_said_of_a_rewrite_is_true_on_re(source, mode):
    assume(thompson.audit(source, 0, mode).growth in ("polynomial", "exponential"))
    for rewrite in rewrites(source, 0, [Call(mode)], False):
        assert thompson.audit(rewrite.pattern, 0, mode).degree == rewrite.degree
        said = rewrite.differs_on
        for text in TEXTS if said is None else [x for x in TEXTS if len(x) < len(said)]:
            assert result(re, source, mode, text) == result(re, rewrite.pattern, mode, text)
        if said is not None:
            assert result(re, source, mode, said) != result(re, rewrite.pattern, mode, said)
