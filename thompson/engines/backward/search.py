"""The search: look up each start's outcome. The window grows only if one depends on its outside."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, pointer
from cython.cimports.thompson.engines.backward.outcomes import Outcomes, Window
from cython.cimports.thompson.engines.backward.saves import (
    EMPTY_CHAIN,
    FAILURE,
    INNER_CHAIN,
    MATCH_END_SLOT,
    UNDECIDED,
)
from cython.cimports.thompson.engines.backward.search import WHOLE_REST_SHARE, WINDOW_GROWTH
from cython.cimports.thompson.engines.machinery import (
    ANYWHERE,
    FOUND,
    LEFTWARD,
    NEEDS_MORE,
    NO_MEMORY,
    NOT_FOUND,
    RIGHTWARD,
    Answer,
    Engine,
    History,
    Input,
    Meter,
    Program,
    Starts,
    clear_slots,
    count_event,
    forbids_empty,
    note_read,
)


class BackwardPass(Engine):
    """It serves all the searches in one text. Its first window takes in `reach` characters."""

    has_window: bool
    loaded: int

    def __init__(self, program: Program, reach: Py_ssize_t) -> None:
        self.counter = b"backward_steps"
        self.outcomes = Outcomes(program)
        self.reach = reach

    def __str__(self) -> str:
        return "the backward pass"

    def covers(self, at: Py_ssize_t) -> bint:
        return self.has_window and self.outcomes.window.low <= at <= self.outcomes.window.high

    def search(
        self, input: pointer[Input], meter: pointer[Meter], starts: Starts, answer: pointer[Answer]
    ) -> cython.int:
        window = address(self.outcomes.window)
        self.outcomes.saves.keeps_history = answer.history != cython.NULL
        self.has_window &= input.goal == window.goal
        at: Py_ssize_t = starts.first
        while at <= starts.last:
            answer.start = at
            outcome: cython.int = UNDECIDED
            if self.covers(at):
                offset = at - window.low - self.loaded * window.block_size
                if not 0 <= offset < window.block_size:
                    status = self.load(
                        input, meter, (at - window.low) // window.block_size, 0, RIGHTWARD
                    )
                    if status < 0:
                        return status
                    continue
                if forbids_empty(input, at):
                    outcome = self.outcomes.advancing_answer(offset)
                else:
                    outcome = self.outcomes.answer(0, offset)
                meter.steps += 1
            if outcome >= EMPTY_CHAIN:
                if not answer.history:
                    self.report(answer, outcome)
                elif not self.report_history(meter, answer, outcome):
                    return NO_MEMORY
                note_read(meter, answer.end)
                return FOUND
            if outcome != UNDECIDED:
                at += 1
                continue
            needed_from = 0 if self.outcomes.bodies.look_behind else at
            has_all_text: bint = self.covers(needed_from) and self.covers(input.end - 1)
            if input.open_end and (has_all_text or at == input.end):
                return NEEDS_MORE
            status = self.widen(input, meter, at)
            if status < 0:
                return status
        answer.resume = at
        return NOT_FOUND

    def widen(self, input: pointer[Input], meter: pointer[Meter], at: Py_ssize_t) -> cython.int:
        """Take a larger window around `at`, and compute its checkpoints."""
        count_event(meter, b"backward_windows")
        look_behind = self.outcomes.bodies.look_behind
        window = cython.declare(Window)
        window.goal = input.goal
        window.outside = UNDECIDED
        window.low = at
        if look_behind:
            window.low = at - self.reach if self.reach < at // WHOLE_REST_SHARE else 0
        takes_rest: bint = self.reach >= (input.end - at) // WHOLE_REST_SHARE
        window.high = input.end if takes_rest else at + self.reach
        if input.open_end:
            window.high = min(window.high, input.end - 1)
        elif input.goal != ANYWHERE and self.outcomes.program.regular:  # nothing past it can matter
            window.high = input.goal
            window.outside = FAILURE
        self.reach = min(WINDOW_GROWTH * self.reach, input.end) + 1
        status = self.outcomes.lay_out(meter, window)
        blocks = self.outcomes.window.blocks
        for level in range(self.outcomes.bodies.deepest, -1, -1):
            if level and look_behind:
                for block in range(blocks):
                    status = status or self.load(input, meter, block, level, LEFTWARD)
            for block in range(blocks - 1, -1, -1):
                status = status or self.load(input, meter, block, level, RIGHTWARD)
        self.has_window = status == 0
        return status

    def load(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        block: Py_ssize_t,
        level: cython.int,
        direction: cython.int,
    ) -> cython.int:
        """Sweep a block for the bodies at `level` that read in one direction, and all deeper."""
        for number in range(self.outcomes.bodies.count - 1, -1, -1):
            body = self.outcomes.bodies.items + number
            if body.level > level or (body.level == level and body.direction == direction):
                status = self.outcomes.sweep(input, meter, number, block)
                if status < 0:
                    self.has_window = False
                    return status
        self.loaded = block
        return 0

    def report(self, answer: pointer[Answer], chain: cython.int) -> cython.void:
        slots = answer.slots
        clear_slots(slots, self.outcomes.program.groups)
        while chain != EMPTY_CHAIN:
            link = self.outcomes.saves.links + chain
            slots[link.slot] = link.value
            chain = link.rest
        answer.end = slots[MATCH_END_SLOT]
        answer.has_groups = True

    def report_history(
        self, meter: pointer[Meter], answer: pointer[Answer], chain: cython.int
    ) -> bint:
        """As `report`, with the history. False if there is no memory."""
        cast(History, answer.history).count = 0
        clear_slots(answer.slots, self.outcomes.program.groups)
        has_room = self.play(meter, answer, chain)
        answer.end = answer.slots[MATCH_END_SLOT]
        answer.has_groups = True
        return has_room

    def play(self, meter: pointer[Meter], answer: pointer[Answer], chain: cython.int) -> bint:
        """It recurses only as deep as lookarounds nest."""
        while chain != EMPTY_CHAIN:
            link = self.outcomes.saves.links + chain
            chain = link.rest
            meter.steps += 1
            if link.slot == INNER_CHAIN:
                if not self.play(meter, answer, link.value):
                    return False
                continue
            answer.slots[link.slot] = link.value
            if link.slot != MATCH_END_SLOT:
                if not cast(History, answer.history).add(link.slot, link.value):
                    return False
        return True
