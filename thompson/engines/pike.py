"""The Pike VM: the reference simulation, compiled.

What: one thread per instruction, in priority order, each with its own group positions.
When: for a regular pattern, after the DFA's cache has thrashed or the backtracker has given up.
Cost: O(instructions) time a character; O(live threads × groups) memory, whatever the text.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, cast, p_Py_ssize_t, pointer, sizeof
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.program import (
    ACCEPT,
    ANCHOR,
    CHAR,
    SAVE,
    SPLIT,
    Program,
    holds_at,
)
from cython.cimports.thompson.engines.machinery.scan import (
    FOUND,
    INTERRUPTED,
    NO_MEMORY,
    NOT_FOUND,
    Scan,
    char_at,
    note_work,
    tick,
)
from cython.cimports.thompson.syntax.charset import contains


class PikeVM:
    """A thread is `width` words: the match's start, the instruction, then the groups' slots."""

    generation: int

    def __init__(self, program: Program) -> None:
        self.program = program
        self.current, self.following = Block(), Block()
        self.stack, self.marks, self.blank = Block(), Block(), Block()

    def search(
        self, scan: pointer[Scan], start: Py_ssize_t, anchored: bint, goal: Py_ssize_t, groups: bint
    ) -> cython.int:
        """Find a match that ends at `goal`, unless that is -1."""
        insts = self.program.insts
        word: Py_ssize_t = sizeof(Py_ssize_t)
        if not self.marks.size:
            if not (
                self.stack.reserve((4 * self.program.count + 2) * word)
                and self.blank.reserve(self.program.slot_count * word)
                and self.marks.reserve(self.program.count * word)
            ):
                return NO_MEMORY
            memset(self.marks.data, 0, self.marks.size)
        width = self.width = self.program.slot_count if groups else 2
        fresh = cast(p_Py_ssize_t, self.blank.data)
        for i in range(width):
            fresh[i] = -1
        status: cython.int = NOT_FOUND
        at: Py_ssize_t = start
        self.used = 0
        while True:
            self.current.data, self.following.data = self.following.data, self.current.data
            self.current.size, self.following.size = self.following.size, self.current.size
            threads, used = cast(p_Py_ssize_t, self.current.data), self.used
            self.used = 0
            self.generation += 1
            code = char_at(scan, at)
            for i in range(used):
                if not self.spread(scan, threads + i * width, at, code):
                    return NO_MEMORY
            if status == NOT_FOUND and (at == start or not anchored):
                fresh[0], fresh[1] = at, 0
                if not self.spread(scan, fresh, at, code):
                    return NO_MEMORY
            threads, used = cast(p_Py_ssize_t, self.following.data), self.used
            for i in range(used):
                thread = threads + i * width
                inst = insts + thread[1]
                if inst.op != ACCEPT:
                    thread[1] = inst.next
                elif (goal >= 0 and at != goal) or (scan.must_advance and at == scan.start):
                    thread[1] = -1
                else:
                    memcpy(scan.slots, thread, width * word)
                    scan.match_start, scan.match_end = thread[0], at
                    scan.resolved = groups
                    status, self.used = FOUND, i
                    break
            note_work(scan, at, used + 1)
            if at == scan.end or at == goal or (self.used == 0 and (anchored or status == FOUND)):
                return status
            if tick(scan, 8 + (used + self.program.count // 8) * width):
                return INTERRUPTED
            at += 1

    def spread(
        self, scan: pointer[Scan], thread: p_Py_ssize_t, at: Py_ssize_t, code: cython.int
    ) -> bint:
        """Follow the free moves, and keep the threads that accept or can consume `code`."""
        insts, width = self.program.insts, self.width
        marks = cast(p_Py_ssize_t, self.marks.data)
        stack = cast(p_Py_ssize_t, self.stack.data)  # pairs: (0, instruction) or (slot, old value)
        stack[0], stack[1] = 0, thread[1]
        top: Py_ssize_t = 2
        while top:
            top -= 2
            i = stack[top + 1]
            if stack[top]:
                thread[stack[top]] = i
                continue
            while i >= 0 and marks[i] != self.generation:
                marks[i] = self.generation
                inst = insts + i
                if inst.op == CHAR or inst.op == ACCEPT:
                    if inst.op == ACCEPT or contains(inst.chars, code):
                        size: Py_ssize_t = (self.used + 1) * width * sizeof(Py_ssize_t)
                        if size > self.following.size and not self.following.reserve(size):
                            return False
                        kept = cast(p_Py_ssize_t, self.following.data) + self.used * width
                        kept[0], kept[1] = thread[0], i
                        for slot in range(2, width):
                            kept[slot] = thread[slot]
                        self.used += 1
                    break
                if inst.op == SPLIT:
                    stack[top], stack[top + 1] = 0, inst.other
                    top += 2
                elif inst.op == SAVE and width > 2:
                    stack[top], stack[top + 1] = inst.arg, thread[inst.arg]
                    stack[top + 2], stack[top + 3] = width - 1, thread[width - 1]
                    top += 4
                    thread[inst.arg] = at
                    if inst.arg & 1:
                        thread[width - 1] = inst.arg >> 1
                elif inst.op == ANCHOR and not holds_at(inst, scan, at):
                    break
                i = inst.next
        return True
