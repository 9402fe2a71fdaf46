"""Every engine behind one interface, and what the tests compare."""

from collections import Counter
from contextlib import contextmanager

import thompson
from tests.systems import alarm
from thompson.api.pattern import new_pattern
from thompson.engines.machinery import start_counting, stop_counting
from thompson.engines.strategy import Config, CoreStrategy

ENDLESS = 10**15
NO_SHORTCUTS = {"use_first_path": False, "use_gaps": False}
PREFILTER_AT_ONCE = NO_SHORTCUTS | {"prefilter_setup": -1, "setup_per_inst": 0}
# Every threshold is so low that a short text meets each change of engine.
EAGER = PREFILTER_AT_ONCE | {
    "dfa_setup": 20,
    "first_savings": 8,
    "unanchored_chars": 5,
    "tagged_chars": 20,
}
DFA = PREFILTER_AT_ONCE | {
    "use_single_run": False,
    "dfa_setup": -1,
    "first_state_budget": ENDLESS,
    "first_savings": 8,
}
UNANCHORED_DFA = DFA | {"starts_unanchored": True, "unanchored_chars": ENDLESS, "most_entries": 0}
TAGGED_DFA = DFA | {"starts_tagged": True, "tagged_chars": ENDLESS, "first_savings": ENDLESS}
SHORTCUTS = {"first_path_delay": 0, "first_path_penalty": 0, "starts_with_gaps": True}
VARIANTS = {
    "auto": {},
    "eager": EAGER,
    "dfa": DFA,
    "unanchored-dfa": UNANCHORED_DFA,
    "tagged-dfa": TAGGED_DFA,
    "backtrack": PREFILTER_AT_ONCE | {"use_single_run": False, "use_dfa": False},
    "backward": {"use_forward_engines": False},
    "shortcuts": SHORTCUTS,
    "portable": EAGER | {"use_vectors": False, "use_gaps": True},
    "tiny-cache": UNANCHORED_DFA | {"cache_bytes": 1500},
    "tiny-tagged": TAGGED_DFA | {"cache_bytes": 1500},
}
# For patterns that recall a group. The memo takes every attempt, from the first.
_MEMO = {"use_unfolding": False, "use_forward_engines": False, "first_memo_credit": ENDLESS}
MEMO_VARIANTS = {"memo": _MEMO, "tiny-memo": _MEMO | {"most_memo_entries": 7}}


def configured(pattern, flags=0, **settings):
    return new_pattern(CoreStrategy(thompson.parse(pattern, flags), True, 0, Config(**settings)))


def forced(variant, pattern, flags=0):
    return configured(pattern, flags, **(VARIANTS | MEMO_VARIANTS)[variant])


@contextmanager
def counting(step_limit=None):
    """The engines' counters, filled in when the block ends. `steps` is the sum of all steps.

    Past the limit a search fails at once, so a test of it never hangs.
    """
    counts = Counter()
    start_counting(step_limit)
    try:
        yield counts
    finally:
        counts.update(stop_counting())
        counts["steps"] = sum(count for name, count in counts.items() if name.endswith("_steps"))


class TooSlow(Exception):
    pass


def unless_it_hangs(work, seconds=0.1):
    """The result of a call of `re`, or None if that takes too long to serve as an oracle."""

    def give_up(*_):
        raise TooSlow

    try:
        with alarm(seconds, give_up):
            return work()
    except TooSlow:
        return None


def observe(pattern, text, *window):
    found = [*pattern.finditer(text, *window)]
    found += [pattern.match(text, *window), pattern.fullmatch(text, *window)]
    return [match and (match.regs, match.lastindex) for match in found]


def nfa_of(pattern, flags=0):
    return thompson.build_nfa(thompson.to_postfix(thompson.parse(pattern, flags)))


def by_reference(nfa, text):
    paths = [thompson.simulate(nfa, text, mode) for mode in ("search", "match", "fullmatch")]
    return [path and tuple(path.spans(nfa)) for path in paths]


def by_engine(pattern, text):
    found = [pattern.search(text), pattern.match(text), pattern.fullmatch(text)]
    return [match and match.regs for match in found]
