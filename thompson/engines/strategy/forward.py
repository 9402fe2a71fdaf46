"""The forward search: a shortcut, or else a prefilter for candidates and the policy's engine.

It goes on from `answer.resume`, and keeps that up to date. So it can break off to have something
built, and then begin again.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, cfunc, longlong, p_longlong, p_void, pointer
from cython.cimports.thompson.engines.backtrack import Limits
from cython.cimports.thompson.engines.machinery import (
    FOUND,
    GAVE_UP,
    INTERRUPTED,
    NEEDS_MORE,
    NEVER,
    NOT_FOUND,
    OVER_BUDGET,
    STOPPED,
    STRETCH,
    Input,
    Starts,
    char_at,
    count_steps,
    ends_in_newline,
    has_one_start,
    is_over_budget,
    note_read,
    run_engine,
    skip,
    starts_between,
    tick,
)
from cython.cimports.thompson.engines.strategy.budget import most_entries
from cython.cimports.thompson.engines.strategy.cache import (
    WANTS_DFA,
    WANTS_GAP_FILTER,
    WANTS_PREFILTER,
    WANTS_TAGGED_DFA,
    Cache,
    Plan,
)
from cython.cimports.thompson.engines.strategy.config import (
    MOST_FIRST_PATHS,
    NEARBY,
    OPEN_END_TAIL,
    SHORT_FAILURE,
    SHORT_MISS_COST,
)
from cython.cimports.thompson.engines.strategy.forward import CANDIDATE_STEPS
from cython.cimports.thompson.engines.strategy.policy import BACKTRACK, TAGGED_DFA, UNANCHORED_DFA
from cython.cimports.thompson.engines.strategy.scan import Notes, Scan, has_memo
from cython.cimports.thompson.syntax.charset import may_have


@cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def search_forward(cache: Cache, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
    meter = address(scan.meter)
    plan = cast(p_void, cache.narrow) if input.kind == 1 else cast(p_void, cache.wide)
    last = cache.facts.last_start(input)
    status: cython.int = STOPPED
    if is_over_budget(meter):
        return OVER_BUDGET
    if cast(Plan, plan).shortcut is not None and not has_one_start(input):
        starts = starts_between(scan.answer.resume, last)
        status = run_engine(cast(Plan, plan).shortcut, input, meter, starts, address(scan.answer))
    elif cache.first_path is not None and cache.policy.tries_first_path():
        status = _try_first_path(cache, input, scan, last)
    if status == NOT_FOUND and cast(Plan, plan).is_first and input.starts.first < last:
        cache.policy.after_wasting(SHORT_MISS_COST)
        if cache.policy.wants_prefilter():  # with which later texts are ruled out at a glance
            scan.answer.resume = input.starts.first
            return WANTS_PREFILTER
    if status != STOPPED:
        return status
    if cache.facts.anchored or has_one_start(input):
        least_steps: longlong = 0
        return _attempt(cache, input, scan, starts_between(last, last), address(least_steps))
    return _try_candidates(cache, cast(Plan, plan), input, scan, last)


def _try_first_path(
    cache: Cache, input: pointer[Input], scan: pointer[Scan], last: Py_ssize_t
) -> cython.int:
    """At the next few starts, if they are near. Otherwise STOPPED."""
    meter = address(scan.meter)
    answer = address(scan.answer)
    first = address(cache.facts.program.insts.first)
    status: cython.int = STOPPED
    for _ in range(MOST_FIRST_PATHS):
        start = answer.resume
        if not may_have(first, char_at(input, start)):
            stop = min(last + 1, input.end, start + NEARBY)
            start = skip(input, meter, start + 1, stop, first.low, first.wide != 0, False)
            answer.resume = start
            count_steps(meter, cache.first_path.counter)
            if start > last:
                return NOT_FOUND
            if start == stop < input.end:
                break
        steps_before = meter.steps
        status = run_engine(cache.first_path, input, meter, starts_between(start, start), answer)
        if status == FOUND:
            cache.policy.after_first_path(meter.steps - steps_before, answer.end - start)
            return FOUND
        if status == NOT_FOUND and start == last:
            return NOT_FOUND
        if status == STOPPED or answer.reached - start > SHORT_FAILURE:
            break
    cache.policy.charge_first_path()
    return STOPPED


def _try_candidates(
    cache: Cache, plan: Plan, input: pointer[Input], scan: pointer[Scan], last: Py_ssize_t
) -> cython.int:
    meter = address(scan.meter)
    answer = address(scan.answer)
    unanchored_end: Py_ssize_t = input.end - OPEN_END_TAIL if input.open_end else NEVER
    least_steps: longlong = 0
    while answer.resume <= last:
        at = answer.resume
        if plan.is_first and cache.policy.wants_prefilter():
            return WANTS_PREFILTER
        if cache.policy.wants_gap_filter():
            return WANTS_GAP_FILTER
        if cache.policy.mode == UNANCHORED_DFA and at < unanchored_end:
            status = _search_unanchored(cache, input, scan)
            if status == NEEDS_MORE:  # only attempts can tell where the undecided match starts
                unanchored_end = 0
            elif status != NOT_FOUND:
                return status
            continue
        # The first plan reads a stretch at a time, so that a better one can take over.
        starts = starts_between(at, min(last, at + STRETCH) if plan.is_first else last)
        candidates = plan.prefilter.next_candidates(
            input, meter, starts, address(scan.filter_notes)
        )
        answer.resume = candidates.first
        cache.policy.after_skipping(candidates.first - at)
        note_read(meter, candidates.first)
        if tick(meter, CANDIDATE_STEPS):
            return INTERRUPTED
        count_steps(meter, b"prefilter_steps")
        if candidates.first > candidates.last:
            continue
        steps_before = meter.steps
        status = _attempt(cache, input, scan, candidates, address(least_steps))
        if status == FOUND:
            cache.policy.after_match(least_steps)
            return status
        if status != NOT_FOUND:
            cache.policy.after_wasting(meter.steps - steps_before)
            return status
        cache.policy.after_miss(meter, least_steps, answer.resume - candidates.first)
    return NOT_FOUND


def _attempt(
    cache: Cache,
    input: pointer[Input],
    scan: pointer[Scan],
    starts: Starts,
    least_steps: p_longlong,
) -> cython.int:
    """Match at the first of `starts`. Leaves in `least_steps` what the faster engine would take."""
    meter = address(scan.meter)
    if is_over_budget(meter):
        return OVER_BUDGET
    if cache.policy.wants_tagged_dfa():
        return WANTS_TAGGED_DFA
    races_dfa: bint = cache.facts.may_use_dfa
    if cache.policy.mode != BACKTRACK:
        status = _attempt_by_dfa(cache, input, scan, starts, least_steps)
        if status == NEEDS_MORE and (not input.rough_end or ends_in_newline(input)):
            races_dfa = False  # the backtracker can tell that one character sooner
        elif status not in (GAVE_UP, STOPPED):
            return status
    if races_dfa and cache.policy.wants_dfa():
        return WANTS_DFA
    steps_before = meter.steps
    status = _attempt_by_backtracking(cache, input, scan, starts, races_dfa)
    least_steps[0] = meter.steps - steps_before
    if not races_dfa:
        return status
    read = scan.answer.reached - starts.first
    least_steps[0] = cache.policy.after_backtracking(status, least_steps[0], read)
    return WANTS_DFA if status == GAVE_UP else status


def _attempt_by_dfa(
    cache: Cache,
    input: pointer[Input],
    scan: pointer[Scan],
    starts: Starts,
    least_steps: p_longlong,
) -> cython.int:
    """New states serve later attempts too, so they are left out of `least_steps`."""
    meter = address(scan.meter)
    answer = address(scan.answer)
    if cache.policy.mode == TAGGED_DFA:
        status = run_engine(cache.tagged_dfa, input, meter, starts, answer)
        least_steps[0] = answer.reached - starts.first + 1
        cache.policy.after_tagged_dfa(meter, status, least_steps[0])
        return status
    steps_before = meter.steps - cache.anchored_dfa.forward.state_steps
    status = run_engine(cache.anchored_dfa, input, meter, starts, answer)
    least_steps[0] = meter.steps - cache.anchored_dfa.forward.state_steps - steps_before
    if status == GAVE_UP:
        cache.policy.after_dfa_gave_up(meter)
    return status


def _attempt_by_backtracking(
    cache: Cache, input: pointer[Input], scan: pointer[Scan], starts: Starts, races_dfa: bint
) -> cython.int:
    meter = address(scan.meter)
    answer = address(scan.answer)
    if has_memo(scan):
        cast(Notes, scan.notes).memo.limits.most_entries = most_entries(cache.facts, input)
        return run_engine(cast(Notes, scan.notes).memo, input, meter, starts, answer)
    limits = address(cache.backtracker.limits)
    limits[0] = Limits(
        allowance=NEVER, allowance_rate=0, most_entries=most_entries(cache.facts, input)
    )
    if races_dfa:
        cache.policy.limit_backtracking(limits)
    return run_engine(cache.backtracker, input, meter, starts, answer)


def _search_unanchored(cache: Cache, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
    """Try every position at once, for as long as the policy's mode lasts."""
    meter = address(scan.meter)
    answer = address(scan.answer)
    if is_over_budget(meter):
        return OVER_BUDGET
    at = answer.resume
    stop = at + cache.policy.chars_in_mode
    if input.open_end:
        stop = min(stop, input.end - OPEN_END_TAIL)
    status = run_engine(cache.unanchored_dfa, input, meter, starts_between(at, stop - 1), answer)
    if status == GAVE_UP:
        cache.policy.after_dfa_gave_up(meter)
        return NOT_FOUND
    if status in (FOUND, NOT_FOUND):
        cache.policy.after_unanchored(meter, answer.reached - at + 1)
    return status
