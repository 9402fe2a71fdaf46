"""The search: look up each start's outcome. The window grows only if one depends on its outside."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, pointer
from cython.cimports.thompson.engines.backward.outcomes import Outcomes, Window
from cython.cimports.thompson.engines.backward.saves import (
    EMPTY_CHAIN,
    FAILURE,
    MATCH_END_SLOT,
    UNDECIDED,
)
from cython.cimports.thompson.engines.backward.search import WHOLE_REST_SHARE, WINDOW_GROWTH
from cython.cimports.thompson.engines.machinery import (
    ANYWHERE,
    BACKWARD_WINDOWS,
    FOUND,
    LEFTWARD,
    NEEDS_MORE,
    NOT_FOUND,
    RIGHTWARD,
    Program,
    Scan,
    count_event,
    slot_count,
)


class BackwardPass:
    """It serves all the searches in one text. Its first window takes in `reach` characters."""

    has_window: bool
    loaded: int

    def __init__(self, program: Program, reach: Py_ssize_t) -> None:
        self.outcomes = Outcomes(program)
        self.reach = reach

    def covers(self, at: Py_ssize_t) -> bint:
        return self.has_window and self.outcomes.window.low <= at <= self.outcomes.window.high

    def search(
        self, scan: pointer[Scan], first: Py_ssize_t, last: Py_ssize_t, goal: Py_ssize_t
    ) -> cython.int:
        """Find a match that starts from `first` to `last`, and ends at `goal` or ANYWHERE."""
        window = address(self.outcomes.window)
        self.has_window &= goal == window.goal
        at: Py_ssize_t = first
        while at <= last:
            scan.match_start = at
            outcome: cython.int = UNDECIDED
            if self.covers(at):
                offset = at - window.low - self.loaded * window.block_size
                if not 0 <= offset < window.block_size:
                    status = self.load(scan, (at - window.low) // window.block_size, 0, RIGHTWARD)
                    if status < 0:
                        return status
                    continue
                if scan.must_advance and at == scan.start:
                    outcome = self.outcomes.advancing_answer(offset)
                else:
                    outcome = self.outcomes.answer(0, offset)
                scan.steps += 1
            if outcome >= EMPTY_CHAIN:
                self.report(scan, outcome)
                return FOUND
            if outcome != UNDECIDED:
                at += 1
                continue
            needed_from = 0 if self.outcomes.bodies.look_behind else at
            has_all_text: bint = self.covers(needed_from) and self.covers(scan.end - 1)
            if scan.open_end and (has_all_text or at == scan.end):
                return NEEDS_MORE
            status = self.widen(scan, at, goal)
            if status < 0:
                return status
        return NOT_FOUND

    def widen(self, scan: pointer[Scan], at: Py_ssize_t, goal: Py_ssize_t) -> cython.int:
        """Take a larger window around `at`, and compute its checkpoints."""
        count_event(scan, BACKWARD_WINDOWS)
        look_behind = self.outcomes.bodies.look_behind
        window = cython.declare(Window)
        window.goal = goal
        window.outside = UNDECIDED
        window.low = at
        if look_behind:
            window.low = at - self.reach if self.reach < at // WHOLE_REST_SHARE else 0
        takes_rest: bint = self.reach >= (scan.end - at) // WHOLE_REST_SHARE
        window.high = scan.end if takes_rest else at + self.reach
        if scan.open_end:
            window.high = min(window.high, scan.end - 1)
        elif goal != ANYWHERE and self.outcomes.program.regular:  # nothing past it can matter
            window.high = goal
            window.outside = FAILURE
        self.reach = min(WINDOW_GROWTH * self.reach, scan.end) + 1
        status = self.outcomes.lay_out(scan, window)
        blocks = self.outcomes.window.blocks
        for level in range(self.outcomes.bodies.deepest, -1, -1):
            for block in range(blocks if level and look_behind else 0):
                status = status or self.load(scan, block, level, LEFTWARD)
            for block in range(blocks - 1, -1, -1):
                status = status or self.load(scan, block, level, RIGHTWARD)
        self.has_window = status == 0
        return status

    def load(
        self, scan: pointer[Scan], block: Py_ssize_t, level: cython.int, direction: cython.int
    ) -> cython.int:
        """Sweep a block for the bodies at `level` that read in one direction, and all deeper."""
        for number in range(self.outcomes.bodies.count - 1, -1, -1):
            body = self.outcomes.bodies.items + number
            if body.level > level or (body.level == level and body.direction == direction):
                status = self.outcomes.sweep(scan, number, block)
                if status < 0:
                    self.has_window = False
                    return status
        self.loaded = block
        return 0

    def report(self, scan: pointer[Scan], chain: cython.int) -> cython.void:
        slots = scan.slots
        for slot in range(slot_count(self.outcomes.program.groups)):
            slots[slot] = -1
        while chain != EMPTY_CHAIN:
            link = self.outcomes.saves.links + chain
            slots[link.slot] = link.value
            chain = link.rest
        scan.match_end = slots[MATCH_END_SLOT]
        scan.resolved = True
