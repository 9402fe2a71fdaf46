"""A program's instructions, sorted into the pattern and the bodies of its lookarounds.

Each body is swept by itself, innermost first, and its parent reads its outcomes as an oracle (after
Mamouras and Chattopadhyay).
"""

from __future__ import annotations

import cython
from cython import cast, p_int, pointer, sizeof
from cython.cimports.thompson.engines.backward.bodies import Body
from cython.cimports.thompson.engines.machinery import LEFTWARD, LOOK, RUN, Block, Program


class Bodies:
    items: pointer[Body]
    look_behind: bool
    deepest: int
    run_count: int

    def __init__(self, program: Program) -> None:
        self.count = len(program.parents)
        self.item_memory = Block()
        self.order_memory = Block()
        self.run_memory = Block()
        self.items = cast(pointer[Body], self.item_memory.zeroed(self.count * sizeof(Body)))
        for i in range(program.count):
            inst = program.insts + i
            body = self.items + inst.body
            body.count += 1
            body.run_count += inst.op == RUN
            body.direction = inst.direction
            self.look_behind |= inst.direction == LEFTWARD
            if inst.op == LOOK:
                self.items[program.insts[inst.other].body].start = inst.other
        order = cast(p_int, self.order_memory.zeroed(program.count * sizeof(cython.int)))
        for number in range(self.count):
            body = self.items + number
            parent: cython.int = program.parents[number]
            body.level = self.items[parent].level + 1 if number else 0
            self.deepest = max(self.deepest, body.level)
            body.order = order
            body.first_run = self.run_count
            order += body.count
            self.run_count += body.run_count
            body.count = body.run_count = 0  # they are counted again as they are filled in
        self.runs = cast(p_int, self.run_memory.zeroed(self.run_count * sizeof(cython.int)))
        for rank in range(program.count):
            i = program.order[rank]
            body = self.items + program.insts[i].body
            body.order[body.count] = i
            body.count += 1
            if program.insts[i].op == RUN:
                self.runs[body.first_run + body.run_count] = i
                body.run_count += 1
