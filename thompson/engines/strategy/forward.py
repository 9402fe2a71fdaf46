"""The forward search: a prefilter finds candidates, and the policy's engine tries them.

It goes on from `scan.resume`, and keeps that up to date. So it can break off to have something
built, and then begin again.
"""

from __future__ import annotations

import cython
from cython import NULL, Py_ssize_t, address, bint, longlong, p_longlong, pointer
from cython.cimports.thompson.engines.backtrack import Attempt, backtrack
from cython.cimports.thompson.engines.dfa import (
    MUST_ADVANCE,
    UNANCHORED,
    WHOLE,
    find_end,
    find_start,
)
from cython.cimports.thompson.engines.machinery import (
    ANYWHERE,
    BACKTRACK_STEPS,
    DFA_STEPS,
    FOUND,
    FULLMATCH,
    GAVE_UP,
    INTERRUPTED,
    NEEDS_MORE,
    NEVER,
    NOT_FOUND,
    OVER_BUDGET,
    PREFILTER_STEPS,
    SEARCH,
    STOPPED,
    STRETCH,
    WORD_CHARS,
    Scan,
    char_at,
    count_steps,
    ends_in_newline,
    is_over_budget,
    note_read,
    sift,
    skip,
    start_pacing,
    take_gil,
    tick,
)
from cython.cimports.thompson.engines.prefilter import (
    Prefilter,
    find_literal,
    next_candidates,
    next_gap_start,
    next_repetition,
)
from cython.cimports.thompson.engines.strategy.budget import most_entries
from cython.cimports.thompson.engines.strategy.cache import Cache, prefilter_for
from cython.cimports.thompson.engines.strategy.config import OPEN_END_TAIL, STARTS_PER_ATTEMPT
from cython.cimports.thompson.engines.strategy.facts import Facts
from cython.cimports.thompson.engines.strategy.forward import (
    CANDIDATE_STEPS,
    WANTS_DFA,
    WANTS_PREFILTER,
)
from cython.cimports.thompson.engines.strategy.policy import BACKTRACK, UNANCHORED_DFA
from cython.cimports.thompson.engines.strategy.turns import take_turns
from cython.cimports.thompson.syntax.charset import may_have


def search_forward(facts: Facts, cache: Cache, scan: pointer[Scan]) -> cython.int:
    while True:
        status = _search_from_resume(facts, cache, scan)
        take_gil(scan)
        if scan.interrupted:
            return INTERRUPTED
        if status == WANTS_PREFILTER:
            cache.plan_prefilter(facts, scan)
        elif status == WANTS_DFA:
            cache.start_dfa(facts, scan)
        else:
            return status
        start_pacing(scan)


def _search_from_resume(facts: Facts, cache: Cache, scan: pointer[Scan]) -> cython.int:
    if facts.anchored or scan.call != SEARCH:
        attempt = cython.declare(Attempt)
        attempt.start = attempt.last_start = scan.resume
        attempt.goal = scan.end if scan.call == FULLMATCH else ANYWHERE
        least_steps: longlong = 0
        return _attempt(facts, cache, scan, address(attempt), address(least_steps))
    prefilter = prefilter_for(cache, scan)
    if prefilter and prefilter.literal_kind == scan.kind:
        status = find_literal(prefilter, scan, scan.resume)
        count_steps(scan, PREFILTER_STEPS)
        if status == FOUND or not scan.open_end:
            return status
        scan.resume = max(scan.resume, scan.end - facts.shortest)  # a part of it may be there
    return _search_candidates(facts, cache, scan)


def _search_candidates(facts: Facts, cache: Cache, scan: pointer[Scan]) -> cython.int:
    prefilter = prefilter_for(cache, scan)
    final = min(scan.end if scan.open_end else scan.end - facts.shortest, scan.last_start)
    unanchored_end: Py_ssize_t = scan.end - OPEN_END_TAIL if scan.open_end else NEVER
    attempt = cython.declare(Attempt)
    attempt.goal = ANYWHERE
    least_steps: longlong = 0
    while scan.resume <= final:
        at = scan.resume
        if not prefilter and cache.policy.wants_prefilter():
            return WANTS_PREFILTER
        if cache.policy.mode == UNANCHORED_DFA and at < unanchored_end:
            status = _search_unanchored(facts, cache, scan)
            if status == NEEDS_MORE:  # only attempts can tell where the undecided match starts
                unanchored_end = 0
            elif status != STOPPED:
                return status
            continue
        last = final if prefilter else min(final, at + STRETCH)
        uses_gaps: bint = cache.policy.uses_gaps
        if prefilter and prefilter.has_factor and not uses_gaps:
            if at >= scan.candidates_end:
                at = next_candidates(prefilter, scan, at)
                count_steps(scan, PREFILTER_STEPS)
            if at > final:
                scan.resume = at
                break
            last = min(last, scan.candidates_end - 1)
        if uses_gaps and scan.end - at > WORD_CHARS:
            at = next_gap_start(address(cache.gaps), scan, at, last)
        else:
            at = _next_start(facts, prefilter, scan, at, last)
            if facts.program.period:
                at = next_repetition(scan, at, last + 1, facts.program.period)
        cache.policy.after_skipping(at - scan.resume)
        scan.resume = at
        note_read(scan, at)
        if tick(scan, CANDIDATE_STEPS):
            return INTERRUPTED
        count_steps(scan, PREFILTER_STEPS)
        if at > last:
            continue
        attempt.start = attempt.last_start = at
        # Those filters find the next start sooner than the backtracker would.
        if not (uses_gaps or facts.program.period or (prefilter and prefilter.has_pair)):
            attempt.last_start = min(last, at + STARTS_PER_ATTEMPT)
        steps_before = scan.steps
        status = _attempt(facts, cache, scan, address(attempt), address(least_steps))
        if status == FOUND:
            cache.policy.after_match(least_steps)
            return status
        if status != NOT_FOUND:
            cache.policy.after_broken_off(scan.steps - steps_before)
            return status
        cache.policy.after_miss(scan, least_steps, attempt.resume - at)
        scan.resume = attempt.resume
    return NOT_FOUND


