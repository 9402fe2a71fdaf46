"""The parts of unfolding against brute force, and its cost on patterns with many groups."""

import re
import sys
from random import Random

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import thompson
from tests.regex import grammar
from tests.regex.engines import forced
from tests.regex.many_groups import FAMILIES, NESTED_FAMILIES
from thompson.nfa.build import build_nfa
from thompson.nfa.unfold import MOST_COPIES, surely_unfolds, unfolded_pattern
from thompson.nfa.unfold.liveness import liveness
from thompson.nfa.unfold.tries import Tries

EVERY_FAMILY = FAMILIES | NESTED_FAMILIES
KEYS = 11
maps = st.dictionaries(st.integers(0, KEYS - 1), st.sampled_from([(), (1,), True]))


@given(maps, maps)
def test_tries_act_as_dictionaries_and_equal_ones_are_one_object(one, other):
    tries = Tries(KEYS)

    def trie_of(entries):
        trie = None
        for key, value in entries.items():
            trie = tries.put(trie, key, value)
        return trie

    first, second = trie_of(one), trie_of(other)
    assert list(tries.items(first)) == sorted(one.items())
    assert [tries.get(first, key) for key in range(KEYS)] == [*map(one.get, range(KEYS))]
    assert tries.union(first, second) is trie_of(other | one)
    for among in (True, False):
        kept = {key: value for key, value in one.items() if (key in other) == among}
        assert tries.select(first, second, among) is trie_of(kept)


@given(grammar.recalling_anything)
def test_a_group_is_live_where_a_path_leads_to_its_recall(source):
    try:
        tree = thompson.parse(source)
    except thompson.error:
        assume(False)
    states = build_nfa(thompson.to_postfix(tree)).states
    arrows = {i: {state.next, state.other} - {-1} for i, state in enumerate(states)}
    for i, state in enumerate(states):
        if state.kind == "look" and not state.node.negated:
            arrows[i - 1].add(state.next)
    tries = Tries(tree.groups + 1)
    found = liveness(states, {group: group for group in range(tree.groups + 1)}, tries)
    for start, live in enumerate(found):
        reached = {start}
        while more := set().union(*map(arrows.get, reached)) - reached:
            reached |= more
        recalls = [states[i] for i in reached if states[i].kind in ("reference", "condition")]
        assert {place for place, _ in tries.items(live)} == {each.node.index for each in recalls}


def lines_run(work):
    """Unfolding is plain Python, so the lines that it runs measure its work."""
    count = 0

    def trace(*_):
        nonlocal count
        count += 1
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        work()
    finally:
        sys.settrace(before)
    return count


@pytest.mark.parametrize("most", [MOST_COPIES, 0], ids=["copying", "with a census"])
@pytest.mark.parametrize("name", EVERY_FAMILY)
def test_the_work_of_unfolding_is_far_from_quadratic_in_the_groups(name, most):
    def unfold(n):
        tree = thompson.parse(EVERY_FAMILY[name](n))
        surely_unfolds(tree, tree.root.size)
        unfolded_pattern(tree, most, 0)

    few, many = lines_run(lambda: unfold(16)), lines_run(lambda: unfold(128))
    assert many / few < 8 * 7 / 4  # n log n


@pytest.mark.parametrize("name", EVERY_FAMILY)
def test_patterns_with_many_groups_match_as_in_re(name):
    source, rng = EVERY_FAMILY[name](9), Random(0)
    theirs, ours = re.compile(source), forced("backward", source)  # which runs the unfolded NFA
    for pieces in (["a"], ["aa", "bb"], ["ab", "c"], ["aa", "bb", "aA", "b"], ["a" * 9, "b" * 9]):
        for _ in range(5):
            text = "".join(rng.choices(pieces, k=30))
            expected, found = theirs.search(text), ours.search(text)
            assert (found and found.regs) == (expected and expected.regs)
