"""What a search runs, in words. It asks the engines and prefilters that a cache really builds."""

from __future__ import annotations

from typing import Any

import cython
from cython import address, bint, cast, cfunc, pointer
from cython.cimports.cpython.object import PyObject
from cython.cimports.thompson.engines.machinery import Input, give_back, open_input, take_from
from cython.cimports.thompson.engines.prefilter import FirstCharFilter, GapFilter
from cython.cimports.thompson.engines.strategy.cache import Cache, Plan
from cython.cimports.thompson.engines.strategy.facts import Facts
from cython.cimports.thompson.engines.strategy.policy import BACKTRACK, TAGGED_DFA, UNANCHORED_DFA
from cython.cimports.thompson.engines.strategy.search import CoreStrategy
from cython.cimports.thompson.syntax.charset import has_all_narrow


def describe(strategy: Any) -> list[tuple[str, str]]:
    """The stages of a call once the pattern is warm, and what it has come to if it is in use."""
    core: CoreStrategy = strategy
    facts = core.facts
    cache: Cache = Cache(facts)
    input = cython.declare(Input)
    open_input(address(input), "", True, 0, 0)
    plan = cache.new_plan(address(input))
    stages = []
    if _has_shortcut(facts, plan):
        stages.append(("a search", f"{plan.shortcut}; the rest is for what that cannot settle"))
    stages.append(("where to try", _candidates(facts, plan)))
    if cache.first_path is not None:
        stages.append(("a first try", f"{cache.first_path}, as long as that is usually the match"))
    stages.append(("an attempt", _attempts(facts)))
    fallback = "the backward pass" if facts.linear else "a memo of failures, and then BudgetError"
    stages.append(("on a hostile text", fallback))
    used = take_from(cast(pointer[PyObject], core.caches))
    if used:
        try:
            stages.append(("its next search", _next_search(cast(Cache, used))))
            stages.append(("its next match", _next_attempt(cast(Cache, used), True)))
        finally:
            give_back(used)
    return stages


@cfunc
def _has_shortcut(facts: Facts, plan: Plan) -> bint:
    return plan.shortcut is not None and not facts.anchored


@cfunc
def _candidates(facts: Facts, plan: Plan) -> Any:
    if facts.anchored:
        return "only the start of the text"
    if type(plan.prefilter) is FirstCharFilter and has_all_narrow(
        address(facts.program.insts.first)
    ):
        return "every position"
    gaps: GapFilter = GapFilter(facts.program)
    return f"{plan.prefilter}; if many fail, {gaps}" if gaps.count else str(plan.prefilter)


@cfunc
def _attempts(facts: Facts) -> Any:
    if not facts.may_use_dfa:
        return "the backtracker"
    words = "the backtracker, or the lazy DFA once that would have been faster"
    return words + "; the tagged DFA if groups are read" if facts.tree.groups else words


@cfunc
def _next_search(cache: Cache) -> Any:
    """For a text like its last ones."""
    plan: Plan = cache.wide if cache.narrow.is_first else cache.narrow
    if _has_shortcut(cache.facts, plan):
        return str(plan.shortcut)
    engine = _next_attempt(cache, cache.facts.anchored)
    if plan.is_first or cache.facts.anchored or cache.policy.mode == UNANCHORED_DFA:
        return engine
    return f"{plan.prefilter}; then {engine}"


@cfunc
def _next_attempt(cache: Cache, at_one_start: bint) -> Any:
    if cache.first_path is not None and cache.policy.first_path_credit > 0:
        return str(cache.first_path)
    if cache.policy.mode == BACKTRACK:
        return str(cache.backtracker)
    if cache.policy.mode == TAGGED_DFA:
        return str(cache.tagged_dfa)
    is_unanchored: bint = cache.policy.mode == UNANCHORED_DFA and not at_one_start
    return str(cache.unanchored_dfa) if is_unanchored else str(cache.anchored_dfa)
