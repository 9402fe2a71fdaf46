"""An attempt of a pattern that is not `linear`, on a text that has proved hard.

A memo turns an exponential walk into a polynomial one. But where no state comes up twice, it only
makes a walk some hundred times slower, since it cannot scan by vector. Nothing tells beforehand
which it will be. So two walks take turns at the same attempt, one plain and one with the memo, and
the first to finish has the answer.

The plain walk earns `credit` with each step, and the other spends it. So the memo at most doubles
the steps. It gets that equal share only at first, and only if the pattern can be exponential.
"""

from __future__ import annotations

import cython
from cython import address, bint, cast, longlong, pointer
from cython.cimports.thompson.engines.backtrack import (
    Attempt,
    Memo,
    Walk,
    close_walk,
    follow,
    open_walk,
)
from cython.cimports.thompson.engines.machinery import (
    BACKTRACK_STEPS,
    GAVE_UP,
    MEMO_STEPS,
    Scan,
    count_steps,
)
from cython.cimports.thompson.engines.strategy.budget import exempt
from cython.cimports.thompson.engines.strategy.config import CHEAP_MEMO_STEPS, MEMO_PRICE, TURN
from cython.cimports.thompson.engines.strategy.facts import Facts

from thompson.syntax.tree import Alternation, Node, Repeat, descendants


def new_memo(facts: Facts) -> Memo:
    memo: Memo = Memo(facts.program, facts.config.most_memo_entries)
    memo.credit = facts.config.first_memo_credit
    memo.cheap_steps = CHEAP_MEMO_STEPS if _repeats_a_choice(facts.tree.root) else 0
    return memo


def _repeats_a_choice(root: Node) -> bool:
    """Without that, the paths through a text are only polynomial in number."""
    choosing: set[Node] = set()
    for node in reversed(descendants(root)):
        if not choosing.isdisjoint(node.children):
            if isinstance(node, Repeat) and node.most > 1:
                return True
            choosing.add(node)
        elif isinstance(node, Alternation) or (isinstance(node, Repeat) and node.least < node.most):
            choosing.add(node)
    return False


def take_turns(
    facts: Facts, memo: Memo, scan: pointer[Scan], attempt: pointer[Attempt]
) -> cython.int:
    """As `backtrack`, but only at `attempt.start`."""
    plain = cython.declare(Walk)
    with_memo = cython.declare(Walk)
    attempt.resume = attempt.start + 1
    memo.make_room()
    open_walk(address(plain), facts.program, scan, attempt, scan.slots)
    open_walk(address(with_memo), memo.program, scan, attempt, memo.latest)
    with_memo.memo = cast(cython.p_void, memo)
    memo_has_room: bint = True
    while True:
        walk = address(with_memo) if memo_has_room and memo.credit > 0 else address(plain)
        status = _take_turn(walk, memo)
        if walk.memo and status == GAVE_UP and not _has_ended_turn(walk, status):
            memo_has_room = False
        elif not _has_ended_turn(walk, status):
            break
    close_walk(address(plain) if walk.memo else address(with_memo), GAVE_UP, facts.program.groups)
    return close_walk(walk, status, facts.program.groups)


def _take_turn(walk: pointer[Walk], memo: Memo) -> cython.int:
    scan = walk.scan
    walk.attempt.allowance = TURN
    walk.steps_before = scan.steps
    status = follow(walk)
    steps: longlong = scan.steps - walk.steps_before
    if walk.memo:
        memo.credit -= steps if memo.cheap_steps > 0 else steps * MEMO_PRICE
        memo.cheap_steps -= steps
        exempt(scan, steps)
    else:
        memo.credit += steps
    count_steps(scan, MEMO_STEPS if walk.memo else BACKTRACK_STEPS)
    return status


def _has_ended_turn(walk: pointer[Walk], status: cython.int) -> bint:
    """A walk that gives up sooner has no room for its frames."""
    return status == GAVE_UP and walk.scan.steps - walk.steps_before > TURN
