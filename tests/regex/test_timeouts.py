"""Every call that takes a timeout keeps it.

No test times a call. Each counts the steps, and fails if the call goes on to do most of its work.
"""

import re
import time
from contextlib import suppress

import pytest

import thompson
from tests.regex.engines import VARIANTS, counting, forced
from thompson.engines.strategy.sets import alternation, patterns

BRIEF = 0.005  # seconds
TEXT = "ab" * 10**7
SLOW = r"(?=(?:a|b|ab){1,300}\b\B)"  # thousands of steps for each character
STEPS_IN_SECONDS = 10**9

CALLS = {
    "search": lambda p, text, **limit: p.search(text, **limit),
    "match": lambda p, text, **limit: p.match(text, **limit),
    "prefixmatch": lambda p, text, **limit: p.prefixmatch(text, **limit),
    "fullmatch": lambda p, text, **limit: p.fullmatch(text, **limit),
    "partial": lambda p, text, **limit: p.search(text, partial=True, **limit),
    "finditer": lambda p, text, **limit: list(p.finditer(text, **limit)),
    "partial finditer": lambda p, text, **limit: list(p.finditer(text, partial=True, **limit)),
    "scanner": lambda p, text, **limit: p.scanner(text, **limit).search(),
    "findall": lambda p, text, **limit: p.findall(text, **limit),
    "split": lambda p, text, **limit: p.split(text, **limit),
    "sub": lambda p, text, **limit: p.sub("", text, **limit),
    "subn": lambda p, text, **limit: p.subn("", text, **limit),
    "Set.matches": lambda p, text, **limit: thompson.Set([p]).matches(text, **limit),
    "Set.first": lambda p, text, **limit: thompson.Set([p]).first(text, **limit),
    "Set.finditer": lambda p, text, **limit: list(thompson.Set([p]).finditer(text, **limit)),
    "overlapped": lambda p, text, **limit: list(p.finditer(text, overlapped=True, **limit)),
    "Set.sub": lambda p, text, **limit: thompson.Set([p]).sub([""], text, **limit),
}
every_call = pytest.mark.parametrize("call", CALLS)


@every_call
@pytest.mark.parametrize("source", [r"(\w*)*(\w*)\1\2(?<=cc)", f"(?:.*{SLOW})"])
def test_one_long_search(call, source):
    pattern = thompson.compile(source, thompson.BACKREFS)
    with pytest.raises(TimeoutError), counting(STEPS_IN_SECONDS):
        CALLS[call](pattern, TEXT, timeout=BRIEF)
    assert pattern.findall("ab ", timeout=60) == re.findall(source, "ab ")


@pytest.mark.parametrize("call", ["finditer", "findall", "split", "sub", "Set.finditer", "Set.sub"])
def test_many_short_searches(call):
    with pytest.raises(TimeoutError), counting(len(TEXT)):
        CALLS[call](thompson.compile("(?=a)|b"), TEXT, timeout=BRIEF)


@every_call
def test_no_time_at_all_and_wrong_timeouts(call):
    with pytest.raises(TimeoutError):
        CALLS[call](thompson.compile("ab"), "ab", timeout=0)
    for wrong in (-1, float("nan")):
        with pytest.raises(ValueError, match="timeout"):
            CALLS[call](thompson.compile("ab"), "ab", timeout=wrong)


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_engine(variant):
    pattern = forced(variant, r"(?:[ab]b?)*a(?:[ab]b?){20}\b\B")
    with pytest.raises(TimeoutError), counting(len(TEXT) * 3):
        pattern.search(TEXT * 5, timeout=BRIEF)


@pytest.mark.parametrize(
    ("source", "text"),
    [(r"(?:ab)*\b\Bc", TEXT), (r"(?!.*a.{30})(?=.*a.{30})", "a")],
    ids=["reading the text", "looking for a completion"],
)
def test_the_automaton_of_a_partial_match(source, text):
    pattern = forced("dfa", source)
    with pytest.raises(TimeoutError):
        pattern.match(text, partial=True, timeout=10 * BRIEF)


def test_the_members_of_a_split_set():
    rules = thompson.Set([SLOW, thompson.compile(r"(x+)y\1", thompson.BACKREFS)])
    with pytest.raises(TimeoutError), counting(STEPS_IN_SECONDS):
        list(rules.finditer(TEXT, timeout=BRIEF))


@pytest.mark.parametrize("name", ["search", "match", "fullmatch", "finditer", "findall", "split"])
def test_compiling_for_a_function(name):
    with pytest.raises(TimeoutError):
        getattr(thompson, name)(r"([ab])(?:cd){20000}\1", "", timeout=BRIEF)


@pytest.mark.parametrize("longest", [False, True])
@pytest.mark.parametrize("member", [r"word{}\d+", r"word{}(?=\d\d)", "word{}", r"([ab]){}\1"])
def test_a_sets_first_call_builds_no_program(member, longest, monkeypatch):
    """Building one cannot stop in time, so it is done when the set is made."""
    rules = thompson.Set([member.format(n) for n in range(300)], longest=longest)
    for module, name in [(patterns, "program_of"), (alternation, "CoreStrategy")]:
        monkeypatch.setattr(module, name, lambda *_, **__: pytest.fail("it builds"))
    text = "nothing here " * 200
    with suppress(TimeoutError):
        assert rules.matches(text, timeout=0.1) == []
    assert rules.sub([""] * 300, text, timeout=100) == text


def test_unfolding_in_the_middle_of_a_search():
    pattern = forced("backward", r"([ab])(?:cd){4000}\1|a")
    with pytest.raises(TimeoutError), counting() as counts:
        pattern.search("a", timeout=BRIEF)
    assert counts["steps"] == 0
    assert pattern.search("a").span() == (0, 1)


def test_a_callback_counts_but_the_time_between_matches_does_not():
    with pytest.raises(TimeoutError):
        thompson.sub("a", lambda _: time.sleep(0.02), "aaa", timeout=0.01)
    assert [time.sleep(0.3) for _ in thompson.finditer("a", "aa", timeout=0.25)] == [None] * 2
