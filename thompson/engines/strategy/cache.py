"""What one thread has built for a pattern. A search asks for it by a report, such as WANTS_DFA."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, double, pointer
from cython.cimports.thompson.engines.backtrack import Backtracker, FirstPath, RunSearch
from cython.cimports.thompson.engines.backward import BackwardPass
from cython.cimports.thompson.engines.dfa import AnchoredDFA, StateCache, UnanchoredDFA
from cython.cimports.thompson.engines.machinery import (
    Alphabet,
    Engine,
    Input,
    Meter,
    Pooled,
    Prefilter,
    Program,
    count_event,
)
from cython.cimports.thompson.engines.prefilter import (
    FactorFilter,
    FirstCharFilter,
    GapFilter,
    LiteralSearch,
    planned_filter,
)
from cython.cimports.thompson.engines.strategy.budget import exempt, first_window
from cython.cimports.thompson.engines.strategy.cache import (
    WANTS_BACKWARD_PASS,
    WANTS_DFA,
    WANTS_GAP_FILTER,
    WANTS_PREFILTER,
    WANTS_TAGGED_DFA,
)
from cython.cimports.thompson.engines.strategy.config import LONGEST_COMMON_RUN
from cython.cimports.thompson.engines.strategy.facts import Facts
from cython.cimports.thompson.engines.strategy.policy import Policy
from cython.cimports.thompson.engines.strategy.scan import Scan, notes_of
from cython.cimports.thompson.engines.strategy.turns import MemoBacktracker
from cython.cimports.thompson.engines.tagged.search import TaggedDFA

from thompson.engines.machinery import unfolded_program
from thompson.errors import MAX_STATES


class Plan:
    """How a search finds its candidates."""

    def __init__(self, shortcut: Engine | None, prefilter: Prefilter) -> None:
        self.shortcut = shortcut
        self.prefilter = prefilter
        self.is_first = False


class Cache(Pooled):
    narrow: Plan
    wide: Plan
    anchored_dfa: AnchoredDFA
    tagged_dfa: TaggedDFA
    unfolded: Program

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.policy = Policy(facts)
        self.narrow = self.plan_with(FirstCharFilter(facts.program), 1)
        self.narrow.is_first = True
        self.wide = self.narrow
        self.first_path = FirstPath(facts.program) if facts.has_first_path else None
        self.backtracker = Backtracker(facts.program)
        self.unfolded = facts.unfolded

    def build(self, wanted: cython.int, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        meter = address(scan.meter)
        if wanted == WANTS_PREFILTER:
            count_event(meter, b"prefilters")
            if input.kind == 1:
                self.narrow = self.new_plan(input)
            else:
                self.wide = self.new_plan(input)
        elif wanted == WANTS_GAP_FILTER:
            self.add_gap_filter(meter)
        elif wanted == WANTS_DFA:
            self.add_dfas(meter.deadline)
            self.policy.start_dfa(meter, self.unanchored_dfa.forward, self.unanchored_dfa.reverse)
        elif wanted == WANTS_TAGGED_DFA:
            self.add_dfas(meter.deadline)
            if self.tagged_dfa is None:
                alphabet = self.anchored_dfa.forward.alphabet
                self.tagged_dfa = TaggedDFA(self.new_states(alphabet, False, meter.deadline))
                self.policy.grant_states(self.unanchored_dfa.forward, self.policy.group_steps)
                self.policy.grant_states(self.unanchored_dfa.reverse, self.policy.group_steps)
            self.policy.start_tagged_dfa(meter, self.tagged_dfa.states)
        elif wanted == WANTS_BACKWARD_PASS:
            program = self.linear_program(meter.deadline)
            notes_of(scan).backward = BackwardPass(program, first_window(input, meter))
        else:
            notes = notes_of(scan)
            if notes.memos is None:  # the larger budget starts here
                exempt(meter, meter.steps - meter.exempt_steps)
                notes.memos = {}
            notes.memo = MemoBacktracker(self.facts)
            notes.memos[self.facts] = notes.memo
        return 0

    def new_plan(self, input: pointer[Input]) -> Plan:
        prefilter = planned_filter(self.facts.tree.root, self.facts.program, input)
        return self.plan_with(prefilter, input.kind)

    def plan_with(self, prefilter: Prefilter, kind: cython.int) -> Plan:
        program = self.facts.program
        has_factor: bint = isinstance(prefilter, FactorFilter)
        if self.facts.is_single_run and has_factor and program.single_run.least > 1:
            runs: RunSearch = RunSearch(program)
            runs.has_sieve = True
            runs.sieve = cast(FactorFilter, prefilter).sieve
            return Plan(runs, prefilter)
        if self.facts.is_single_run and program.single_run.least <= LONGEST_COMMON_RUN:
            return Plan(RunSearch(program), prefilter)
        if program.is_literal and has_factor:
            return Plan(LiteralSearch(prefilter, program, kind), prefilter)
        return Plan(None, prefilter)

    def add_gap_filter(self, meter: pointer[Meter]) -> cython.int:
        gaps: GapFilter = GapFilter(self.facts.program)
        if gaps.count:
            self.narrow = self.wide = Plan(None, gaps)
        self.policy.after_gap_filter(meter, gaps.count > 0)
        return 0

    def add_dfas(self, deadline: double) -> cython.int:
        """Their states stay when the policy leaves them, and so are there when it comes back."""
        if self.anchored_dfa is None:
            alphabet = Alphabet(self.linear_program(deadline).sets)
            forward = self.new_states(alphabet, False, deadline)
            reverse = self.new_states(alphabet, True, deadline)
            has_one_length: bint = self.facts.shortest == self.facts.longest
            length: Py_ssize_t = self.facts.shortest if has_one_length else -1
            self.unanchored_dfa = UnanchoredDFA(forward, reverse, length)
            self.anchored_dfa = AnchoredDFA(forward)
        return 0

    def new_states(self, alphabet: Alphabet, reverse: bint, deadline: double) -> StateCache:
        capacity = self.facts.config.cache_bytes
        return StateCache(self.linear_program(deadline), alphabet, capacity, reverse)

    def linear_program(self, deadline: double) -> Program:
        """The program for the DFAs and the backward pass, which cannot recall a group."""
        if not self.facts.program.recalls:
            return self.facts.program
        if self.unfolded is None:
            self.unfolded = unfolded_program(self.facts.tree, MAX_STATES, deadline)
        return self.unfolded
