"""The NFA as an array of C instructions, which all the engines share. Instruction 0 is the start.

program.pxd says what each operation does, and which operands it has.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import cast, pointer, sizeof
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.machinery.analysis import analyse
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.invariant import invariant
from cython.cimports.thompson.engines.machinery.lowering import lower
from cython.cimports.thompson.engines.machinery.pool import IS_FREE_THREADED
from cython.cimports.thompson.engines.machinery.program import (
    ACCEPT,
    ANCHOR,
    CHAR,
    JUMP,
    NOWHERE,
    RUN,
    SPLIT,
    Inst,
    PyGC_Disable,
    PyGC_Enable,
)

from thompson.nfa.build import build_nfa
from thompson.nfa.states import NFA
from thompson.nfa.unfold import unfolded_pattern
from thompson.syntax.postfix import compact_postfix


class Program:
    insts: pointer[Inst]
    count: int
    recalls: bool
    single_run: Any

    def __init__(self, nfa: NFA, pattern: str | bytes) -> None:
        self.inst_memory = Block()
        self.order_memory = Block()
        self.groups = nfa.groups
        self.regular = True
        self.parents = [0]
        lower(self, nfa, pattern)
        analyse(self)

    def reversed_count(self) -> cython.int:
        """Room for each instruction, a split for each, an ACCEPT, and the start, which is last."""
        return 2 * self.count + 2

    def write_reversed(self, memory: Block) -> cython.bint:
        """Write the same regular language read backwards: every arrow is turned round."""
        size: cython.Py_ssize_t = self.reversed_count() * sizeof(Inst)
        if not memory.reserve(size):
            return False
        insts = cast(pointer[Inst], memset(memory.data, 0, size))
        for i in range(self.count):
            insts[i] = self.insts[i]
            insts[i].next = NOWHERE
            if insts[i].op not in (CHAR, RUN, ANCHOR):
                insts[i].op = JUMP
        insts[self.count].op = ACCEPT
        insts[0].next = self.count
        start = insts + self.reversed_count() - 1
        start.op = JUMP
        used: cython.int = self.count + 1
        for i in range(self.count):
            inst = self.insts + i
            if inst.op == ACCEPT:
                start.next = i
                continue
            used = _add_arrow(insts, used, inst.next, i)
            if inst.op == SPLIT:
                used = _add_arrow(insts, used, inst.other, i)
        invariant(used < self.reversed_count(), b"a reversed program fits its memory")
        return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _add_arrow(
    insts: pointer[Inst], used: cython.int, source: cython.int, target: cython.int
) -> cython.int:
    """A source that has an arrow already takes a new split. Gives the instructions now in use."""
    if insts[source].next == NOWHERE:
        insts[source].next = target
        return used
    insts[used].op = SPLIT
    insts[used].next = target
    insts[used].other = insts[source].next
    insts[source].next = used
    return used + 1


def program_of(tree: Any) -> Program:
    # The construction makes many small lists and no cycle. Collecting would double its time.
    # It runs no bytecode, so with the GIL no other thread can see that the collector is off.
    collecting: cython.bint = not IS_FREE_THREADED and PyGC_Disable()
    try:
        return Program(build_nfa(compact_postfix(tree)), tree.pattern)
    finally:
        if collecting:
            PyGC_Enable()


def unfolded_program(tree: Any, most_states: Any, deadline: Any) -> Program:
    """The program with its references and conditionals made regular."""
    return Program(unfolded_pattern(tree, most_states, deadline), tree.pattern)
