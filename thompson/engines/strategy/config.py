"""The settings that tests change, to force an engine or to meet each rule on a short text."""

from __future__ import annotations

from cython.cimports.thompson.engines.strategy.config import (
    CACHE_BYTES,
    DFA_SETUP,
    FIRST_SAVINGS,
    FIRST_UNANCHORED_CHARS,
    MOST_ENTRIES,
    PREFILTER_SETUP,
    RECHECK_AFTER,
    RECHECK_PER_THRESHOLD,
    SETUP_PER_INST,
)


class Config:
    """config.pxd explains each number. No setting changes an answer, or loosens the budget."""

    def __init__(self, **changes: int) -> None:
        self.use_forward_engines = True  # else every search goes to the backward pass
        self.use_single_run = True
        self.use_dfa = True
        self.use_vectors = True
        self.use_unfolding = True  # else no pattern with a reference is linear
        self.prefilter_setup = PREFILTER_SETUP
        self.dfa_setup = DFA_SETUP  # if it is negative, a pattern starts with its DFA
        self.setup_per_inst = SETUP_PER_INST
        self.recheck_after = RECHECK_AFTER
        self.recheck_per_threshold = RECHECK_PER_THRESHOLD
        self.first_state_budget = 0
        self.first_savings = FIRST_SAVINGS
        self.first_unanchored_chars = FIRST_UNANCHORED_CHARS
        self.cache_bytes = CACHE_BYTES
        self.most_entries = MOST_ENTRIES
        for name, value in changes.items():
            setattr(self, name, value)
