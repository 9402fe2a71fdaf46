"""What one thread has built for a pattern. No search waits for another, since each has its own."""

from __future__ import annotations

import cython
from cython import address, cast, pointer, sizeof
from cython.cimports.thompson.engines.dfa import Alphabet, StateCache
from cython.cimports.thompson.engines.machinery import PREFILTERS, Block, Scan, count_event
from cython.cimports.thompson.engines.prefilter import Gaps, Prefilter, plan, plan_gaps
from cython.cimports.thompson.engines.strategy.facts import Facts
from cython.cimports.thompson.engines.strategy.policy import Policy


class Cache:
    prefilters: pointer[pointer[Prefilter]]
    prefilter_memory: Block
    gaps: Gaps
    forward: StateCache
    reverse: StateCache

    def __init__(self, facts: Facts) -> None:
        if facts.config.use_gaps:
            plan_gaps(address(self.gaps), facts.program)
        self.policy = Policy(facts, self.gaps.count > 0)

    def plan_prefilter(self, facts: Facts, scan: pointer[Scan]) -> cython.int:
        if self.prefilter_memory is None:
            self.prefilter_memory = Block()
            self.prefilter_memory.zeroed(2 * sizeof(Prefilter))
        is_wide: cython.int = scan.kind > 1
        prefilter = cast(pointer[Prefilter], self.prefilter_memory.data) + is_wide
        plan(prefilter, facts.tree.root, facts.program, scan)
        self.prefilters[is_wide] = prefilter
        count_event(scan, PREFILTERS)
        return 0

    def start_dfa(self, facts: Facts, scan: pointer[Scan]) -> cython.int:
        """The states stay when the policy leaves the DFA, and so are there when it comes back."""
        if self.forward is None:
            program = facts.linear_program(scan.deadline)
            alphabet = Alphabet(program.sets)
            self.reverse = StateCache(program, alphabet, facts.config.cache_bytes, True)
            self.forward = StateCache(program, alphabet, facts.config.cache_bytes)
        self.policy.start_dfa(scan, self.forward, self.reverse)
        return 0
