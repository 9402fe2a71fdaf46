"""The linear-time guarantee. Nothing else in this folder can weaken it.

Take a program of m instructions, and all the searches in one scan, which read n characters. Call

    B = (16 + 4m) × (n + 64)

the budget. The forward engines are quick but not linear: the backtracker can be exponential, and a
DFA or a prefilter can read the same text again for each match. The total is linear all the same:

1. Every loop adds its steps to `meter.steps`, and notes in `meter.furthest` how far it has read.
   Both run on from one search to the next, so reading a text again earns nothing.
2. The budget is checked before each attempt or shortcut, and every 128 steps of the backtracker.
   Between two checks a search reads the text at most a few times, at a few steps a character, which
   is under B. So the forward engines take under 2B steps. A DFA checks it before each new state
   too, and may overrun it by a fixed four million steps for those.
3. Once it is used up, the backward pass takes the search. It is kept in the scan, and answers
   every later search in its window by a look-up. Each window is four times as long as the last, so
   together they cover a few times n positions, and a position takes O(m) steps for each level of
   lookarounds and each group. It is linear by itself, so its steps are exempt.
4. A match's groups get a budget of their own, for the match's length, and the same fallback.
   Matches do not overlap, so those budgets add up to a few times B.

A pattern that is not `linear` has no backward pass. When it has used up a first budget, it gets a
memo of failed states, and a far larger budget, still linear in the text. Past that it raises
`BudgetError`. The memo's steps are exempt, since turns.py keeps them to as many as the others.

tests/regex/test_linear_time.py counts the steps, and holds them to these bounds.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, cast, longlong, pointer
from cython.cimports.thompson.engines.backward import BackwardPass
from cython.cimports.thompson.engines.machinery import Answer, Input, Meter, Program, Starts
from cython.cimports.thompson.engines.strategy.config import (
    BACKREFS_BUDGET_PER_CHAR,
    BACKREFS_ENTRIES_PER_CHAR,
    BACKREFS_MOST_ENTRIES,
    BUDGET_HEAD_START,
    BUDGET_PER_CHAR,
    BUDGET_PER_ENTRY,
    BUDGET_PER_INST,
    GROUPS_HEAD_START,
    MEMO_AFTER,
    MEMO_AFTER_PER_CHAR,
)
from cython.cimports.thompson.engines.strategy.facts import Facts
from cython.cimports.thompson.engines.strategy.scan import Notes, Scan, has_backward_pass


def budget_rate(program: Program) -> longlong:
    return BUDGET_PER_CHAR + BUDGET_PER_INST * cast(longlong, program.count)


def open_search_budget(
    facts: Facts, input: pointer[Input], meter: pointer[Meter], with_memo: bint
) -> cython.void:
    """The scan may take `budget_base + budget_rate * furthest` steps."""
    if facts.linear:
        meter.budget_rate = facts.budget_rate
        meter.budget_base = facts.budget_rate * (BUDGET_HEAD_START - input.pos)
    elif not with_memo:
        meter.budget_rate = MEMO_AFTER_PER_CHAR + facts.budget_rate
        head_start = min(MEMO_AFTER, facts.config.backrefs_budget)
        meter.budget_base = head_start - meter.budget_rate * input.pos
    else:
        for_text = (BACKREFS_BUDGET_PER_CHAR + facts.budget_rate) * (input.end - input.pos)
        meter.budget_rate = 0
        meter.budget_base = facts.config.backrefs_budget + for_text
    meter.budget_base += meter.exempt_steps


def open_groups_budget(facts: Facts, meter: pointer[Meter], length: Py_ssize_t) -> cython.void:
    """Likewise, for finding the groups of a match of that length."""
    meter.budget_rate = 0
    meter.budget_base = meter.steps + facts.budget_rate * (length + GROUPS_HEAD_START)


def exempt(meter: pointer[Meter], steps: longlong) -> cython.void:
    """Take steps that have a bound of their own out of the budget."""
    meter.exempt_steps += steps
    meter.budget_base += steps


def most_entries(facts: Facts, input: pointer[Input]) -> Py_ssize_t:
    """The bound on the backtracker's memory."""
    if facts.linear:
        return facts.config.most_entries
    entries: longlong = facts.config.most_entries + BACKREFS_ENTRIES_PER_CHAR * input.end
    entries += facts.config.backrefs_budget // BUDGET_PER_ENTRY
    return min(entries, BACKREFS_MOST_ENTRIES)


def first_window(input: pointer[Input], meter: pointer[Meter]) -> Py_ssize_t:
    """That of a scan's backward pass is what the forward engines have just read."""
    return max(meter.furthest - input.starts.first, 0) + 2  # the next character, and the end


def is_paid_for(input: pointer[Input], scan: pointer[Scan]) -> bint:
    """Whether the backward pass is new, or the search starts well inside its window."""
    if not has_backward_pass(scan):
        return False
    if not cast(Notes, scan.notes).backward.has_window:
        return True
    return cast(Notes, scan.notes).backward.covers(input.starts.first + 1)


def run_exempt(
    backward: BackwardPass,
    input: pointer[Input],
    meter: pointer[Meter],
    starts: Starts,
    answer: pointer[Answer],
) -> cython.int:
    steps_before = meter.steps
    status = backward.search(input, meter, starts, answer)
    exempt(meter, meter.steps - steps_before)
    return status
