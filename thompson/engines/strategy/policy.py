"""Which forward engine runs. This is about speed alone: any choice is right, and is linear.

A new pattern has only its program. A prefilter or a DFA is built once the steps that it would have
saved add up to its cost. So a pattern that is used once stays cheap, and none takes much over twice
the time that the best choice would have.

The modes:

    BACKTRACK       the backtracker makes an attempt at each candidate
    ANCHORED_DFA    the DFA makes those attempts
    UNANCHORED_DFA  one DFA run tries all positions at once, and a reverse run finds the start
    TAGGED_DFA      the tagged DFA makes the attempts, and finds the groups too

The rules, each of which pays on a benchmark that config.pxd names:

    from            to              when
    BACKTRACK       ANCHORED_DFA    `excess_steps` passes `dfa_threshold`
    any other       TAGGED_DFA      `group_steps` passes `dfa_threshold`
    either of those UNANCHORED_DFA  failed attempts have used up the `savings`
    UNANCHORED_DFA  ANCHORED_DFA    it has read `chars_in_mode`
    TAGGED_DFA      BACKTRACK       likewise, since the texts may have changed
    any DFA         BACKTRACK       it gives up, or the caller first reads a group

In every mode the first path is tried first, while it settles nearly every search sooner than a DFA
would. A pattern with a gap changes to the gap filter, for good, once failed attempts have cost more
than that would have.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, longlong, pointer
from cython.cimports.thompson.engines.backtrack import Limits
from cython.cimports.thompson.engines.dfa import StateCache
from cython.cimports.thompson.engines.machinery import (
    CHARS_PER_VECTOR_STEP,
    FOUND,
    GAVE_UP,
    NEVER,
    STOPPED,
    Meter,
    count_event,
)
from cython.cimports.thompson.engines.strategy.config import (
    BACKTRACK_RATE,
    CANDIDATE_COST,
    CHARS_PER_GAP_STEP,
    DFA_CALL_COST,
    FIRST_PATH_MARGIN,
    GAP_THRESHOLD,
    MOST_FIRST_PATH_CREDIT,
    MOST_FIRST_PATH_DELAY,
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
    TAGGED_DFA,
    UNANCHORED_DFA,
    tagged_steps,
)
from cython.cimports.thompson.engines.tagged.search import LONGEST_ATTEMPT


def dfa_setup_steps(facts: Facts) -> longlong:
    steps = facts.config.dfa_setup + facts.config.setup_per_inst * facts.program.count
    return steps * UNFOLDING_FACTOR if facts.program.recalls else steps


class Policy:
    """One thread's mode for one pattern. The search tells it what each engine has done."""

    unfiltered_steps: int
    excess_steps: int
    missed_steps: int
    group_steps: int
    chars_in_mode: int
    first_path_credit: int
    first_path_delay: int

    def __init__(self, facts: Facts) -> None:
        self.config = facts.config
        self.mode = BACKTRACK
        self.first_path_delay = self.config.first_path_delay
        self.first_path_credit = -self.first_path_delay
        self.prefilter_threshold = self.config.prefilter_setup
        self.prefilter_threshold += self.config.setup_per_inst * facts.program.count
        self.may_have_gap = self.config.use_gaps
        self.missed_steps = NEVER if self.config.starts_with_gaps else 0
        self.may_use_dfa = facts.may_use_dfa
        self.dfa_threshold = dfa_setup_steps(facts)
        self.groups_wanted = self.config.starts_tagged
        self.group_steps = NEVER if self.config.starts_tagged and self.may_use_dfa else 0
        self.savings = self.config.first_savings

    def enter(self, meter: pointer[Meter], mode: cython.int) -> cython.void:
        if mode == self.mode:
            return
        self.mode = mode
        if mode == BACKTRACK:
            count_event(meter, b"to_backtrack")
        elif mode == ANCHORED_DFA:
            count_event(meter, b"to_anchored_dfa")
        elif mode == UNANCHORED_DFA:
            self.chars_in_mode = self.config.unanchored_chars
            count_event(meter, b"to_unanchored_dfa")
        else:
            self.chars_in_mode = self.config.tagged_chars
            count_event(meter, b"to_tagged_dfa")

    # The first path

    def tries_first_path(self) -> bint:
        self.first_path_credit = min(self.first_path_credit + 1, MOST_FIRST_PATH_CREDIT)
        return self.first_path_credit > 0

    def after_first_path(self, steps: longlong, length: Py_ssize_t) -> cython.void:
        """It has found a match."""
        by_dfa: longlong = tagged_steps(length) if self.groups_wanted else length + DFA_CALL_COST
        if steps > by_dfa + FIRST_PATH_MARGIN and self.may_use_dfa:
            self.charge_first_path()

    def charge_first_path(self) -> cython.void:
        """Each time that its credit runs out, it waits twice as long."""
        self.first_path_credit -= self.config.first_path_penalty
        if self.first_path_credit < 0:
            self.first_path_delay = min(2 * self.first_path_delay, MOST_FIRST_PATH_DELAY)
            self.first_path_credit = -self.first_path_delay

    # Prefilters

    def wants_prefilter(self) -> bint:
        return self.unfiltered_steps > self.prefilter_threshold

    def wants_gap_filter(self) -> bint:
        return self.may_have_gap and self.missed_steps > self.prefilter_threshold + GAP_THRESHOLD

    def after_gap_filter(self, meter: pointer[Meter], has_gap: bint) -> cython.void:
        """With it, few attempts fail, so the other choices are made again."""
        self.may_have_gap = False
        if has_gap:
            self.savings = self.config.first_savings
            self.excess_steps = 0
            self.enter(meter, BACKTRACK)
            count_event(meter, b"gap_filters")

    # Backtracker or DFA

    def wants_dfa(self) -> bint:
        return self.excess_steps > self.dfa_threshold

    def limit_backtracking(self, limits: pointer[Limits]) -> cython.void:
        """End an attempt as soon as it has lost enough to pay for a DFA."""
        limits.allowance = self.dfa_threshold - self.excess_steps
        limits.allowance_rate = BACKTRACK_RATE

    def after_backtracking(self, status: cython.int, steps: longlong, read: Py_ssize_t) -> longlong:
        """Gives the steps that the faster engine would have taken."""
        by_dfa: longlong = read + DFA_CALL_COST
        if status == FOUND and self.groups_wanted:  # after a DFA, the backtracker would run anyway
            by_dfa += steps
            self.count_group_steps(steps, read)
        self.excess_steps = max(self.excess_steps + steps - by_dfa, 0)
        if status == GAVE_UP:
            self.excess_steps = max(self.excess_steps, self.dfa_threshold + 1)
        return min(steps, by_dfa)

    def start_dfa(
        self, meter: pointer[Meter], forward: StateCache, reverse: StateCache
    ) -> cython.void:
        self.grant_states(forward, self.excess_steps)
        self.grant_states(reverse, self.excess_steps)
        self.excess_steps = 0
        self.enter(meter, UNANCHORED_DFA if self.config.starts_unanchored else ANCHORED_DFA)

    def grant_states(self, states: StateCache, lost: longlong) -> cython.void:
        """A DFA may spend on new states half of what the backtracker has lost."""
        states.state_budget = self.config.first_state_budget + lost // 2
        states.state_budget_rate = STATE_BUDGET_RATE

    def after_dfa_gave_up(self, meter: pointer[Meter]) -> cython.void:
        """It needs too many states. Each time, the backtracker must lose more before a retry."""
        count_event(meter, b"dfa_gave_up")
        self.dfa_threshold = min(THRESHOLD_GROWTH * max(self.dfa_threshold, 1), MOST_THRESHOLD)
        self.enter(meter, BACKTRACK)

    # Who finds the groups

    def after_groups_read(
        self, meter: pointer[Meter], steps: longlong, length: Py_ssize_t
    ) -> cython.void:
        """A DFA has found a match, and the backtracker has then taken `steps` for its groups."""
        self.count_group_steps(steps + length, length)
        if not self.groups_wanted:  # the DFA was chosen without counting on that
            self.groups_wanted = True
            self.enter(meter, BACKTRACK)

    def count_group_steps(self, steps: longlong, length: Py_ssize_t) -> cython.void:
        if length < LONGEST_ATTEMPT:
            self.group_steps = max(self.group_steps + steps - tagged_steps(length), 0)

    def wants_tagged_dfa(self) -> bint:
        return self.group_steps > max(self.dfa_threshold, 0)

    def start_tagged_dfa(self, meter: pointer[Meter], states: StateCache) -> cython.void:
        self.grant_states(states, self.group_steps)
        self.group_steps = 0
        self.enter(meter, TAGGED_DFA)

    def after_tagged_dfa(
        self, meter: pointer[Meter], status: cython.int, chars: Py_ssize_t
    ) -> cython.void:
        self.chars_in_mode -= chars
        if status == GAVE_UP:
            self.after_dfa_gave_up(meter)
        elif status == STOPPED or self.chars_in_mode <= 0:
            self.enter(meter, BACKTRACK)

    # Attempts at candidates, or one unanchored run, which would take a step for each character

    def after_skipping(self, chars: Py_ssize_t) -> cython.void:
        """The search has come to its next candidate, over text that no engine had to read."""
        self.unfiltered_steps += CANDIDATE_COST + chars // CHARS_PER_VECTOR_STEP
        self.savings = min(self.savings + chars, MOST_SAVINGS)
        self.missed_steps = max(self.missed_steps - chars // CHARS_PER_GAP_STEP, 0)

    def after_match(self, steps: longlong) -> cython.void:
        """An attempt that matches has saved the reverse run."""
        self.savings += CANDIDATE_COST + steps

    def after_wasting(self, steps: longlong) -> cython.void:
        """Work has led to no match. A prefilter might have ruled it out."""
        self.unfiltered_steps += steps

    def after_miss(self, meter: pointer[Meter], steps: longlong, chars: Py_ssize_t) -> cython.void:
        """An attempt has failed, and so ruled out some characters as starts."""
        self.unfiltered_steps += steps
        self.missed_steps += CANDIDATE_COST + steps
        self.savings += chars - (CANDIDATE_COST + steps)
        if self.savings >= 0:
            return
        if self.mode == BACKTRACK:  # an unanchored DFA would have saved that too
            self.excess_steps -= self.savings
            self.savings = 0
        else:
            self.savings = RETRY_SAVINGS
            self.enter(meter, UNANCHORED_DFA)

    def after_unanchored(self, meter: pointer[Meter], chars: Py_ssize_t) -> cython.void:
        self.chars_in_mode -= chars
        if self.chars_in_mode <= 0:
            self.enter(meter, ANCHORED_DFA)
