"""Follow only the path that the backtracker would try first, and keep nothing to come back to.

Where matches are dense and simple, that path is nearly always the match, and setting up a proper
search would cost more than following it. It takes no lookaround, atomic group or reference.
"""

from __future__ import annotations

import cython
from cython import address, bint, pointer
from cython.cimports.thompson.engines.backtrack.first_path import MOST_PATH_INSTS
from cython.cimports.thompson.engines.backtrack.runs import lazy_end, stretch_end
from cython.cimports.thompson.engines.backtrack.walk import INST_STEPS
from cython.cimports.thompson.engines.machinery import (
    ACCEPT,
    ANCHOR,
    CHAR,
    ENDLESS,
    FOUND,
    LAZY,
    MARK,
    NOT_FOUND,
    POSSESSIVE,
    RIGHTWARD,
    RUN,
    SPLIT,
    STOPPED,
    Answer,
    Engine,
    Input,
    Meter,
    Program,
    Starts,
    as_mark,
    as_run,
    char_at,
    clear_slots,
    closes_group,
    group_of,
    holds_at,
    may_end_at,
    may_go_on,
    note_read,
    slot_count,
    slot_of,
)
from cython.cimports.thompson.syntax.charset import contains


class FirstPath(Engine):
    def __init__(self, program: Program) -> None:
        self.counter = b"first_path_steps"
        self.program = program

    def __str__(self) -> str:
        return "the backtracker's first path alone"

    def search(
        self, input: pointer[Input], meter: pointer[Meter], starts: Starts, answer: pointer[Answer]
    ) -> cython.int:
        """NOT_FOUND only if it has met no choice."""
        insts = self.program.insts
        slots = answer.slots
        lastindex = slot_count(self.program.groups) - 1
        if self.program.groups:
            clear_slots(slots, self.program.groups)
        inst = insts
        start = at = answer.resume = starts.first
        has_chosen: bint = False
        for _ in range(MOST_PATH_INSTS + 2 * self.program.groups):
            meter.steps += INST_STEPS
            following = insts + inst.next
            if inst.op == CHAR:
                if not contains(inst.chars, char_at(input, at)):
                    break
                at += 1
            elif inst.op == RUN:
                counts = as_run(inst)
                nearest = at + counts.least
                stop = input.end if counts.most == ENDLESS else min(input.end, at + counts.most)
                lazy: bint = counts.manner == LAZY
                at = stretch_end(
                    input, meter, inst.chars, RIGHTWARD, at, min(nearest, stop) if lazy else stop
                )
                if at < nearest:
                    break
                at = (
                    lazy_end(input, meter, inst, address(following.first), at, stop) if lazy else at
                )
                has_chosen |= lazy or (counts.manner != POSSESSIVE and at > nearest)
            elif inst.op == SPLIT:
                code = char_at(input, at)
                while inst.op == SPLIT and not may_go_on(insts + inst.next, code):
                    inst = insts + inst.other
                    meter.steps += 1
                has_chosen |= inst.op == SPLIT
                following = insts + inst.next if inst.op == SPLIT else inst
            elif inst.op == ANCHOR:
                if not holds_at(inst, input, at):
                    break
            elif inst.op == ACCEPT:
                if not may_end_at(input, at):
                    break
                if input.open_end and at >= input.end - 1:
                    break
                note_read(meter, at)
                answer.start = start
                answer.end = answer.reached = at
                answer.has_groups = True
                return FOUND
            elif inst.op == MARK:
                slots[as_mark(inst).slot] = as_mark(inst).member
            else:
                slots[slot_of(inst)] = at
                if closes_group(slot_of(inst)):
                    slots[lastindex] = group_of(slot_of(inst))
            inst = following
        else:
            has_chosen = True
        note_read(meter, at)
        answer.reached = at
        may_change: bint = input.open_end and at >= input.end - 1
        if has_chosen or may_change:
            return STOPPED
        answer.resume = start + 1
        return NOT_FOUND
