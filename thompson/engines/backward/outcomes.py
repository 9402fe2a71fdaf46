"""Rows of outcomes, one for each position in a window.

Keeping them all would take instructions × positions of memory. So the window is cut into about √n
blocks. A checkpoint is kept for each, and a block's answers are computed again when it is wanted.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, cast, p_int, p_Py_ssize_t, pointer, sizeof
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.thompson.engines.backward.bodies import Bodies, Body
from cython.cimports.thompson.engines.backward.outcomes import OUTCOME_STEPS, SweepState, Window
from cython.cimports.thompson.engines.backward.runs import (
    RunCounters,
    RunOutcomes,
    advance_run,
    ring_size,
    start_run,
)
from cython.cimports.thompson.engines.backward.saves import (
    EMPTY_CHAIN,
    INNER_CHAIN,
    MATCH_END_SLOT,
    UNDECIDED,
    Saves,
    failure_at,
)
from cython.cimports.thompson.engines.machinery import (
    ACCEPT,
    ANCHOR,
    ANYWHERE,
    ATOMIC,
    CHAR,
    INTERRUPTED,
    LAZY,
    LEFTWARD,
    LOOK,
    MARK,
    NO_MEMORY,
    RUN,
    SAVE,
    SPLIT,
    Block,
    Input,
    Inst,
    Meter,
    Program,
    as_look,
    as_mark,
    as_run,
    char_at,
    closes_group,
    group_of,
    holds_at,
    invariant,
    looks_past_end,
    slot_count,
    slot_of,
    tick,
    vector_steps,
)
from cython.cimports.thompson.syntax.charset import contains


class Outcomes:
    """outcomes.pxd shows how its memory is laid out."""

    state: SweepState
    window: Window
    beyond: p_int

    def __init__(self, program: Program) -> None:
        invariant(not program.recalls, b"references are unfolded before a backward pass")
        self.program = program
        self.bodies = Bodies(program)
        self.saves = Saves()
        self.outcome_memory = Block()
        self.counter_memory = Block()
        self.offset_memory = Block()
        size: Py_ssize_t = (self.bodies.run_count + 1) * sizeof(Py_ssize_t)
        self.run_offsets = cast(p_Py_ssize_t, self.offset_memory.zeroed(size))

    def lay_out(self, meter: pointer[Meter], window: Window) -> cython.int:
        """Cut a new window into blocks, and set every outcome to the one outside it."""
        count: Py_ssize_t = self.program.count
        runs = self.bodies.run_count
        length = window.high - window.low + 1
        for run in range(runs):
            ring = ring_size(self.program.insts + self.bodies.runs[run], length)
            self.run_offsets[run + 1] = self.run_offsets[run] + 1 + ring
        self.run_cells = self.run_offsets[runs]
        checkpoint_size = count + self.run_cells
        # The size at which the answers and the checkpoints take the same memory.
        balanced = sqrt(cast(cython.double, length) * checkpoint_size / self.bodies.count)
        window.block_size = min(cast(Py_ssize_t, balanced) + 1, length)
        window.blocks = (length + window.block_size - 1) // window.block_size
        self.window = window

        runs_at = 3 * count
        answers_at = runs_at + self.run_cells
        checkpoints_at = answers_at + (self.bodies.count + 1) * window.block_size
        self.outcome_count = checkpoints_at + window.blocks * checkpoint_size
        counter_size: Py_ssize_t = (1 + window.blocks) * runs * sizeof(RunCounters)
        if not self.outcome_memory.reserve(self.outcome_count * sizeof(cython.int)):
            return NO_MEMORY
        if not self.counter_memory.reserve(counter_size + 1):
            return NO_MEMORY
        outcomes = cast(p_int, self.outcome_memory.data)
        self.state.row = outcomes
        self.beyond = outcomes + count
        self.spare = outcomes + 2 * count
        self.state.run_outcomes = outcomes + runs_at
        self.answers = outcomes + answers_at
        self.checkpoints = outcomes + checkpoints_at
        self.state.run_counters = cast(pointer[RunCounters], self.counter_memory.data)

        for i in range(self.outcome_count):
            outcomes[i] = window.outside
        memset(self.counter_memory.data, 0, counter_size)
        self.saves.clear()
        meter.steps += vector_steps(self.outcome_count)
        return 0

    def answer(self, body: cython.int, offset: Py_ssize_t) -> cython.int:
        """The outcome of a body's start, at an offset in the block that was last swept."""
        invariant(0 <= offset < self.window.block_size, b"an answer is in its block")
        return self.answers[body * self.window.block_size + offset]

    def advancing_answer(self, offset: Py_ssize_t) -> cython.int:
        """The pattern's outcome if an empty match does not count."""
        return self.answer(self.bodies.count, offset)

    def checkpoint(self, block: Py_ssize_t) -> SweepState:
        invariant(0 <= block < self.window.blocks, b"a checkpoint belongs to a block")
        kept = cython.declare(SweepState)
        kept.row = self.checkpoints + block * (self.program.count + self.run_cells)
        kept.run_outcomes = kept.row + self.program.count
        kept.run_counters = self.state.run_counters + (1 + block) * self.bodies.run_count
        return kept

    def copy_state(
        self, meter: pointer[Meter], body: pointer[Body], source: SweepState, target: SweepState
    ) -> cython.void:
        """Copy one body's part of a sweep's state."""
        for rank in range(body.count):
            target.row[body.order[rank]] = source.row[body.order[rank]]
        first = self.run_offsets[body.first_run]
        cells = self.run_offsets[body.first_run + body.run_count] - first
        memcpy(target.run_outcomes + first, source.run_outcomes + first, cells * sizeof(cython.int))
        for run in range(body.first_run, body.first_run + body.run_count):
            target.run_counters[run] = source.run_counters[run]
        meter.steps += body.count + vector_steps(cells)

    def sweep(
        self, input: pointer[Input], meter: pointer[Meter], number: cython.int, block: Py_ssize_t
    ) -> cython.int:
        """Compute one body's answers in a block, and the checkpoint for the block after.

        A sweep runs against the direction in which the body reads.
        """
        body = self.bodies.items + number
        window = self.window
        leftward: bint = body.direction == LEFTWARD
        first = window.low + block * window.block_size
        length = min(window.block_size, window.high - first + 1)
        answers = self.answers + number * window.block_size
        advancing_answers = self.answers + self.bodies.count * window.block_size
        self.copy_state(meter, body, self.checkpoint(block), self.state)
        for done in range(length):
            offset = done if leftward else length - 1 - done
            at = first + offset
            code = char_at(input, at - leftward)
            self.state.row, self.beyond = self.beyond, self.state.row
            self.advance_runs(body, code, at == (window.low if leftward else window.high))
            may_accept: bint = window.goal == ANYWHERE or at == window.goal
            self.fill_row(input, meter, body, self.state.row, at, code, offset, may_accept)
            outcome = answers[offset] = self.state.row[body.start]
            if number == 0:
                # A history can be too long to walk to its end at each position.
                if outcome > EMPTY_CHAIN and (
                    self.saves.keeps_history or self.saves.match_end(outcome) == at
                ):
                    self.fill_row(input, meter, body, self.spare, at, code, offset, False)
                    outcome = self.spare[body.start]
                advancing_answers[offset] = outcome
            # A collection reads every link and outcome, so it waits for as many new links.
            if self.saves.used > 2 * self.saves.live + self.outcome_count:
                self.saves.collect(cast(p_int, self.outcome_memory.data), self.outcome_count)
            if self.saves.exhausted:
                return NO_MEMORY
            meter.steps += self.saves.steps
            self.saves.steps = 0
            if tick(meter, 0):
                return INTERRUPTED
        following = block - body.direction
        if 0 <= following < window.blocks:
            self.copy_state(meter, body, self.state, self.checkpoint(following))
        return 0

    def advance_runs(self, body: pointer[Body], code: cython.int, at_edge: bint) -> cython.void:
        """Move each run on, and leave its best outcome in both the row in hand and the spare."""
        outside = self.window.outside
        for run in range(body.first_run, body.first_run + body.run_count):
            i = self.bodies.runs[run]
            inst = self.program.insts + i
            outcomes = cast(pointer[RunOutcomes], self.state.run_outcomes + self.run_offsets[run])
            counters = self.state.run_counters + run
            if at_edge:
                start_run(inst, outcomes, counters, outside)
            size = self.run_offsets[run + 1] - self.run_offsets[run] - 1
            advance_run(inst, outcomes, counters, size, code, self.beyond[inst.next], outside)
            self.state.row[i] = self.spare[i] = outcomes.best

    def fill_row(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        body: pointer[Body],
        row: p_int,
        at: Py_ssize_t,
        code: cython.int,
        offset: Py_ssize_t,
        may_accept: bint,
    ) -> cython.void:
        """One row of outcomes, from the row beyond the character `code`."""
        insts = self.program.insts
        beyond = self.beyond
        outcome: cython.int
        meter.steps += OUTCOME_STEPS * body.count
        for rank in range(body.count):
            i = body.order[rank]
            inst = insts + i
            failure = failure_at(inst)
            if inst.op == CHAR:
                outcome = beyond[inst.next] if contains(inst.chars, code) else failure
            elif inst.op == RUN:
                outcome = row[i]
                if as_run(inst).least == 0:
                    prefers_none: bint = as_run(inst).manner == LAZY and row[inst.next] != failure
                    if prefers_none or outcome == failure:
                        outcome = row[inst.next]
            elif inst.op == SPLIT:
                outcome = row[inst.other] if row[inst.next] == failure else row[inst.next]
            elif inst.op == ACCEPT and inst.body:
                outcome = EMPTY_CHAIN
            elif inst.op == ACCEPT:
                outcome = (
                    self.saves.push(EMPTY_CHAIN, MATCH_END_SLOT, at) if may_accept else failure
                )
            else:
                outcome = row[inst.next]
                if inst.op in (SAVE, MARK) and outcome >= EMPTY_CHAIN:
                    outcome = self.after_save(inst, outcome, at)
                elif inst.op == ANCHOR and input.open_end and looks_past_end(inst, input, at):
                    outcome = UNDECIDED
                elif inst.op == ANCHOR and not holds_at(inst, input, at):
                    outcome = failure
                elif inst.op == ATOMIC and outcome == failure_at(insts + inst.next):
                    outcome = failure
                elif inst.op == LOOK and outcome != failure:
                    outcome = self.after_look(inst, outcome, offset)
            row[i] = outcome

    def after_save(self, inst: pointer[Inst], outcome: cython.int, at: Py_ssize_t) -> cython.int:
        """A sweep meets first the save that is read last. That one stays, unless it `replaces`."""
        if self.saves.keeps_history:
            return self.saves.push(outcome, slot_of(inst), at)
        replace = self.replaces(inst)
        if inst.op == MARK:
            return self.saves.put(outcome, as_mark(inst).slot, as_mark(inst).member, replace)
        slot = slot_of(inst)
        outcome = self.saves.put(outcome, slot, at, replace)
        if closes_group(slot):
            lastindex = slot_count(self.program.groups) - 1
            outcome = self.saves.put(outcome, lastindex, group_of(slot), replace)
        return outcome

    def replaces(self, inst: pointer[Inst]) -> bint:
        return self.program.keeps_rightmost and inst.direction == LEFTWARD

    def after_look(
        self, look: pointer[Inst], outcome: cython.int, offset: Py_ssize_t
    ) -> cython.int:
        """The outcome of a lookaround, from that of what follows it and that of its body."""
        inner = self.answer(self.program.insts[look.other].body, offset)
        if inner == UNDECIDED:
            return UNDECIDED
        if (inner >= EMPTY_CHAIN) == as_look(look).negated:
            return failure_at(look)
        if self.saves.keeps_history and outcome >= EMPTY_CHAIN and inner > EMPTY_CHAIN:
            return self.saves.push(outcome, INNER_CHAIN, inner)
        while outcome >= EMPTY_CHAIN and inner > EMPTY_CHAIN:
            link = self.saves.links[inner]
            outcome = self.saves.put(outcome, link.slot, link.value, self.replaces(look))
            inner = link.rest
        return outcome
