"""The states of a lazy DFA: subset construction, one transition at a time, in bounded memory.

A state is the ordered list of threads that have just consumed a character, with what the anchors
need to know of that character. Free moves are followed when the next character is known too, so
anchors, word boundaries among them, are decided inside a transition, and a match shows one
character late. A thread inside a run carries its count.
A state's id is the offset of its row in the table, and is odd if it shows a match.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, p_int, pointer, sizeof
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.string import memcmp, memcpy, memset
from cython.cimports.thompson.engines.dfa.alphabet import EDGE, FINAL_NEWLINE, UNSEEN, Alphabet
from cython.cimports.thompson.engines.dfa.cache import (
    DEAD,
    DEAD_AFTER_MATCH,
    HEADER,
    MATCHED,
    MOST_CONTEXTS,
    MOST_THREADS,
    NOT_YET,
    SEEKING,
    SELF_LOOP,
    START_KINDS,
    STATE_COST,
    UNKNOWN,
    WHOLE,
    Header,
    header_of,
)
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.program import (
    ACCEPT,
    AHEAD,
    ANCHOR,
    BEHIND,
    CHAR,
    ENDLESS,
    LAST_LINE_END,
    LAZY,
    RUN,
    SAVE,
    SPLIT,
    Inst,
    Program,
    holds,
    may_go_on,
)
from cython.cimports.thompson.engines.machinery.scan import (
    GAVE_UP,
    INTERRUPTED,
    NO_MEMORY,
    Scan,
    tick,
)
from cython.cimports.thompson.syntax.charset import Members, contains


class StateCache:
    table: p_int
    contexts: pointer[pointer[Members]]
    context_count: int
    has_dollar: bool
    stride: int
    used: int
    states: int
    index_size: int
    generation: int
    funds: int
    visits: int
    mark_count: int
    every: bool
    clears: int

    def __init__(
        self, program: Program, alphabet: Alphabet, backward: bint, capacity: Py_ssize_t
    ) -> None:
        self.alphabet, self.backward, self.capacity = alphabet, backward, capacity
        self.table_block, self.index_block, self.scratch = Block(), Block(), Block()
        self.program, self.code = program, Block() if backward else program.code
        for i in range(program.count):
            inst = program.insts + i
            if inst.op != ANCHOR:
                continue
            self.has_dollar |= inst.arg == LAST_LINE_END
            side = AHEAD if inst.arg == LAST_LINE_END else inst.arg & ~1
            if side != (BEHIND if backward else AHEAD):  # it looks at the character just read
                _add_context(self, inst.chars)

    def prepare(self) -> cython.int:
        """Take the memory for a first search."""
        if self.backward and not self.program.reverse(self.code):
            return NO_MEMORY
        self.insts = cast(pointer[Inst], self.code.data)
        self.inst_count = 2 * self.program.count + 3 if self.backward else self.program.count
        self.start = self.inst_count - 1 if self.backward else 0
        if not self.scratch.reserve(
            (11 * self.inst_count + 2 * MOST_THREADS + 8) * sizeof(cython.int)
        ):
            return NO_MEMORY
        self.generation = INT_MAX
        return self.clear()

    def clear(self) -> cython.int:
        """Forget every state. The table begins with a row for each kind of start."""
        stride = self.alphabet.count + (self.alphabet.count - self.alphabet.narrow_count) // 2 + 2
        if not self.table_block.reserve(START_KINDS * stride * sizeof(cython.int)):
            return NO_MEMORY
        self.table = cast(p_int, self.table_block.data)
        self.stride, self.used = stride, START_KINDS * stride
        for i in range(self.used):
            self.table[i] = UNKNOWN
        self.index_block.release()
        self.states = self.index_size = 0
        self.clears += 1
        return 0

    def classify(self, code: cython.int) -> cython.int:
        if code < 256:
            return EDGE if code < 0 else self.alphabet.narrow[code]
        kind: cython.int = self.alphabet.pages[
            self.alphabet.directory[code >> 8] * 256 + (code & 255)
        ]
        return kind if kind != UNSEEN else self.alphabet.classify(code)

    def begin(self, flags: cython.int, code: cython.int, kind: cython.int) -> cython.int:
        """The start state after the character `code`, whose class is `kind`."""
        cast(p_int, self.scratch.data)[0], self.mark_count = self.start, 0
        state = self.intern(0 if flags & SEEKING else 1, flags, code, kind)
        if state >= 0:
            self.table[flags * self.stride + kind] = state
        return state

    def transition(
        self, scan: pointer[Scan], state: cython.int, code: cython.int, kind: cython.int
    ) -> cython.int:
        """Compute an entry of the table. The cache may be cleared, which voids every other id."""
        flags: cython.int = 0
        if self.funds < 0:
            return GAVE_UP
        self.visits = 0
        count = self.step(header_of(self.table, state), code, kind, address(flags))
        cost = STATE_COST + 2 * self.visits + self.stride // 8
        self.funds, scan.spent = self.funds - cost, scan.spent + cost // 2
        if tick(scan, cost):
            return INTERRUPTED
        if count < 0:
            return count
        clears = self.clears
        target: cython.int = DEAD_AFTER_MATCH if flags & MATCHED else DEAD
        if (code >= 0 and (count or flags & SEEKING)) or self.mark_count:
            target = self.intern(count, flags, code, kind)
            if target < 0 or self.clears != clears:
                return target
        if kind >= self.stride:  # the row has no room for this class
            return target
        self.table[state + kind] = target
        header = header_of(self.table, state)
        skippable: bint = kind != FINAL_NEWLINE and code < 256 and not (self.backward or self.every)
        if target == state and skippable and header.credit >= 0:
            self.table[state + kind] = SELF_LOOP
            for member in range(256):
                if self.alphabet.narrow[member] == kind:
                    header.loops[member >> 5] |= cast(cython.uint, 1) << (member & 31)
        return target

    def step(
        self, header: pointer[Header], code: cython.int, kind: cython.int, flags: p_int
    ) -> cython.int:
        """Put the threads that survive `code` in `scratch`, best first, and give their size."""
        survivors = cast(p_int, self.scratch.data)
        marks = survivors + 3 * self.inst_count + 2 * MOST_THREADS + 4
        matched = marks + 3 * self.inst_count
        stack = marks + 4 * self.inst_count  # pairs: an instruction, and what its run has taken
        if self.generation == INT_MAX:
            memset(marks, 0, 2 * self.inst_count * sizeof(cython.int))
            self.generation = 0
        self.generation += 1
        end: p_int = cast(p_int, header) - header.marks
        thread: p_int = cast(p_int, header) - header.count
        self.mark_count = 0
        before = code if self.backward else header.neighbour
        after = header.neighbour if self.backward else code
        final: bint = header.context < 0 if self.backward else kind == FINAL_NEWLINE
        flags[0] = header.flags & (SEEKING | WHOLE)
        counts: bint = not header.flags & NOT_YET and (code < 0 or not header.flags & WHOLE)
        count: cython.int = 0
        while thread < end + (header.flags & SEEKING):
            first = thread[0] if thread < end else self.start
            stack[0], stack[1] = max(first, ~first), thread[1] if first < 0 else 0
            thread += 1 + (first < 0)
            top: cython.int = 2
            while top:
                top -= 2
                i, taken = stack[top], stack[top + 1]
                if taken < 0:  # a lazy run's turn has come
                    count = self.count_on(i, ~taken, code, count)
                    continue
                while taken or marks[i] != self.generation:
                    marks[i], inst = marks[i] if taken else self.generation, self.insts + i
                    self.visits += 1
                    if inst.op == CHAR:
                        if contains(inst.chars, code):
                            survivors[count] = inst.next
                            count += 1
                        break
                    if inst.op == ACCEPT:
                        if counts:
                            flags[0] = MATCHED
                            if not self.backward:  # the threads still to come rank below this one
                                return count
                        break
                    if inst.op == SAVE and inst.least >= 0 and self.every:
                        matched[self.mark_count] = inst.least
                        self.mark_count += counts
                        break
                    if inst.op == SPLIT and not (
                        self.backward or may_go_on(self.insts + inst.next, code)
                    ):
                        i = inst.other
                        continue
                    if inst.op == RUN and (inst.arg != LAZY or taken < inst.least):
                        count = self.count_on(i, taken, code, count)
                        if taken < inst.least:
                            break
                    elif inst.op == RUN or inst.op == SPLIT:
                        stack[top] = i if inst.op == RUN else inst.other
                        stack[top + 1] = ~taken if inst.op == RUN else 0
                        top += 2
                    elif inst.op == ANCHOR and not holds(inst, before, after, final):
                        break
                    i, taken = inst.next, 0
            if count > 2 * MOST_THREADS + self.inst_count:
                return GAVE_UP
        memcpy(survivors + count, matched, self.mark_count * sizeof(cython.int))
        flags[0] |= MATCHED if self.mark_count else 0
        return count + self.mark_count

    def count_on(
        self, i: cython.int, taken: cython.int, code: cython.int, count: cython.int
    ) -> cython.int:
        """Let a run take one more character, as the thread (~instruction, taken)."""
        survivors, run = cast(p_int, self.scratch.data), self.insts + i
        if not contains(run.chars, code):
            return count
        if taken + 1 == run.most:
            survivors[count] = run.next
            return count + 1
        if run.most == ENDLESS and taken + 1 >= run.least:  # further counts are all alike
            full = survivors + 4 * self.inst_count + 2 * MOST_THREADS + 4 + i
            if full[0] == self.generation:
                return count
            full[0], taken = self.generation, max(run.least, 1) - 1
            if run.least == 0:  # and the same as not having begun
                survivors[count] = i
                return count + 1
        elif self.every and taken + 1 >= run.least:  # of these, the lowest can do all that any can
            full = survivors + 4 * self.inst_count + 2 * MOST_THREADS + 4 + i
            if full[0] == self.generation:
                survivors[full[self.inst_count]] = min(survivors[full[self.inst_count]], taken + 1)
                return count
            full[0], full[self.inst_count] = self.generation, count + 1
        survivors[count], survivors[count + 1] = ~i, taken + 1
        return count + 2

    def intern(
        self, count: cython.int, flags: cython.int, code: cython.int, kind: cython.int
    ) -> cython.int:
        """The state for the threads in `scratch`."""
        threads = cast(p_int, self.scratch.data)
        context = _context(self, code, kind)
        digest: cython.uint = cast(cython.uint, context) * 31 + flags
        for i in range(count):
            digest = (digest ^ threads[i]) * cast(cython.uint, 0x01000193)
        digest = (digest ^ digest >> 15) * cast(cython.uint, 0x2C1B3C6D)
        digest ^= digest >> 13
        size: Py_ssize_t = count + HEADER + self.stride + 1
        full: bint = self.used + size > self.capacity // 4 and self.states > 1
        if full or self.alphabet.count > self.stride:
            if self.clear() < 0:
                return NO_MEMORY
            size = count + HEADER + self.stride + 1
        if 2 * self.states >= self.index_size and not self.grow_index():
            return NO_MEMORY
        index = cast(p_int, self.index_block.data)
        place = digest & (self.index_size - 1)
        while index[place]:
            header = header_of(self.table, index[place])
            if (
                header.count == count
                and header.flags == flags
                and header.context == context
                and header.marks == self.mark_count
            ):
                if not memcmp(cast(p_int, header) - count, threads, count * sizeof(cython.int)):
                    return index[place]
            place = (place + 1) & (self.index_size - 1)
        if not self.table_block.reserve((self.used + size) * sizeof(cython.int)):
            return NO_MEMORY
        self.table = cast(p_int, self.table_block.data)
        state: cython.int = self.used + count + HEADER
        state += (state & 1) != (flags & MATCHED != 0)
        header = header_of(self.table, state)
        memcpy(cast(p_int, header) - count, threads, count * sizeof(cython.int))
        memset(header, 0, sizeof(Header))
        header.count, header.flags, header.context, header.hash = count, flags, context, digest
        header.neighbour, header.credit, header.marks = (
            code,
            0 if self.every else 256,
            self.mark_count,
        )
        for i in range(self.stride):
            self.table[state + i] = UNKNOWN
        index[place] = state
        self.used = state + self.stride
        self.states += 1
        return state

    def grow_index(self) -> bint:
        old, size = self.index_size, max(16, 2 * self.index_size)
        if not self.index_block.reserve((size + old) * sizeof(cython.int)):
            return False
        index = cast(p_int, self.index_block.data)
        memcpy(index + size, index, old * sizeof(cython.int))
        memset(index, 0, size * sizeof(cython.int))
        for i in range(size, size + old):
            if index[i]:
                place = header_of(self.table, index[i]).hash & (size - 1)
                while index[place]:
                    place = (place + 1) & (size - 1)
                index[place] = index[i]
        self.index_size = size
        return True

    def stop_skipping(self, state: cython.int) -> cython.void:
        for i in range(state, state + self.stride):
            if self.table[i] == SELF_LOOP:
                self.table[i] = state


@cython.cfunc
def _add_context(cache: StateCache, chars: pointer[Members]) -> cython.void:
    for i in range(min(cache.context_count, MOST_CONTEXTS)):
        if cache.contexts[i] == chars:
            return
    if cache.context_count < MOST_CONTEXTS:
        cache.contexts[cache.context_count] = chars
    cache.context_count += 1


def _context(cache: StateCache, code: cython.int, kind: cython.int) -> cython.int:
    """What the anchors can see of a character: negative for a final newline read backwards."""
    if kind == FINAL_NEWLINE and cache.backward:
        return -1
    if cache.context_count > MOST_CONTEXTS:
        return kind
    context: cython.int = code < 0 and cache.context_count > 0
    for i in range(cache.context_count):
        context |= contains(cache.contexts[i], code) << (i + 1)
    return context