def _next_start(
    facts: Facts,
    prefilter: pointer[Prefilter],
    scan: pointer[Scan],
    at: Py_ssize_t,
    last: Py_ssize_t,
) -> Py_ssize_t:
    """The first position whose character can begin a match; past `last` if none up to there can."""
    stop = min(last + 1, scan.end)
    if at >= stop:
        return at
    if prefilter != NULL and prefilter.has_pair and 0 < at < last:
        # The sieve finds the pair's right character, `offset` after the start. If it runs into
        # the text's end, the result is the last start that it could not test, so that is tried.
        offset = prefilter.pair_offset
        pair_stop = min(stop + offset, scan.end)
        return sift(scan, at + offset, pair_stop, address(prefilter.pair)) - offset
    first = address(facts.program.insts.first)
    if may_have(first, char_at(scan, at)):
        return at
    return skip(scan, at + 1, stop, first.low, first.wide != 0, False)


def _attempt(
    facts: Facts,
    cache: Cache,
    scan: pointer[Scan],
    attempt: pointer[Attempt],
    least_steps: p_longlong,
) -> cython.int:
    """Match at one position. Leaves in `least_steps` what the faster engine would take."""
    at = attempt.start
    steps_before = scan.steps
    if is_over_budget(scan):
        return OVER_BUDGET
    races_dfa: bint = facts.may_use_dfa
    if cache.policy.mode != BACKTRACK:
        flags = _start_flags(scan, at) | (WHOLE if attempt.goal != ANYWHERE else 0)
        states_before = cache.forward.state_steps
        status = find_end(cache.forward, scan, at, flags, NEVER)
        count_steps(scan, DFA_STEPS)
        scan.match_start = at
        attempt.resume = at + 1
        # New states serve later attempts too, so they are not this one's cost.
        least_steps[0] = scan.steps - steps_before - (cache.forward.state_steps - states_before)
        if status == GAVE_UP:
            cache.policy.after_dfa_gave_up(scan)
        elif status == NEEDS_MORE and (not scan.rough_end or ends_in_newline(scan)):
            races_dfa = False  # the backtracker can tell that one character sooner
        else:
            return status
        steps_before = scan.steps
    attempt.most_entries = most_entries(facts, scan)
    attempt.allowance = NEVER
    attempt.allowance_rate = 0
    if races_dfa:
        if cache.policy.wants_dfa():
            return WANTS_DFA
        cache.policy.limit_backtracking(attempt)
    if cache.memo is not None:
        return take_turns(facts, cache.memo, scan, attempt)
    status = backtrack(facts.program, scan, attempt)
    count_steps(scan, BACKTRACK_STEPS)
    least_steps[0] = scan.steps - steps_before
    if not races_dfa:
        return status
    least_steps[0] = cache.policy.after_backtracking(status, least_steps[0], attempt.reached - at)
    return WANTS_DFA if status == GAVE_UP else status


def _search_unanchored(facts: Facts, cache: Cache, scan: pointer[Scan]) -> cython.int:
    """Try every position at once. STOPPED if the policy has changed its mode."""
    at = scan.resume
    if is_over_budget(scan):
        return OVER_BUDGET
    stop_from = at + cache.policy.chars_until_attempts
    if scan.open_end:
        stop_from = min(stop_from, scan.end - OPEN_END_TAIL)
    status = find_end(cache.forward, scan, at, _start_flags(scan, at) | UNANCHORED, stop_from)
    reached = scan.match_end if status == FOUND else scan.resume if status == STOPPED else scan.end
    if status != NEEDS_MORE:
        cache.policy.after_unanchored(scan, reached - at + 1)
    if status == FOUND and facts.shortest == facts.longest:
        scan.match_start = scan.match_end - facts.shortest
    elif status == FOUND:
        status = find_start(cache.reverse, scan, at)
    count_steps(scan, DFA_STEPS)
    if status == GAVE_UP:
        cache.policy.after_dfa_gave_up(scan)
        return STOPPED
    return status


def _start_flags(scan: pointer[Scan], at: Py_ssize_t) -> cython.int:
    return MUST_ADVANCE if scan.must_advance and at == scan.start else 0
