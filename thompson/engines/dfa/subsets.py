"""One step of the subset construction.

A subset holds the threads that have just consumed a character. Their free moves are followed only
when the next character is known too. So anchors, word boundaries among them, are decided inside a
transition, and a match shows one character late.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, p_int, pointer, sizeof
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.dfa.subsets import (
    MATCHED,
    MOST_RUN_THREADS,
    MUST_ADVANCE,
    UNANCHORED,
    WHOLE,
    Branch,
    Origin,
    Subset,
    Visit,
    add_word,
    is_inside_run,
)
from cython.cimports.thompson.engines.machinery import (
    ACCEPT,
    ANCHOR,
    CHAR,
    ENDLESS,
    LAZY,
    MARK,
    NOTHING,
    NOWHERE,
    RUN,
    SAVE,
    SPLIT,
    Block,
    Inst,
    Program,
    as_mark,
    as_run,
    holds,
    invariant,
    may_go_on,
)
from cython.cimports.thompson.syntax.charset import contains


class Stepper:
    """Each step leaves the next subset in `result`."""

    result: Subset
    number: int
    visited: int
    thread_count: int
    origin: Origin

    def __init__(self, program: Program, reverse: bint, all_members: bint) -> None:
        invariant(program.regular and not program.recalls, b"a DFA has a regular program")
        self.program = program
        self.reverse = reverse
        self.all_members = all_members
        self.scratch = Block()
        self.reversed_memory = Block()

    def prepare(self) -> bint:
        """Take the memory for a first step. False if there is none."""
        self.insts = self.program.insts
        self.inst_count = self.program.count
        self.start = 0
        if self.reverse:
            if not self.program.write_reversed(self.reversed_memory):
                return False
            self.insts = cast(pointer[Inst], self.reversed_memory.data)
            self.inst_count = self.program.reversed_count()
            self.start = self.inst_count - 1
        # One thread's closure meets each instruction once, and its own run once more.
        most_met: Py_ssize_t = self.inst_count + 1
        self.most_words = self.inst_count + 2 * MOST_RUN_THREADS
        # The limit is checked after each closure, which adds two words for each run, or a member.
        words: Py_ssize_t = self.most_words + 2 * most_met
        for_each: Py_ssize_t = sizeof(Visit) + sizeof(Branch) + sizeof(cython.int)
        for_word: Py_ssize_t = sizeof(Origin) + sizeof(cython.int)
        if not self.scratch.reserve(most_met * for_each + words * for_word):
            return False
        self.visits = cast(pointer[Visit], self.scratch.data)
        self.branches = cast(pointer[Branch], self.visits + most_met)
        self.origins = cast(pointer[Origin], self.branches + most_met)
        self.matched_members = cast(p_int, self.origins + words)
        self.result.words = self.matched_members + most_met
        self.number = INT_MAX
        return True

    def begin(self, flags: cython.int) -> cython.void:
        """The subset at the start of a search."""
        self.result.size = self.result.members = 0
        self.result.flags = flags
        if not flags & UNANCHORED:
            add_word(address(self.result), self.start)

    def step(
        self, source: Subset, neighbour: cython.int, code: cython.int, after_is_last: bint
    ) -> bint:
        """Read `code`, after having read `neighbour`. False if there are too many threads."""
        if self.number == INT_MAX:
            memset(self.visits, 0, self.inst_count * sizeof(Visit))
            self.number = 0
        self.number += 1
        self.code = code
        self.before = code if self.reverse else neighbour
        self.after = neighbour if self.reverse else code
        self.after_is_last = after_is_last
        is_too_soon: bint = source.flags & WHOLE != 0 and code != NOTHING
        self.may_accept = not (source.flags & MUST_ADVANCE or is_too_soon)
        self.visited = self.thread_count = self.result.size = self.result.members = 0
        self.origin.thread = 0
        self.result.flags = source.flags & (UNANCHORED | WHOLE)
        thread = source.words
        end = source.words + source.size - source.members
        while thread < end + (source.flags & UNANCHORED != 0):  # a new thread ranks last
            first: cython.int = thread[0] if thread < end else self.start
            taken: cython.int = 0
            if is_inside_run(first):
                thread += 1
                first = ~first
                taken = thread[0]
            thread += 1
            if self.close(first, taken):  # the threads still to come rank below a match
                return True
            if self.result.size > self.most_words:
                return False
            self.origin.thread += 1
        for i in range(self.result.members):
            add_word(address(self.result), self.matched_members[i])
            self.result.flags |= MATCHED
        return True

    def close(self, first: cython.int, taken: cython.int) -> bint:
        """Follow a thread's free moves, and keep what consumes. True if it has matched."""
        branches = self.branches
        branches[0] = Branch(inst=first, taken=taken, last_save=NOWHERE, only_consumes=False)
        top: cython.int = 1
        while top:
            top -= 1
            i = branches[top].inst
            taken = branches[top].taken
            self.origin.last_save = branches[top].last_save
            if branches[top].only_consumes:
                self.extend_run(i, taken)
                continue
            while taken or self.visits[i].closed != self.number:
                invariant(top <= self.inst_count, b"the branches fit their array")
                if not taken:
                    self.visits[i].closed = self.number
                self.visited += 1
                inst = self.insts + i
                following = inst.next
                if inst.op == CHAR:
                    if contains(inst.chars, self.code):
                        self.add_thread(inst.next)
                    break
                elif inst.op == SPLIT:
                    if self.reverse or may_go_on(self.insts + inst.next, self.code):
                        branches[top] = self.branch_to(inst.other, 0, False)
                        top += 1
                    else:
                        following = inst.other
                elif inst.op == RUN:
                    may_leave: bint = taken >= as_run(inst).least
                    if may_leave and as_run(inst).manner == LAZY:
                        branches[top] = self.branch_to(i, taken, True)
                        top += 1
                    else:
                        self.extend_run(i, taken)
                    if not may_leave:
                        break
                elif inst.op == ANCHOR:
                    if not holds(inst, self.before, self.after, self.after_is_last):
                        break
                elif inst.op == ACCEPT:
                    if self.may_accept:
                        self.result.flags = MATCHED
                        if not self.reverse:  # which wants the longest match
                            return True
                    break
                elif inst.op == MARK and self.all_members:
                    self.matched_members[self.result.members] = as_mark(inst).member
                    self.result.members += self.may_accept
                    break
                elif inst.op in (SAVE, MARK):
                    self.visits[i].save_before = self.origin.last_save
                    self.origin.last_save = i
                i = following
                taken = 0
        return False

    def branch_to(self, i: cython.int, taken: cython.int, only_consumes: bint) -> Branch:
        last_save = self.origin.last_save
        return Branch(inst=i, taken=taken, last_save=last_save, only_consumes=only_consumes)

    def add_thread(self, word: cython.int) -> cython.void:
        add_word(address(self.result), word)
        self.origins[self.thread_count] = self.origin
        self.thread_count += 1

    def extend_run(self, i: cython.int, taken: cython.int) -> cython.void:
        """Let a run that has `taken` so many characters take one more, if it can."""
        run = self.insts + i
        counts = as_run(run)
        result = address(self.result)
        visit = self.visits + i
        if not contains(run.chars, self.code):
            return
        taken += 1
        if taken == counts.most:
            self.add_thread(run.next)
            return
        if counts.most == ENDLESS and taken >= counts.least:  # further counts are all alike
            if visit.counted == self.number:
                return
            visit.counted = self.number
            taken = counts.least
            if taken == 0:  # and the same as not having begun
                self.add_thread(i)
                return
        elif self.all_members and taken >= counts.least:  # the lowest can do all that any can
            if visit.counted == self.number:
                result.words[visit.count_word] = min(result.words[visit.count_word], taken)
                return
            visit.counted = self.number
            visit.count_word = result.size + 1
        self.add_thread(~i)
        add_word(result, taken)
