"""A backtracker on a budget.

What: depth-first search in priority order, as in `re`. An arm that cannot take the next character
is never tried, so a one-pass pattern pushes nothing. A loop over one set is a single frame.
When: for a pattern not yet worth a DFA, for lookarounds and atomic groups, and to find the groups
of a match whose span is known.
Cost: at most `rate` steps for each character seen in this text, and 40 MB. Past either it gives up,
and an engine that is linear by construction takes over.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, cast, cfunc, longlong, pointer, sizeof
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.backtrack import MOST_ENTRIES, Frame, Save
from cython.cimports.thompson.engines.block import Block
from cython.cimports.thompson.engines.program import (
    ANCHOR,
    ATOMIC,
    CHAR,
    COMMIT,
    LOOK,
    SAVE,
    SPLIT,
    Inst,
    Program,
    holds_at,
    may_go_on,
)
from cython.cimports.thompson.engines.scan import (
    FOUND,
    GAVE_UP,
    INTERRUPTED,
    NO_MEMORY,
    NOT_FOUND,
    Scan,
    char_at,
    note_work,
    skip,
    tick,
)
from cython.cimports.thompson.syntax.charset import Members, contains


class Backtracker:
    room: int

    def __init__(self, program: Program, rate: longlong) -> None:
        self.program, self.rate = program, rate
        self.stack, self.log = Block(), Block()

    def attempt(self, scan: pointer[Scan], start: Py_ssize_t, goal: Py_ssize_t) -> cython.int:
        """Match at `start`, ending at `goal` unless that is -1."""
        insts = self.program.insts
        stack, log = cast(pointer[Frame], self.stack.data), cast(pointer[Save], self.log.data)
        top: cython.int = 0
        logged: cython.int = 0
        group: Py_ssize_t = -1  # the frame of the innermost open lookaround or atomic group
        at: Py_ssize_t = start
        reached: Py_ssize_t = start
        limit: Py_ssize_t = goal if goal >= 0 and self.program.regular else scan.end
        steps: longlong = 0
        inst = insts
        while True:
            steps += 1
            if steps > 256 or top >= self.room or logged >= self.room:
                note_work(scan, max(at, reached), steps)
                if tick(scan, 2 * steps):
                    return INTERRUPTED
                if scan.spent > self.rate * (scan.furthest - scan.pos + 64):
                    return GAVE_UP
                steps = 0
                if top >= self.room or logged >= self.room:
                    status = self.grow()
                    if status < 0:
                        return status
                    stack = cast(pointer[Frame], self.stack.data)
                    log = cast(pointer[Save], self.log.data)
            op = inst.op
            if op == CHAR:
                code = char_at(scan, at - (inst.step < 0))
                if contains(inst.chars, code) and at + inst.step <= limit:
                    at += inst.step
                    inst = insts + inst.next
                    continue
            elif op == SPLIT:
                first, second = insts + inst.next, insts + inst.other
                if first.op == CHAR and insts + first.next == inst and inst.step > 0:
                    floor = at
                    at = _run_end(scan, first.chars, at, limit)
                    steps += at - floor
                    if at > floor and (scan.kind > 1 or _overlap(first, second)):
                        _push(stack + top, inst.other, logged, at - 1, floor)
                        top += 1
                    inst = second
                    continue
                code = char_at(scan, at - (inst.step < 0))
                while not may_go_on(first, code) and second.op == SPLIT:  # along an alternation
                    inst = second
                    first, second = insts + inst.next, insts + inst.other
                    steps += 1
                if first.op == CHAR and insts + first.next == inst and inst.step > 0:
                    continue
                if not may_go_on(first, code):
                    first = second
                elif may_go_on(second, code):
                    _push(stack + top, inst.other, logged, at, at)
                    top += 1
                inst = first
                continue
            elif op == SAVE:
                log[logged].slot, log[logged].at = inst.arg, at
                logged += 1
                inst = insts + inst.next
                continue
            elif op == ANCHOR:
                if holds_at(inst, scan, at):
                    inst = insts + inst.next
                    continue
            elif op == LOOK or op == ATOMIC:
                _push(stack + top, ~cast(cython.int, inst - insts), logged, at, group)
                group = top
                top += 1
                inst = insts + (inst.other if op == LOOK else inst.next)
                continue
            elif op == COMMIT:
                top, group = group, stack[group].floor
                inst = insts + inst.next
                continue
            elif inst.unit:  # the body of a lookaround has matched
                top, group = group, stack[group].floor
                look = insts + ~stack[top].inst
                if not look.arg:
                    if look.step != inst.step:
                        _reverse(log, stack[top].logged, logged - 1)
                    reached = max(reached, at)
                    at, inst = stack[top].at, insts + look.next
                    continue
            elif (goal < 0 or at == goal) and not (scan.must_advance and at == scan.start):
                note_work(scan, max(at, reached), steps)
                scan.match_start, scan.match_end = start, at
                self.report(scan, logged)
                return FOUND

            reached = max(reached, at)
            while True:  # back to the latest choice
                if top == 0:
                    note_work(scan, reached, steps)
                    if scan.spent > self.rate * (scan.furthest - scan.pos + 64):
                        return GAVE_UP
                    return INTERRUPTED if tick(scan, 2 * steps) else NOT_FOUND
                frame = stack + top - 1
                at, logged = frame.at, frame.logged
                if frame.inst >= 0:
                    inst = insts + frame.inst
                    while at > frame.floor and not may_go_on(inst, char_at(scan, at)):
                        at -= 1
                    steps += frame.at - at
                    frame.at = at - 1
                    top -= at == frame.floor
                    break
                top, group, inst = top - 1, frame.floor, insts + ~frame.inst
                if inst.op == LOOK and inst.arg:
                    inst = insts + inst.next
                    break

    def grow(self) -> cython.int:
        room: Py_ssize_t = max(2 * self.room, 32)
        if room > MOST_ENTRIES:
            return GAVE_UP
        if not (self.stack.reserve(room * sizeof(Frame)) and self.log.reserve(room * sizeof(Save))):
            return NO_MEMORY
        self.room = room
        return 0

    def trim(self) -> cython.void:
        """Give back the memory of an unusually deep search."""
        self.stack.release()
        self.log.release()
        self.room = 0

    def report(self, scan: pointer[Scan], logged: cython.int) -> cython.void:
        log = cast(pointer[Save], self.log.data)
        slots, scan.resolved = scan.slots, True
        last = self.program.slot_count - 1
        memset(slots, -1, (last + 1) * sizeof(Py_ssize_t))
        for i in range(logged):
            slots[log[i].slot] = log[i].at
            if log[i].slot & 1:
                slots[last] = log[i].slot >> 1


@cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _push(
    frame: pointer[Frame], inst: cython.int, logged: cython.int, at: Py_ssize_t, floor: Py_ssize_t
) -> cython.void:
    frame.inst, frame.logged, frame.at, frame.floor = inst, logged, at, floor


@cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _run_end(
    scan: pointer[Scan], chars: pointer[Members], at: Py_ssize_t, limit: Py_ssize_t
) -> Py_ssize_t:
    while at < limit:
        code = char_at(scan, at)
        if not contains(chars, code):
            break
        at += 1
        if code < 256:
            at = skip(scan, at, limit, chars.nibbles, True)
    return at


@cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _overlap(one: pointer[Inst], other: pointer[Inst]) -> bint:
    common: cython.ulonglong = 0
    for word in range(4):
        common |= one.first[word] & other.first[word]
    return common != 0


@cfunc
@cython.nogil
@cython.exceptval(check=False)
def _reverse(log: pointer[Save], first: cython.int, last: cython.int) -> cython.void:
    """Put the saves of a lookbehind in the pattern's order, so that the rightmost one counts."""
    while first < last:
        log[first], log[last] = log[last], log[first]
        first, last = first + 1, last - 1
