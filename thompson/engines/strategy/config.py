"""Settings. `install` changes the budget for references. Tests change the others, to force an
engine or to meet each rule on a short text."""

from __future__ import annotations

from cython.cimports.thompson.engines.strategy.config import (
    BACKREFS_BUDGET,
    CACHE_BYTES,
    DFA_SETUP,
    FIRST_PATH_DELAY,
    FIRST_PATH_PENALTY,
    FIRST_SAVINGS,
    MOST_ENTRIES,
    MOST_MEMO_ENTRIES,
    PREFILTER_SETUP,
    SET_FILTER_HEAD_START,
    SET_FILTER_SETUP,
    SETUP_PER_INST,
    SHORTEST_FILTERED,
    TAGGED_CHARS,
    UNANCHORED_CHARS,
)


class Config:
    """config.pxd explains each number. No setting changes an answer, or weakens the guarantee."""

    def __init__(self, **changes: object) -> None:
        self.use_forward_engines = True  # else it goes to the backward pass or the memo
        self.use_single_run = True
        self.use_dfa = True
        self.use_unfolding = True  # else no pattern with a reference is linear
        self.use_first_path = True
        self.first_path_delay = FIRST_PATH_DELAY
        self.first_path_penalty = FIRST_PATH_PENALTY
        self.use_vectors = True
        self.use_gaps = True
        self.starts_with_gaps = False
        self.starts_unanchored = False
        self.starts_tagged = False
        self.prefilter_setup = PREFILTER_SETUP
        self.dfa_setup = DFA_SETUP  # if it is negative, a pattern starts with its DFA
        self.setup_per_inst = SETUP_PER_INST
        self.first_state_budget = 0
        self.first_savings = FIRST_SAVINGS
        self.unanchored_chars = UNANCHORED_CHARS
        self.tagged_chars = TAGGED_CHARS
        self.set_filter_setup = SET_FILTER_SETUP
        self.set_filter_head_start = SET_FILTER_HEAD_START
        self.shortest_filtered = SHORTEST_FILTERED
        self.cache_bytes = CACHE_BYTES
        self.most_entries = MOST_ENTRIES
        self.backrefs_budget = BACKREFS_BUDGET
        self.budget_advice = ""  # ends the message of a BudgetError
        self.first_memo_credit = 0
        self.most_memo_entries = MOST_MEMO_ENTRIES
        for name, value in changes.items():
            setattr(self, name, value)

    def but(self, **changes: object) -> Config:
        """A copy with those changes."""
        names = [name for name in dir(self) if not callable(getattr(self, name)) and name[0] != "_"]
        return Config(**{name: getattr(self, name) for name in names} | changes)
