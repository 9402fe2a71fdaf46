"""Which forward engine runs. This is about speed alone: any choice is right, and is linear.

A new pattern has only its program. A prefilter or a DFA is built once the steps that it would have
saved add up to its cost. So a pattern that is used once stays cheap, and none takes much over twice
the time that the best choice would have.

The modes:

    BACKTRACK       the backtracker makes an attempt at each candidate
    ANCHORED_DFA    the DFA makes those attempts
    UNANCHORED_DFA  one DFA run tries all positions at once, and a reverse run finds the start

The rules, each of which pays on a benchmark that config.pxd names:

    from            to              when
    BACKTRACK       ANCHORED_DFA    `excess_steps` passes `dfa_threshold`
    ANCHORED_DFA    UNANCHORED_DFA  failed attempts have used up the `savings`
    UNANCHORED_DFA  ANCHORED_DFA    it has read `chars_until_attempts`
    either DFA      BACKTRACK       it gives up, or the caller first reads a group

A pattern with a gap changes to the gap filter, for good, once failed attempts have cost more than
that would have.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, longlong, pointer
from cython.cimports.thompson.engines.backtrack import Attempt
from cython.cimports.thompson.engines.dfa import StateCache
from cython.cimports.thompson.engines.machinery import (
    CHARS_PER_VECTOR_STEP,
    DFA_GAVE_UP,
    FOUND,
    GAP_FILTERS,
    GAVE_UP,
    TO_BACKTRACK,
    Scan,
    count_event,
)
from cython.cimports.thompson.engines.strategy.config import (
    BACKTRACK_RATE,
    CANDIDATE_COST,
    CHARS_PER_GAP_STEP,
    DFA_CALL_COST,
    GAP_THRESHOLD,
    MOST_SAVINGS,
    MOST_THRESHOLD,
    RETRY_SAVINGS,
    STATE_BUDGET_RATE,
    THRESHOLD_GROWTH,
    UNFOLDING_FACTOR,
)
from cython.cimports.thompson.engines.strategy.facts import Facts
from cython.cimports.thompson.engines.strategy.policy import (
    ANCHORED_DFA,
    BACKTRACK,
    UNANCHORED_DFA,
)


def dfa_setup_steps(facts: Facts) -> longlong:
    steps = facts.config.dfa_setup + facts.config.setup_per_inst * facts.program.count
    return steps * UNFOLDING_FACTOR if facts.program.recalls else steps


class Policy:
    """One thread's mode for one pattern. The search tells it what each engine has done."""

    unfiltered_steps: int
    excess_steps: int
    missed_steps: int
    chars_until_attempts: int
    groups_wanted: bool

    def __init__(self, facts: Facts, has_gaps: bint) -> None:
        self.config = facts.config
        self.has_gaps = has_gaps
        self.uses_gaps = has_gaps and self.config.starts_with_gaps
        self.mode = BACKTRACK
        self.prefilter_threshold = self.config.prefilter_setup
        self.prefilter_threshold += self.config.setup_per_inst * facts.program.count
        self.dfa_threshold = dfa_setup_steps(facts)
        self.savings = self.config.first_savings

    def enter(self, scan: pointer[Scan], mode: cython.int) -> cython.void:
        if mode != self.mode:
            self.mode = mode
            self.chars_until_attempts = self.config.unanchored_chars
            count_event(scan, TO_BACKTRACK + mode)

    def wants_prefilter(self) -> bint:
        return self.unfiltered_steps > self.prefilter_threshold

    # Backtracker or DFA

    def wants_dfa(self) -> bint:
        return self.excess_steps > self.dfa_threshold

    def limit_backtracking(self, attempt: pointer[Attempt]) -> cython.void:
        """End an attempt as soon as it has lost enough to pay for a DFA."""
        attempt.allowance = self.dfa_threshold - self.excess_steps
        attempt.allowance_rate = BACKTRACK_RATE

    def after_backtracking(self, status: cython.int, steps: longlong, read: Py_ssize_t) -> longlong:
        """Gives the steps that the faster engine would have taken."""
        by_dfa: longlong = read + DFA_CALL_COST
        if status == FOUND and self.groups_wanted:  # after a DFA, the backtracker would run anyway
            by_dfa += steps
        self.excess_steps = max(self.excess_steps + steps - by_dfa, 0)
        if status == GAVE_UP:
            self.excess_steps = max(self.excess_steps, self.dfa_threshold + 1)
        return min(steps, by_dfa)

    def start_dfa(
        self, scan: pointer[Scan], forward: StateCache, reverse: StateCache
    ) -> cython.void:
        """Each direction may spend on new states half of what the backtracker has lost."""
        grant = self.config.first_state_budget + self.excess_steps // 2
        forward.state_budget = reverse.state_budget = grant
        forward.state_budget_rate = reverse.state_budget_rate = STATE_BUDGET_RATE
        self.excess_steps = 0
        self.enter(scan, UNANCHORED_DFA if self.config.starts_unanchored else ANCHORED_DFA)

    def after_dfa_gave_up(self, scan: pointer[Scan]) -> cython.void:
        """It needs too many states. Each time, the backtracker must lose more before a retry."""
        count_event(scan, DFA_GAVE_UP)
        self.dfa_threshold = min(THRESHOLD_GROWTH * max(self.dfa_threshold, 1), MOST_THRESHOLD)
        self.enter(scan, BACKTRACK)

    def after_groups_read(self, scan: pointer[Scan]) -> cython.void:
        """The DFA was chosen without counting on that, so the choice is made again."""
        if not self.groups_wanted:
            self.groups_wanted = True
            self.enter(scan, BACKTRACK)

    # Attempts at candidates, or one unanchored run, which would take a step for each character

    def after_skipping(self, chars: Py_ssize_t) -> cython.void:
        """The search has come to its next candidate, over text that no engine had to read."""
        self.unfiltered_steps += CANDIDATE_COST + chars // CHARS_PER_VECTOR_STEP
        self.savings = min(self.savings + chars, MOST_SAVINGS)
        self.missed_steps = max(self.missed_steps - chars // CHARS_PER_GAP_STEP, 0)

    def after_match(self, steps: longlong) -> cython.void:
        """An attempt that matches has saved the reverse run."""
        self.savings += CANDIDATE_COST + steps

    def after_broken_off(self, steps: longlong) -> cython.void:
        """An attempt has ended without an answer. A prefilter might have ruled it out."""
        self.unfiltered_steps += steps

    def after_miss(self, scan: pointer[Scan], steps: longlong, chars: Py_ssize_t) -> cython.void:
        """An attempt has failed, and so ruled out some characters as starts."""
        self.unfiltered_steps += steps
        if self.has_gaps and not self.uses_gaps and self.wants_gaps(steps):
            self.uses_gaps = True
            self.savings = self.config.first_savings
            self.excess_steps = 0
            self.enter(scan, BACKTRACK)
            count_event(scan, GAP_FILTERS)
        self.savings += chars - (CANDIDATE_COST + steps)
        if self.savings >= 0:
            return
        if self.mode == BACKTRACK:  # an unanchored DFA would have saved that too
            self.excess_steps -= self.savings
            self.savings = 0
        else:
            self.savings = RETRY_SAVINGS
            self.enter(scan, UNANCHORED_DFA)

    def wants_gaps(self, steps: longlong) -> bint:
        """After an attempt has failed that the gap filter would have ruled out."""
        self.missed_steps += CANDIDATE_COST + steps
        return self.missed_steps > self.prefilter_threshold + GAP_THRESHOLD

    def after_unanchored(self, scan: pointer[Scan], chars: Py_ssize_t) -> cython.void:
        self.chars_until_attempts -= chars
        if self.chars_until_attempts <= 0:
            self.enter(scan, ANCHORED_DFA)
