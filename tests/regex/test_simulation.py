"""Thompson's construction and the reference simulation."""

import runpy
import subprocess
import sys

import pytest
from hypothesis import given

import thompson
from tests.regex import grammar
from tests.regex.engines import nfa_of
from tests.shared import ROOT

LESSON = ROOT / "thompson/nfa"
UNCOMPILED = runpy.run_path(str(LESSON / "build.py"))


@given(grammar.everything)
def test_every_loose_end_is_tied_and_the_size_is_as_foreseen(source):
    nfa = nfa_of(source)
    assert len(nfa.states) <= thompson.parse(source).root.size + 1
    assert nfa.states[nfa.accept].kind == "accept"
    assert all(0 <= s.next < len(nfa.states) for s in nfa.states if s.kind != "accept")


def test_the_stack_after_each_token():
    events = []
    thompson.build_nfa(thompson.to_postfix(thompson.parse("ab|c")), events.append)
    assert [len(event.stack) for event in events] == [1, 2, 1, 2, 1]
    assert events[-1].stack == [(3, [1, 2])]


@pytest.mark.parametrize(
    ("policy", "consumers", "spans"),
    [("priority", "000", [(0, 3), (3, 3)]), ("leftmost", "444", [(0, 0), (0, 3)])],
)
def test_the_policy_picks_the_path(policy, consumers, spans):
    nfa = nfa_of("(a*)(a*)")
    path = thompson.simulate(nfa, "aaa", "fullmatch", policy)
    assert "".join(map(str, path.consumers(nfa))) == consumers
    assert path.spans(nfa)[1:] == spans


@given(grammar.regular, grammar.texts)
def test_both_policies_find_a_match_at_the_same_start(source, text):
    for mode in ("search", "match", "fullmatch"):
        paths = [thompson.simulate(nfa_of(source), text, mode, p) for p in ("priority", "leftmost")]
        assert len({path and path.start for path in paths}) == 1


def test_a_step_keeps_one_path_for_each_state_and_shares_prefixes():
    nfa, steps = nfa_of("(a|a|aa)*b"), []
    path = thompson.simulate(nfa, "a" * 2000 + "b", "match", on_event=steps.append)
    assert all(len({p.state for p in step.active}) == len(step.active) for step in steps)
    assert steps[5].merges
    assert set(steps[1000].active) & set(path.steps())


def test_bad_arguments():
    with pytest.raises(ValueError, match="policy"):
        thompson.simulate(nfa_of("a"), "a", policy="longest")
    with pytest.raises(thompson.UnsupportedError, match="nested"):
        thompson.simulate(nfa_of("(?>" * 500 + "a" + ")" * 500), "a")


@given(grammar.everything)
def test_the_construction_is_the_same_uncompiled(source):
    postfix = thompson.to_postfix(thompson.parse(source))
    nfas = [build(postfix) for build in (UNCOMPILED["build_nfa"], thompson.build_nfa)]
    assert len({(nfa.start, repr(nfa.states)) for nfa in nfas}) == 1


def test_the_construction_steps_in_a_debugger():
    command = [sys.executable, "-m", "pdb", LESSON / "build.py", "a|b"]
    session = "break Builder.either\ncontinue\np first.ends, second.ends\nquit\n"
    session = f"until {len((LESSON / 'build.py').read_text('utf-8').splitlines())}\n{session}"
    assert "([0], [1])" in subprocess.check_output(command, input=session, text=True, cwd=ROOT)


def test_the_lesson_is_plain_python():
    assert not [path for path in LESSON.glob("*.py") if "cython" in path.read_text("utf-8").lower()]
