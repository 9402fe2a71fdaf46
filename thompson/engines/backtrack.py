"""A backtracker on a budget.

What: depth-first search in priority order, as in `re`. An arm that cannot take the next character
is never tried, so a one-pass pattern pushes nothing. A loop over one set is a single frame.
When: for a pattern not yet worth a DFA, for lookarounds and atomic groups, and to find the groups
of a match whose span is known.
Cost: at most `rate` steps for each character seen in this text, and 40 MB. Past either it gives up,
and an engine that is linear by construction takes over. If a pattern's references leave no such
engine, the budget is much larger, and past it the search fails.
"""

from __future__ import annotations

import cython
from cython import NULL, Py_ssize_t, bint, cast, longlong, pointer, sizeof
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.backtrack import (
    AUDIT_EVERY,
    LONE_ENTRIES,
    LONE_RATE,
    LONE_STEPS,
    MOST_ENTRIES,
    Frame,
    Place,
    Save,
)
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.program import (
    ACCEPT,
    ANCHOR,
    CHAR,
    COMMIT,
    CONDITION,
    LOOK,
    REFERENCE,
    SAVE,
    SPLIT,
    Inst,
    Program,
    holds_at,
    may_go_on,
)
from cython.cimports.thompson.engines.machinery.scan import (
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
from cython.cimports.thompson.syntax.charset import Members, Py_UNICODE_TOLOWER, contains

from thompson.syntax.flags import UNICODE

_UNICODE = cython.declare(cython.int, UNICODE)


class Backtracker:
    stack: pointer[Frame]
    log: pointer[Save]
    room: int
    indexed: int
    top: int
    logged: int
    steps: int
    group: int
    reached: int

    def __init__(self, program: Program, rate: longlong, alone: bint) -> None:
        self.program, self.rate, self.alone = program, rate, alone
        if program.recalls:
            self.latest_block = Block()
            self.latest = cast(cython.p_int, self.latest_block.zeroed(4 * program.slot_count))
        self.stack_block, self.log_block = Block(), Block()

    def attempt(self, scan: pointer[Scan], start: Py_ssize_t, goal: Py_ssize_t) -> cython.int:
        """Match at `start`, ending at `goal` unless that is -1."""
        insts = self.program.insts
        self.top = self.steps = 0
        self.forget(0)
        self.group, self.reached = -1, start
        self.limit = goal if goal >= 0 and self.program.regular else scan.end
        here = cython.declare(Place)
        here.inst, here.at = insts, start
        while True:
            self.steps += 1
            if self.steps > AUDIT_EVERY or max(self.top, self.logged) >= self.room:
                status = self.audit(scan, here.at)
                if status < 0:
                    return status
            inst, at = here.inst, here.at
            if inst.op == CHAR:
                code = char_at(scan, at - (inst.step < 0))
                if contains(inst.chars, code) and at + inst.step <= self.limit:
                    here.inst, here.at = insts + inst.next, at + inst.step
                    continue
            elif inst.op == SPLIT:
                here = self.run(scan, here) if _is_run(insts, inst) else self.choose(scan, here)
                continue
            elif inst.op == ANCHOR:
                if holds_at(inst, scan, at):
                    here.inst = insts + inst.next
                    continue
            elif inst.op > ACCEPT:
                here = self.recall(scan, here)
                if here.inst:
                    continue
            elif inst.op != ACCEPT:
                here.inst = insts + self.note(inst, at)
                continue
            elif inst.unit:
                here = self.leave_lookaround(here)
                if here.inst:
                    continue
            elif (goal < 0 or at == goal) and not (scan.must_advance and at == scan.start):
                note_work(scan, max(at, self.reached), self.steps)
                scan.match_start, scan.match_end = start, at
                self.report(scan)
                return FOUND
            self.reached = max(self.reached, at)
            here = self.back_up(scan)
            if not here.inst:
                return self.audit(scan, at)

    def audit(self, scan: pointer[Scan], at: Py_ssize_t) -> cython.int:
        """Charge the steps so far, and make room for more. Negative if the search must stop."""
        steps, self.steps = self.steps, 0
        note_work(scan, max(at, self.reached), steps)
        if tick(scan, 2 * steps):
            return INTERRUPTED
        budget = self.rate * (scan.furthest - scan.pos + 64)
        if self.alone:
            budget = LONE_STEPS + (LONE_RATE + self.rate) * (scan.end - scan.pos)
        if scan.spent > budget:
            return GAVE_UP
        return self.grow(scan) if max(self.top, self.logged) >= self.room else NOT_FOUND

    def run(self, scan: pointer[Scan], here: Place) -> Place:
        """A greedy loop over one set: take all that it can, and leave one frame to give back."""
        body, after = self.program.insts + here.inst.next, self.program.insts + here.inst.other
        end = _run_end(scan, body.chars, here.at, self.limit)
        self.steps += end - here.at
        if end > here.at and (scan.kind > 1 or _overlap(body, after)):
            self.push(here.inst.other, end - 1, here.at)
        here.inst, here.at = after, end
        return here

    def choose(self, scan: pointer[Scan], here: Place) -> Place:
        """Take the first arm of a split that can go on, and remember the second if it can too."""
        insts, split = self.program.insts, here.inst
        code = char_at(scan, here.at - (split.step < 0))
        while not may_go_on(insts + split.next, code):
            split = here.inst = insts + split.other
            if split.op != SPLIT or _is_run(insts, split):
                return here
            self.steps += 1
        if may_go_on(insts + split.other, code):
            self.push(split.other, here.at, here.at)
        here.inst = insts + split.next
        return here

    def note(self, inst: pointer[Inst], at: Py_ssize_t) -> cython.int:
        """Pass an instruction that cannot fail, and give the next."""
        if inst.op == SAVE:
            self.log[self.logged].slot, self.log[self.logged].at = inst.arg, at
            self.logged += 1
        elif inst.op == COMMIT:
            self.top, self.group = self.group, self.stack[self.group].floor
        else:
            self.push(~cast(cython.int, inst - self.program.insts), at, self.group)
            self.group = self.top - 1
        return inst.other if inst.op == LOOK else inst.next

    def leave_lookaround(self, here: Place) -> Place:
        """Its body has matched. Go on from where it began, or nowhere if it is negated."""
        frame = self.stack + self.group
        self.top, self.group = self.group, frame.floor
        look = self.program.insts + ~frame.inst
        if look.step != here.inst.step:
            logged = self.logged
            self.forget(frame.logged)
            _reverse(self.log, frame.logged, logged - 1)
            self.logged = logged
        self.reached = max(self.reached, here.at)
        here.inst, here.at = NULL if look.arg else self.program.insts + look.next, frame.at
        return here

    def back_up(self, scan: pointer[Scan]) -> Place:
        """The latest choice that is still open; nowhere if there is none."""
        here = cython.declare(Place)
        while self.top:
            frame = self.stack + self.top - 1
            here.at = frame.at
            self.forget(frame.logged)
            if frame.inst >= 0:
                here.inst = self.program.insts + frame.inst
                while here.at > frame.floor and not may_go_on(here.inst, char_at(scan, here.at)):
                    here.at -= 1
                self.steps += frame.at - here.at
                frame.at = here.at - 1
                self.top -= here.at == frame.floor
                return here
            self.top, self.group = self.top - 1, frame.floor
            opener = self.program.insts + ~frame.inst
            if opener.op == LOOK and opener.arg:  # its body has failed, as it should
                here.inst = self.program.insts + opener.next
                return here
        here.inst, here.at = NULL, 0
        return here

    def recall(self, scan: pointer[Scan], here: Place) -> Place:
        """Pass a conditional or a reference, or go nowhere."""
        log, latest, inst = self.log, self.latest, here.inst
        for i in range(self.indexed, self.logged):
            log[i].earlier, latest[log[i].slot] = latest[log[i].slot], i + 1
        self.indexed = self.logged
        opened, closed = latest[2 * inst.arg], latest[2 * inst.arg + 1]
        length: Py_ssize_t = log[closed - 1].at - log[opened - 1].at if opened and closed else -1
        here.inst = self.program.insts + (
            inst.other if length < (inst.op == REFERENCE) else inst.next
        )
        if inst.op == CONDITION:
            return here
        first = here.at if inst.step > 0 else here.at - length
        same: Py_ssize_t = 0
        if length > 0 and first >= 0 and first + length <= self.limit:
            source = log[opened - 1].at
            while same < length:
                one, other = char_at(scan, source + same), char_at(scan, first + same)
                if one != other and _lower(one, inst.fold) != _lower(other, inst.fold):
                    break
                same += 1
        self.steps += same // 2
        here.inst, here.at = here.inst if same == length else NULL, here.at + inst.step * length
        return here

    def forget(self, kept: cython.int) -> cython.void:
        """Cut the log back."""
        self.logged = kept
        while self.indexed > kept:
            self.indexed -= 1
            self.latest[self.log[self.indexed].slot] = self.log[self.indexed].earlier

    def push(self, inst: cython.int, at: Py_ssize_t, floor: Py_ssize_t) -> cython.void:
        frame = self.stack + self.top
        frame.inst, frame.logged, frame.at, frame.floor = inst, self.logged, at, floor
        self.top += 1

    def grow(self, scan: pointer[Scan]) -> cython.int:
        room: Py_ssize_t = max(2 * self.room, 32)
        if room > max(MOST_ENTRIES, self.alone * min(LONE_ENTRIES * scan.end, 2**30)):
            return GAVE_UP
        if not (
            self.stack_block.reserve(room * sizeof(Frame))
            and self.log_block.reserve(room * sizeof(Save))
        ):
            return NO_MEMORY
        self.stack = cast(pointer[Frame], self.stack_block.data)
        self.log, self.room = cast(pointer[Save], self.log_block.data), room
        return 0

    def trim(self) -> cython.void:
        """Give back the memory of an unusually deep search."""
        self.forget(0)
        self.stack_block.release()
        self.log_block.release()
        self.room = 0

    def report(self, scan: pointer[Scan]) -> cython.void:
        log = self.log
        slots, scan.resolved = scan.slots, True
        last = self.program.slot_count - 1
        memset(slots, -1, (last + 1) * sizeof(Py_ssize_t))
        for i in range(self.logged):
            slots[log[i].slot] = log[i].at
            if log[i].slot & 1:
                slots[last] = log[i].slot >> 1


def _is_run(insts: pointer[Inst], split: pointer[Inst]) -> bint:
    body = insts + split.next
    return body.op == CHAR and insts + body.next == split and split.step > 0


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


def _overlap(one: pointer[Inst], other: pointer[Inst]) -> bint:
    common: cython.ulonglong = 0
    for word in range(4):
        common |= one.first[word] & other.first[word]
    return common != 0


def _reverse(log: pointer[Save], first: cython.int, last: cython.int) -> cython.void:
    """Put the saves of a lookbehind in the pattern's order, so that the rightmost one counts."""
    while first < last:
        log[first], log[last] = log[last], log[first]
        first, last = first + 1, last - 1


def _lower(code: cython.int, fold: cython.int) -> cython.int:
    return Py_UNICODE_TOLOWER(code) if fold == _UNICODE or (fold and code < 128) else code
