"""What is past a limit is refused at once, before it is built."""

import pytest
from hypothesis import assume, given

import thompson
from tests.regex import grammar
from thompson.api import sets
from thompson.engines.strategy.sets import patterns
from thompson.nfa.build import build_nfa
from thompson.nfa.unfold import copying
from thompson.nfa.unfold.census import Census
from thompson.nfa.unfold.estimate import most_copies, referenced
from thompson.nfa.unfold.memory import Recalled
from thompson.syntax.postfix import compact_postfix


def forbid(monkeypatch, owner, name):
    monkeypatch.setattr(owner, name, lambda *_, **__: pytest.fail(f"it came to {name}"))


@pytest.mark.parametrize(
    "members", [["(?:ab){400000}"] * 200, ["(?=(?:ab){400000})"] * 200, ["(a|bc){9000}"] * 9000]
)
def test_a_set_of_too_many_parts_builds_nothing(members, monkeypatch):
    forbid(monkeypatch, sets, "CoreStrategy")
    forbid(monkeypatch, patterns, "program_of")
    with pytest.raises(thompson.UnsupportedError, match="more than 4,000,000 parts together"):
        thompson.Set(members)


@pytest.mark.slow
@pytest.mark.parametrize(
    "members",
    [["(?:ab){400000}"] * 2, ["(?:ab){300}"] * 2000, ["(?:" * 150 + "a*" + ")*" * 150] * 150],
    ids=["two large", "many small", "nested loops"],
)
def test_a_set_of_too_many_states_is_refused_when_it_is_made(members):
    with pytest.raises(thompson.UnsupportedError, match="more than 1,000,000 states together"):
        thompson.Set(members)


@pytest.mark.slow
@pytest.mark.parametrize(
    "members",
    [
        [f"(?!(?:xy){{300000}}){letter}{letter}" for letter in "ab"],
        [rf"([a-z]{{2}})(?:{mark}-){{0,6}}\1" for mark in "!#%&~"],
    ],
    ids=["lookarounds", "references"],
)
def test_a_set_that_is_made_works_though_its_alternation_is_too_large(members):
    rules, text = thompson.Set(members), "bb aa xy#-xy ab~-~-ab"
    alone = [(i, m.span()) for i, p in enumerate(rules.patterns) for m in p.finditer(text)]
    assert [(i, m.span()) for i, m in rules.finditer(text)] == sorted(alone, key=lambda x: x[1])
    assert rules.matches(text) == sorted({i for i, _ in alone}) != []


@pytest.mark.slow
@pytest.mark.parametrize(
    "source",
    [
        r"([a-z]{2})(?:ab){100000}\1",
        r"([a-z]{2})" + "ab" * 20_000 + r"\1",
        r"([a-z]{2})(?:a|bc){20000}\1",
        r"([a-z])(?:a\1){20000}",
        r"(?:([a-z]{2})\1){10000}",
        r"([a-z]{2})(?=(?:ab){20000})\1",
        r"(?=([a-z]{2}))(?:ab){20000}\1",
        r"(a)?(b)?(c)?(d)?(?:ab){20000}(?(1)x)(?(2)x)(?(3)x)(?(4)x)",
        r"(\d)(\d)(?:ab){100000}\2\1",
    ],
    ids=range(9),
)
def test_a_large_pattern_with_too_many_copies_makes_none(source, monkeypatch):
    forbid(monkeypatch, copying.Unfolding, "run")
    with pytest.raises(thompson.UnsupportedError, match="too many combinations.*BACKREFS"):
        thompson.compile(source)
    assert not thompson.compile(source, thompson.BACKREFS).linear


@given(grammar.recalling_anything)
def test_the_census_never_counts_more_copies_than_are_made(source):
    try:
        tree = thompson.parse(source)
        most_copies(tree.recalls)
        nfa = build_nfa(compact_postfix(tree, referenced(tree)))
        recalls = [state.node for state in nfa.states if state.kind in ("reference", "condition")]
        assume(recalls)
        made = copying.Unfolding(Recalled(nfa, recalls), 20_000, 0).run()
    except thompson.error:
        assume(False)
    census = Census(Recalled(nfa, recalls), len(made.states), 0)
    census.run()
    assert 0 < census.copies <= len(made.states)
