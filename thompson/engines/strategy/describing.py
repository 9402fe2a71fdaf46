"""What a search runs, in words. It asks the engines and prefilters that a cache really builds."""

from __future__ import annotations

from typing import Any

import cython
from cython import address, cast, cfunc, pointer
from cython.cimports.cpython.object import PyObject
from cython.cimports.thompson.engines.machinery import Input, give_back, open_input, take_from
from cython.cimports.thompson.engines.prefilter import GapFilter
from cython.cimports.thompson.engines.strategy.cache import Cache, Plan
from cython.cimports.thompson.engines.strategy.facts import Facts
from cython.cimports.thompson.engines.strategy.policy import UNANCHORED_DFA
from cython.cimports.thompson.engines.strategy.search import CoreStrategy


def describe(strategy: Any) -> list[tuple[str, str]]:
    """The stages of a search once the pattern is warm, and what it has come to if it is in use."""
    core: CoreStrategy = strategy
    facts = core.facts
    cache: Cache = Cache(facts)
    input = cython.declare(Input)
    open_input(address(input), "", True, 0, 0)
    plan = cache.new_plan(address(input))
    stages = []
    if plan.shortcut is not None and not facts.anchored:
        stages.append(("first", f"in a search, {plan.shortcut}"))
    if cache.first_path is not None:
        stages.append(("then" if stages else "first", f"{cache.first_path}, while that pays"))
    stages.append(("candidates", _candidates(facts, plan)))
    stages.append(("attempts", _attempts(facts)))
    fallback = "the backward pass" if facts.linear else "a memo of failures, and then BudgetError"
    stages.append(("past the budget", fallback))
    used = take_from(cast(pointer[PyObject], core.caches))
    if used:
        try:
            stages.append(("on its last texts", _in_use(cast(Cache, used))))
        finally:
            give_back(used)
    return stages


@cfunc
def _candidates(facts: Facts, plan: Plan) -> Any:
    if facts.anchored:
        return "only the start of the text"
    gaps: GapFilter = GapFilter(facts.program)
    return f"{plan.prefilter}; if many fail, {gaps}" if gaps.count else str(plan.prefilter)


@cfunc
def _attempts(facts: Facts) -> Any:
    if not facts.may_use_dfa:
        return "the backtracker"
    words = "the backtracker; once that has lost enough, the lazy DFA"
    return words + ", or the tagged DFA if groups are read" if facts.tree.groups else words


@cfunc
def _in_use(cache: Cache) -> Any:
    plan: Plan = cache.wide if cache.narrow.is_first else cache.narrow
    if plan.shortcut is not None and not cache.facts.anchored:
        return str(plan.shortcut)
    if cache.first_path is not None and cache.policy.first_path_credit > 0:
        return str(cache.first_path)
    engines = (cache.backtracker, cache.anchored_dfa, cache.unanchored_dfa, cache.tagged_dfa)
    engine = engines[cache.policy.mode]
    if plan.is_first or cache.facts.anchored or cache.policy.mode == UNANCHORED_DFA:
        return str(engine)
    return f"{engine}, after {plan.prefilter}"
