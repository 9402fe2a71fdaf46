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
    Backtracker,
    Memo,
    Walk,
    close_walk,
    follow,
    open_walk,
    report_walk,
    start_attempt,
)
from cython.cimports.thompson.engines.machinery import (
    GAVE_UP,
    Answer,
    Input,
    Meter,
    Starts,
    count_steps,
    note_read,
)
from cython.cimports.thompson.engines.strategy.budget import exempt
from cython.cimports.thompson.engines.strategy.config import CHEAP_MEMO_STEPS, MEMO_PRICE, TURN
from cython.cimports.thompson.engines.strategy.facts import Facts

from thompson.syntax.tree import Alternation, Node, Repeat, descendants


class MemoBacktracker(Backtracker):
    """For one pattern and one text."""

    credit: int
    cheap_steps: int

    def __init__(self, facts: Facts) -> None:
        self.counter = b"backtrack_steps"
        self.program = facts.program
        self.memo = Memo(facts.program, facts.config.most_memo_entries)
        self.credit = facts.config.first_memo_credit
        self.cheap_steps = CHEAP_MEMO_STEPS if _repeats_a_choice(facts.tree.root) else 0
        self.limits.allowance = TURN

    def search(
        self, input: pointer[Input], meter: pointer[Meter], starts: Starts, answer: pointer[Answer]
    ) -> cython.int:
        plain = cython.declare(Walk)
        with_memo = cython.declare(Walk)
        limits = address(self.limits)
        self.memo.make_room()
        open_walk(address(plain), self.program, input, meter, answer, limits, answer.slots)
        latest = self.memo.latest
        open_walk(address(with_memo), self.memo.program, input, meter, answer, limits, latest)
        with_memo.memo = cast(cython.p_void, self.memo)
        start_attempt(address(plain), starts.first)
        start_attempt(address(with_memo), starts.first)
        memo_has_room: bint = True
        while True:
            walk = address(with_memo) if memo_has_room and self.credit > 0 else address(plain)
            status = self.take_turn(walk)
            if walk.memo and status == GAVE_UP and not _has_ended_turn(walk, status):
                memo_has_room = False
            elif not _has_ended_turn(walk, status):
                break
        note_read(meter, max(plain.reached, with_memo.reached))
        status = report_walk(walk, status, self.program.groups)
        close_walk(address(plain))
        close_walk(address(with_memo))
        return status

    def take_turn(self, walk: pointer[Walk]) -> cython.int:
        meter = walk.meter
        walk.steps_before = meter.steps
        status = follow(walk)
        steps: longlong = meter.steps - walk.steps_before
        if walk.memo:
            self.credit -= steps if self.cheap_steps > 0 else steps * MEMO_PRICE
            self.cheap_steps -= steps
            exempt(meter, steps)
            count_steps(meter, b"memo_steps")
        else:
            self.credit += steps
            count_steps(meter, self.counter)
        return status


def _has_ended_turn(walk: pointer[Walk], status: cython.int) -> bint:
    """A walk that gives up sooner has no room for its frames."""
    return status == GAVE_UP and walk.meter.steps - walk.steps_before > TURN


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
