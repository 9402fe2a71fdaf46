"""The backward pass: the outcome of every instruction at every position, last position first.

What: an outcome is the rest of the preferred path from there (a chain of saves), or a failure. A
row of outcomes follows from the row one character on. A failure says how many atomic groups it
stays within, so a split knows whether its second arm may still be tried (after Fujinami and Hasuo).
The body of each lookaround is a unit with a pass of its own, innermost first, whose outcomes its
parent reads as an oracle (after Mamouras and Chattopadhyay). A repeat of one set keeps the outcomes
that follow it in a ring, and a pointer to the preferred one that only moves one way.
When: the other engines have spent their budget on this text, by backtracking or by rescanning.
Cost: O(instructions) a character for each level of nested lookarounds, once for all the searches in
a text. A count costs memory, not time. It covers a window, which grows only when an outcome depends
on what lies outside. Only a row every √n positions is kept, and the block in between is computed
again when it is wanted.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, p_int, pointer, sizeof
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.string import memcpy
from cython.cimports.thompson.engines.backward.outcomes import UNDECIDED, Counter, Unit
from cython.cimports.thompson.engines.backward.saves import Saves
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.program import (
    ACCEPT,
    ANCHOR,
    ATOMIC,
    CHAR,
    ENDLESS,
    LAZY,
    LOOK,
    RUN,
    SAVE,
    SPLIT,
    Program,
    holds_at,
    looks_past_end,
)
from cython.cimports.thompson.engines.machinery.scan import (
    FOUND,
    INTERRUPTED,
    NEEDS_MORE,
    NO_MEMORY,
    NOT_FOUND,
    Scan,
    char_at,
    tick,
)
from cython.cimports.thompson.syntax.charset import contains


class BackwardPass:
    """`values` holds three rows, the counters, each unit's outcomes in a block, and checkpoints."""

    units: pointer[Unit]
    order: p_int
    outcomes: p_int
    checkpoints: p_int
    looks_behind: bool
    deepest: int
    goal: int
    outside: int
    row_size: int
    places: cython.p_Py_ssize_t
    counters: p_int
    low: int
    block_size: int
    blocks: int
    loaded: int
    value_count: int

    def __init__(self, program: Program, reach: Py_ssize_t) -> None:
        self.program, self.reach, self.high = program, reach, -1
        self.saves, self.placing = Saves(), Block()
        self.places = cast(
            cython.p_Py_ssize_t, self.placing.zeroed((program.count + 1) * sizeof(Py_ssize_t))
        )
        self.layout, self.ordering, self.values = Block(), Block(), Block()
        units = self.units = cast(pointer[Unit], self.layout.zeroed(program.units * sizeof(Unit)))
        self.order = cast(p_int, self.ordering.zeroed(program.count * sizeof(cython.int)))
        for i in range(program.count):
            inst = program.insts + i
            units[inst.unit].count += 1
            units[inst.unit].step = inst.step
            self.looks_behind |= inst.step < 0
            if inst.op == LOOK:
                units[program.insts[inst.other].unit].start = inst.other
        for i in range(1, program.units):
            parent: cython.int = program.parents[i]
            units[i].first = units[i - 1].first + units[i - 1].count
            units[i].level = units[parent].level + 1
            self.deepest = max(self.deepest, units[i].level)
        for i in range(program.units):
            units[i].count = 0
        for i in range(program.count):
            unit = units + program.insts[program.order[i]].unit
            self.order[unit.first + unit.count] = program.order[i]
            unit.count += 1

    def search(
        self, scan: pointer[Scan], first: Py_ssize_t, last: Py_ssize_t, goal: Py_ssize_t
    ) -> cython.int:
        """Find a match that starts from `first` to `last`, and ends at `goal` unless that is -1."""
        at: Py_ssize_t = first
        if goal != self.goal:
            self.goal, self.high = goal, -1
        while at <= last:
            outcome: cython.int = UNDECIDED
            scan.match_start = at
            if self.low <= at <= self.high:
                offset = at - self.low - self.loaded * self.block_size
                if not 0 <= offset < self.block_size:
                    status = self.load(scan, (at - self.low) // self.block_size, 0, 1)
                    if status < 0:
                        return status
                    continue
                if scan.must_advance and at == scan.start:
                    offset += self.program.units * self.block_size
                outcome = self.outcomes[offset]
            if outcome >= 0:
                return self.report(scan, at, outcome)
            if outcome != UNDECIDED:
                at += 1
                continue
            whole: bint = self.high == scan.end - 1 and self.low <= (0 if self.looks_behind else at)
            if scan.open_end and (whole or at == scan.end):
                return NEEDS_MORE
            status = self.widen(scan, at)
            if status < 0:
                return status
        return NOT_FOUND

    def widen(self, scan: pointer[Scan], at: Py_ssize_t) -> cython.int:
        """Take a larger window around `at`, and compute its checkpoints."""
        count, units = self.program.count, self.program.units
        # A window that is a fair part of the rest takes it all, and saves doing that part twice.
        high = at + self.reach if self.reach < (scan.end - at) // 8 else scan.end
        self.outside = UNDECIDED
        if scan.open_end:
            high = min(high, scan.end - 1)
        elif self.goal >= 0 and self.program.regular:  # nothing beyond the goal can matter
            high, self.outside = self.goal, -1
        self.low = at if not self.looks_behind else at - self.reach if self.reach < at // 8 else 0
        self.reach = min(4 * self.reach, scan.end) + 1
        length = high - self.low + 1
        for i in range(count):
            run = self.program.insts + i
            ring = min(max(run.least, 1) if run.most == ENDLESS else run.most, length) + 1
            self.places[i + 1] = self.places[i] + (4 + ring if run.op == RUN else 0)
        self.row_size = count + self.places[count]
        self.block_size = min(
            cast(Py_ssize_t, sqrt(cast(cython.double, length) * self.row_size / units)) + 1, length
        )
        self.blocks = (length + self.block_size - 1) // self.block_size
        self.value_count = (
            2 * count + (1 + self.blocks) * self.row_size + (units + 1) * self.block_size
        )
        self.high = -1
        if not self.values.reserve(self.value_count * sizeof(cython.int)):
            return NO_MEMORY
        values = cast(p_int, self.values.data)
        for i in range(self.value_count):
            values[i] = self.outside
        self.counters = values + 3 * count
        self.outcomes = self.counters + self.places[count]
        self.checkpoints = self.outcomes + (units + 1) * self.block_size
        self.saves.used, self.saves.live, self.saves.exhausted = 1, 1, False
        self.high = high
        for level in range(self.deepest, -1, -1):
            for step in range(-1 if level and self.looks_behind else 1, 2, 2):
                for i in range(self.blocks):
                    status = self.load(scan, i if step < 0 else self.blocks - 1 - i, level, step)
                    if status < 0:
                        return status
        return 0

    def load(
        self, scan: pointer[Scan], block: Py_ssize_t, level: cython.int, step: cython.int
    ) -> cython.int:
        """Compute a block for the units at `level` that read in one direction, and all deeper."""
        for number in range(self.program.units - 1, -1, -1):  # a body comes after its parent
            unit = self.units + number
            if unit.level > level or (unit.level == level and unit.step == step):
                status = self.sweep(scan, number, block)
                if status < 0:
                    self.high = -1
                    return status
        self.loaded = block
        return 0

    def sweep(self, scan: pointer[Scan], number: cython.int, block: Py_ssize_t) -> cython.int:
        """Compute one unit's outcomes in a block, and the checkpoint for the block after."""
        unit, count = self.units + number, self.program.count
        order = self.order + unit.first
        values = cast(p_int, self.values.data)
        row, beyond, spare = values, values + count, values + 2 * count
        self.carry(unit, beyond, self.counters, self.checkpoints + block * self.row_size, False)
        first = self.low + block * self.block_size
        length = min(self.block_size, self.high - first + 1)
        for done in range(length):
            offset = done if unit.step < 0 else length - 1 - done
            at = first + offset
            may_accept: bint = number > 0 or self.goal < 0 or at == self.goal
            code = char_at(scan, at - (unit.step < 0))
            seen = at - self.low if unit.step < 0 else self.high - at
            for i in range(unit.count if self.places[count] else 0):
                run = self.program.insts + order[i]
                if run.op == RUN:
                    self.advance(order[i], code, beyond[run.next], seen)
            self.fill(scan, unit, row, beyond, at, code, offset, may_accept)
            outcome = self.outcomes[number * self.block_size + offset] = row[unit.start]
            if number == 0:  # also the outcome for a search that must advance
                if outcome > 0 and _end(self, outcome) == at:
                    self.fill(scan, unit, spare, beyond, at, code, offset, False)
                    outcome = spare[0]
                self.outcomes[self.program.units * self.block_size + offset] = outcome
            row, beyond = beyond, row
            if self.saves.used > 2 * self.saves.live + self.value_count:
                self.saves.collect(values, self.value_count)
            if self.saves.exhausted:
                return NO_MEMORY
            if tick(scan, 2 * unit.count):
                return INTERRUPTED
        if 0 <= block - unit.step < self.blocks:
            checkpoint = self.checkpoints + (block - unit.step) * self.row_size
            self.carry(unit, beyond, self.counters, checkpoint, True)
        return 0

    def carry(
        self, unit: pointer[Unit], row: p_int, counters: p_int, checkpoint: p_int, store: bint
    ) -> cython.void:
        """Copy a unit's row and counters from a checkpoint, or to one."""
        for rank in range(unit.count):
            i = self.order[unit.first + rank]
            own, kept = counters + self.places[i], checkpoint + self.program.count + self.places[i]
            size = (self.places[i + 1] - self.places[i]) * sizeof(cython.int)
            row[i] = checkpoint[i] = row[i] if store else checkpoint[i]
            memcpy(kept if store else own, own if store else kept, size)

    def advance(
        self, i: cython.int, code: cython.int, after: cython.int, seen: Py_ssize_t
    ) -> cython.void:
        """Move a run one character on. `after` is what follows it there, `seen` the rows so far."""
        run, counter = (
            self.program.insts + i,
            cast(pointer[Counter], self.counters + self.places[i]),
        )
        ring, size = cast(p_int, counter + 1), self.places[i + 1] - self.places[i] - 4
        least, failure = max(run.least, 1), -1 - run.depth
        if seen == 0:  # beyond the window, its set may go on for ever
            counter.best, counter.distance, counter.length, counter.head = (
                self.outside,
                ~least,
                ~least,
                ~0,
            )
        head: Py_ssize_t = ~counter.head + 1 if ~counter.head + 1 < size else 0
        ring[head], counter.head = after, ~head
        if not contains(run.chars, code):
            counter.best, counter.length = failure, ~0
            return
        counter.length = ~min(~counter.length + 1, least)
        distance: cython.int = ~counter.distance + (run.most != ENDLESS)
        if ~counter.length < least:
            return
        if run.arg == LAZY or counter.best == failure:
            nearest = _ring_entry(self, ring, size, head, least)
            if nearest != failure:
                counter.best, distance = nearest, least
        if distance > run.most and counter.best != failure:  # that end is now too far away
            counter.best = failure
            while run.arg != LAZY and counter.best == failure and distance > least:
                distance -= 1
                counter.best = _ring_entry(self, ring, size, head, distance)
        counter.distance = ~min(distance, run.most)

    def fill(
        self,
        scan: pointer[Scan],
        unit: pointer[Unit],
        row: p_int,
        beyond: p_int,
        at: Py_ssize_t,
        code: cython.int,
        offset: Py_ssize_t,
        may_accept: bint,
    ) -> cython.void:
        """One row of outcomes, from the row `beyond` the next character."""
        insts, order = self.program.insts, self.order + unit.first
        leftward: bint = unit.step < 0  # then the save that is met last here is the rightmost
        outcome: cython.int
        for rank in range(unit.count):
            inst = insts + order[rank]
            failure: cython.int = -1 - inst.depth
            if inst.op == CHAR:
                outcome = beyond[inst.next] if contains(inst.chars, code) else failure
            elif inst.op == RUN:
                outcome = self.counters[self.places[order[rank]]]
                if inst.least == 0 and (
                    outcome == failure or (inst.arg == LAZY and row[inst.next] != failure)
                ):
                    outcome = row[inst.next]
            elif inst.op == SPLIT:
                outcome = row[inst.other] if row[inst.next] == failure else row[inst.next]
            elif inst.op == ACCEPT:
                outcome = 0 if inst.unit else self.saves.push(0, 1, at) if may_accept else failure
            else:
                outcome = row[inst.next]
                if inst.op == SAVE and outcome >= 0:
                    outcome = self.saves.put(
                        outcome, inst.arg, at if inst.least < 0 else inst.least, leftward
                    )
                    if inst.arg & 1:
                        last = self.program.slot_count - 1
                        outcome = self.saves.put(outcome, last, inst.arg >> 1, leftward)
                elif inst.op == ANCHOR and scan.open_end and looks_past_end(inst, scan, at):
                    outcome = UNDECIDED
                elif inst.op == ANCHOR and not holds_at(inst, scan, at):
                    outcome = failure
                elif inst.op == ATOMIC and outcome == failure - 1:
                    outcome = failure
                elif inst.op == LOOK and outcome != failure:
                    body = self.outcomes[insts[inst.other].unit * self.block_size + offset]
                    if body == UNDECIDED:
                        outcome = UNDECIDED
                    elif (body >= 0) == inst.arg:
                        outcome = failure
                    while outcome >= 0 and body > 0:
                        link = self.saves.links[body]
                        outcome = self.saves.put(outcome, link.slot, link.at, leftward)
                        body = link.rest
            row[order[rank]] = outcome

    def report(self, scan: pointer[Scan], start: Py_ssize_t, chain: cython.int) -> cython.int:
        slots, scan.resolved = scan.slots, True
        for i in range(self.program.slot_count):
            slots[i] = -1
        while chain:
            link = address(self.saves.links[chain])
            slots[link.slot], chain = link.at, link.rest
        scan.match_start, scan.match_end = start, slots[1]
        return FOUND


def _end(self: BackwardPass, chain: cython.int) -> Py_ssize_t:
    """Where a path of the pattern itself ends: the first thing that was saved."""
    while self.saves.links[chain].rest:
        chain = self.saves.links[chain].rest
    return self.saves.links[chain].at


def _ring_entry(
    self: BackwardPass, ring: p_int, size: Py_ssize_t, head: Py_ssize_t, distance: Py_ssize_t
) -> cython.int:
    """The outcome after a run that takes `distance` characters."""
    if distance > size:
        return self.outside
    return ring[head + 1 - distance + (size if distance > head + 1 else 0)]
