"""The length at which a pattern is slow, and a length up to which it is safe.

Both are set in steps, so that they are the same on every machine and in every run.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from thompson.auditing import counts
from thompson.auditing.automaton import call_nfa
from thompson.auditing.finding import Finding
from thompson.auditing.sites import Call
from thompson.auditing.steps import StepBound, StepCounter, steps_by_backtracking
from thompson.automata.graphs import Effort, TooHard
from thompson.automata.results import Mode
from thompson.errors import UnsupportedError
from thompson.syntax import tree
from thompson.syntax.parser import parse_with_spans

SLOW_STEPS = 200_000_000  # about a second of `re`; docs/performance.md has the spread
HARMLESS_STEPS = SLOW_STEPS // 100
_EFFORT = 1_500_000
_EFFORT_OF_BOUND = 500_000
_ENOUGH_PUMPS = 64  # to show a polynomial's leading term
_MOST_PUMPS = 1024
_BACKTRACKING_GROWTH = 1.3  # of the pumps from one count to the next, where counting takes long
_LEAST_EXPONENT = 1.5  # of the steps against the pumps, below which they are taken to be linear
_EXPONENTIAL_FROM = 6  # likewise, if the growth is not known
_SHORT_TEXT = 200  # characters, for which a pattern with huge counts has a small automaton


class SlowText(NamedTuple):
    """With `n` pumps, a finding's text has `length` characters and takes about `SLOW_STEPS`."""

    n: int
    length: int


def length_of(finding: Finding, n: int) -> int:
    lengths = list(map(len, finding.pieces))
    return sum(lengths[::2]) + n * sum(lengths[1::2])


class Steps:
    """Counts those of one call of a pattern. Its methods raise `TooHard`."""

    def __init__(self, pattern: Any, flags: int, mode: Mode, effort: Effort) -> None:
        self._parsed, self._spans = parse_with_spans(pattern, flags)
        self._mode = mode
        self._effort = effort
        repeats = [node for node in self._spans if isinstance(node, tree.Repeat)]
        self.long_counts = [each.most for each in repeats if counts.is_long(each)]
        self.shortest = self._parsed.root.shortest
        self.backtracks = False  # for the last text, since its paths cannot be counted together
        self._counter = cache(self._new_counter)

    def _new_counter(self, length: int) -> StepCounter:
        counting = counts.for_length(length) if length else counts.usual
        automaton = call_nfa(self._parsed, self._spans, counting, self._mode, self._effort)
        return StepCounter(automaton, self._effort)

    def on(self, text: Any, pos: int) -> float:
        """Infinite if it has to backtrack, and there are too many."""
        try:
            counter = self._counter(2 ** len(text).bit_length() if self.long_counts else 0)
            self.backtracks = bool(
                counter.automaton.form.guesses or counter.automaton.has_loop_behind
            )
            if self.backtracks:
                return steps_by_backtracking(self._parsed, self._mode, text, pos, self._effort)
            return counter.on(text, pos).steps
        except (UnsupportedError, RecursionError) as reason:
            raise TooHard(str(reason)) from None


def slow_text(finding: Finding) -> SlowText | None:
    """None if its text never gets that slow. Raises `TooHard` if the steps cannot be counted."""
    steps = Steps(finding.pattern, finding.flags, finding.mode, Effort(_EFFORT))
    n = _pumps_until_slow(finding, steps)
    if n is None:
        return None
    while length_of(finding, n) - finding.pos < steps.shortest:  # which `re` rejects at once
        n += 1
    return SlowText(n, length_of(finding, n))


def _pumps_until_slow(finding: Finding, steps: Steps) -> int | None:
    """It counts on short texts, and goes on from those by the pattern's growth."""
    count: Callable[[int], float] = cache(lambda n: steps.on(finding.text(n), finding.pos))
    enough = max([_ENOUGH_PUMPS, *[4 * each for each in steps.long_counts]])
    counted = [0]
    with suppress(TooHard):
        while counted[-1] < (_MOST_PUMPS if finding.growth == "exponential" else enough):
            factor = _BACKTRACKING_GROWTH if steps.backtracks else 2
            n = max(counted[-1] + 1, int(counted[-1] * factor))
            if count(n) == math.inf:
                break
            if count(n) >= SLOW_STEPS:
                return bisect_left(
                    range(n), True, counted[-1], key=lambda n: count(n) >= SLOW_STEPS
                )
            counted.append(n)
    last = counted[-1]
    earlier = max(each for each in counted if each <= last // 2)
    if not earlier:
        raise TooHard("its steps could not be counted")
    gain, missing = math.log(count(last) / count(earlier)), math.log(SLOW_STEPS / count(last))
    exponent = gain / math.log(last / earlier)
    is_saturated = finding.growth != "unknown" and bool(finding.note) and last >= enough
    if is_saturated:  # its counts are reached, but each character may still cost much
        exponent = round(exponent)
    elif finding.degree:
        exponent = finding.degree
    if exponent < (1 if is_saturated else _LEAST_EXPONENT):
        return None
    seems_exponential = finding.growth == "unknown" and exponent >= _EXPONENTIAL_FROM
    if seems_exponential or (finding.growth == "exponential" and not is_saturated):
        return math.ceil(last + (last - earlier) * missing / gain)
    return math.ceil(last * math.exp(missing / exponent))


def safe_length(pattern: Any, flags: int, call: Call, steps: int, enough: int) -> int:
    """No text of up to this length takes more than these `steps`. It is -1 if none is proved."""
    parsed, spans = parse_with_spans(pattern, flags)
    best = -1
    enough = min(enough, counts.ENDLESS_FROM)  # up to there, every count is read exactly
    tries = [(False, enough), (True, enough), (False, min(enough, _SHORT_TEXT))]
    for uses_places, longest in tries:
        if best >= longest:
            break
        with suppress(TooHard, UnsupportedError, RecursionError):
            effort = Effort(_EFFORT_OF_BOUND)
            automaton = call_nfa(parsed, spans, counts.for_length(longest), call.mode, effort)
            if not (uses_places and automaton.form.guesses):  # a guess succeeds too easily
                bound = StepBound(automaton, effort)
                best = max(best, bound.longest_within(steps, longest, uses_places, call.has_pos))
    return best
