"""The linear-time guarantee. Nothing else in this folder can weaken it.

Take a program of m instructions, and all the searches in one scan, which read n characters. Call

    B = (16 + 4m) × (n + 64)

the budget. The forward engines are quick but not linear: the backtracker can be exponential, and a
DFA or a prefilter can read the same text again for each match. The total is linear all the same:

1. Every loop adds its steps to `scan.steps`, and notes in `scan.furthest` how far it has read. Both
   run on from one search in the scan to the next, so reading a text again earns nothing.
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
from cython import NULL, Py_ssize_t, bint, cast, longlong, pointer
from cython.cimports.cpython.object import PyObject
from cython.cimports.cpython.ref import Py_INCREF
from cython.cimports.thompson.engines.backward import BackwardPass
from cython.cimports.thompson.engines.machinery import Program, Scan, start_pacing, take_gil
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


def budget_rate(program: Program) -> longlong:
    return BUDGET_PER_CHAR + BUDGET_PER_INST * cast(longlong, program.count)


def open_search_budget(facts: Facts, scan: pointer[Scan], has_memo: bint) -> cython.void:
    """The scan may take `budget_base + budget_rate * furthest` steps."""
    if facts.linear:
        scan.budget_rate = facts.budget_rate
        scan.budget_base = facts.budget_rate * (BUDGET_HEAD_START - scan.pos) + scan.exempt_steps
    elif not has_memo:
        scan.budget_rate = MEMO_AFTER_PER_CHAR + facts.budget_rate
        head_start = min(MEMO_AFTER, facts.config.backrefs_budget)
        scan.budget_base = head_start - scan.budget_rate * scan.pos + scan.exempt_steps
    else:
        for_text = (BACKREFS_BUDGET_PER_CHAR + facts.budget_rate) * (scan.end - scan.pos)
        scan.budget_rate = 0
        scan.budget_base = facts.config.backrefs_budget + for_text + scan.exempt_steps


def is_used_up(facts: Facts, scan: pointer[Scan]) -> bint:
    """For the shortcuts of a linear pattern, which read the text once and have no check inside."""
    earned = facts.budget_rate * (scan.furthest - scan.pos + BUDGET_HEAD_START)
    return scan.steps - scan.exempt_steps > earned


def exempt(scan: pointer[Scan], steps: longlong) -> cython.void:
    """Take steps that have a bound of their own out of the budget."""
    scan.exempt_steps += steps
    scan.budget_base += steps


def open_groups_budget(facts: Facts, scan: pointer[Scan]) -> cython.void:
    """Likewise, for finding the groups of the match that the scan holds."""
    length = scan.match_end - scan.match_start
    scan.budget_rate = 0
    scan.budget_base = scan.steps + facts.budget_rate * (length + GROUPS_HEAD_START)


def most_entries(facts: Facts, scan: pointer[Scan]) -> Py_ssize_t:
    """The bound on the backtracker's memory."""
    if facts.linear:
        return facts.config.most_entries
    entries: longlong = facts.config.most_entries + BACKREFS_ENTRIES_PER_CHAR * scan.end
    entries += facts.config.backrefs_budget // BUDGET_PER_ENTRY
    return min(entries, BACKREFS_MOST_ENTRIES)


def backward_pass(facts: Facts, scan: pointer[Scan]) -> BackwardPass:
    """The scan's one backward pass. Its first window is what the forward engines have just read."""
    if not scan.kept:
        reach = max(scan.furthest - scan.start, 0) + 2  # the next character, and the end after it
        new = BackwardPass(facts.linear_program(scan.deadline), reach)
        Py_INCREF(new)
        scan.kept = cast(pointer[PyObject], new)
    return cast(BackwardPass, scan.kept)


def is_paid_for(scan: pointer[Scan]) -> bint:
    """Whether the next search starts well inside a window of the backward pass."""
    return scan.kept != NULL and cast(BackwardPass, scan.kept).covers(scan.start + 1)


def run_exempt(
    backward: BackwardPass,
    scan: pointer[Scan],
    first: Py_ssize_t,
    last: Py_ssize_t,
    goal: Py_ssize_t,
) -> cython.int:
    steps_before = scan.steps
    start_pacing(scan)
    status = backward.search(scan, first, last, goal)
    take_gil(scan)
    exempt(scan, scan.steps - steps_before)
    return status
