"""The NFA as an array of C instructions, which all the engines share. Instruction 0 is the start.

A path's future depends on its state and on how many enclosing loop iterations are still empty.
Each such pair becomes an instruction of its own. So `enter` and `check` disappear, no cycle of free
moves remains, and no engine needs to know `re`'s rule for empty iterations.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import NULL, address, cast, cfunc, longlong, p_int, pointer, sizeof
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.program import (
    ACCEPT,
    AHEAD,
    ANCHOR,
    ATOMIC,
    BEHIND,
    CHAR,
    COMMIT,
    CONDITION,
    ENDLESS,
    FINAL,
    GREEDY,
    LAST_LINE_END,
    LAZY,
    LONGEST_CHAIN,
    LOOK,
    NOT_BOUNDARY,
    NOT_BOUNDARY_OR_EMPTY,
    REFERENCE,
    RUN,
    SAVE,
    SPLIT,
    Inst,
    PyGC_Disable,
    PyGC_Enable,
)
from cython.cimports.thompson.syntax.charset import Mask, fill, intersect, overlap, restrict, unite

from thompson.errors import MAX_STATES, UnsupportedError
from thompson.nfa.anchors import EMPTY_TEXT_IS_INSIDE_WORD
from thompson.nfa.build import build_nfa
from thompson.nfa.states import NFA, State
from thompson.syntax.charset import CharSet
from thompson.syntax.postfix import compact_postfix
from thompson.syntax.tree import Anchor, Chars, Conditional, Look, Node, Reference, Repeat

_MOST = cython.declare(cython.int, MAX_STATES + 2)


class Program:
    """`regular` is true if there is no lookaround or atomic group.

    `recalls` is true if there is a reference or a conditional, which only the backtracker runs.
    """

    insts: pointer[Inst]
    order: p_int
    count: int

    def __init__(self, nfa: NFA, pattern: str | bytes) -> None:
        self.code, self.ordering = Block(), Block()
        self.slot_count = 2 * nfa.groups + 3
        self.regular, self.recalls = True, False
        self.parents = [0]
        self.sets: list[CharSet] = []
        _Lowering(self, nfa, pattern).run(nfa.start)
        self.units = len(self.parents)
        _sort(self)
        _find_first_characters(self, NULL)
        if self.recalls:
            _narrow_references(self)
        _find_shortcuts(self)
        self.leading = _leading_run(self)
        self.one_run = _is_one_run(self)

    def reverse(self, block: Block) -> cython.bint:
        """Write the same regular language read backwards. The last instruction is the start."""
        last: cython.int = 2 * self.count + 2
        if not block.reserve((last + 1) * sizeof(Inst)):
            return False
        insts = cast(pointer[Inst], memset(block.data, 0, (last + 1) * sizeof(Inst)))
        for i in range(self.count):
            insts[i] = self.insts[i]
            insts[i].next = -1
            if insts[i].op not in (CHAR, RUN, ANCHOR):
                insts[i].op = SAVE  # to a DFA, a plain jump
        insts[self.count].op = ACCEPT
        insts[0].next = self.count
        insts[last].op = SAVE
        used: cython.int = self.count + 1
        for i in range(self.count):
            inst = address(self.insts[i])
            if inst.op == ACCEPT:
                insts[last].next = i
            for arm in range(0 if inst.op == ACCEPT else 2 if inst.op == SPLIT else 1):
                target = address(insts[inst.other if arm else inst.next])
                if target.next < 0:
                    target.next = i
                else:
                    insts[used].op, insts[used].next, insts[used].other = SPLIT, i, target.next
                    target.next = used
                    used += 1
        return True


@cython.final
@cython.cclass
class _Lowering:
    program: Program
    pattern: object
    states: list[State]
    plain: Block  # by state id: 1 + its instruction when no iteration is empty
    copies: dict[int, int]  # the instructions for the other pairs
    sets: set[CharSet]
    waiting: cython.int  # 1 + the newest instruction to lower, whose `most` has the one before

    def __init__(self, program: Program, nfa: NFA, pattern: str | bytes) -> None:
        self.program, self.pattern, self.states = program, pattern, nfa.states
        self.plain, self.copies, self.sets = Block(), {}, set()
        program.code.reserve(len(self.states) * sizeof(Inst))  # usually all that it takes
        self.plain.zeroed(len(self.states) * sizeof(cython.int))

    @cfunc
    def instruction(self, state_id: cython.int, empty: cython.int, place: Inst) -> cython.int:
        """The instruction for a pair. A new one holds the pair until `run` gets to it."""
        state: State = self.states[state_id]
        while state.kind != "chars" and state.kind in ("enter", "check", "empty"):
            leaves = state.kind == "check" and empty > 0
            state_id = state.other if leaves else state.next
            empty += 1 if state.kind == "enter" else -1 if leaves else 0
            state = self.states[state_id]
        program = self.program
        found: cython.int
        consumes: cython.bint = state.kind == "chars" or (
            state.kind == "run" and cast(Repeat, state.node).least > 0
        )
        if empty == 0 or consumes or state.kind == "accept":
            plain = cast(p_int, self.plain.data)
            if not plain[state_id]:
                plain[state_id] = program.count + 1
            found = plain[state_id] - 1
        else:
            found = self.copies.setdefault(cast(longlong, empty) * 2**32 + state_id, program.count)
        if found == program.count:
            if found == _MOST:
                message = f"the pattern needs more than {MAX_STATES:,} states"
                raise UnsupportedError(message, cast(object, self.pattern), 0)
            size: cython.Py_ssize_t = (found + 1) * sizeof(Inst)
            if size > program.code.size and not program.code.reserve(size):
                raise MemoryError
            program.insts = cast(pointer[Inst], program.code.data)
            place.next, place.other, place.arg, place.chars = (
                state_id,
                0 if consumes else empty,
                0,
                NULL,
            )
            place.most, self.waiting = self.waiting, found + 1
            program.insts[found] = place
            program.count += 1
        return found

    @cfunc
    def run(self, start: cython.int) -> cython.void:
        inst = cython.declare(Inst)
        inst.step, inst.depth, inst.unit = 1, 0, 0
        self.instruction(start, 0, inst)
        while self.waiting:  # depth first, so that a literal's characters lie side by side
            i, self.waiting = self.waiting - 1, self.program.insts[self.waiting - 1].most
            inst = self.lower(self.program.insts[i])
            self.program.insts[i] = inst
        self.program.sets = list(self.sets)

    @cfunc
    def lower(self, inst: Inst) -> Inst:
        state: State = self.states[inst.next]
        kind, empty = state.kind, inst.other
        onward = inst
        chars: CharSet | None = None
        if kind == "chars":
            inst.op, empty, chars = CHAR, 0, cast(Chars, state.node).chars
        elif kind == "run":
            run = cast(Repeat, state.node)
            if empty > 0:  # taking nothing leaves the iteration empty, so that is an arm of its own
                some, none = (
                    self.instruction(inst.next, -1, onward),
                    self.instruction(state.next, empty, onward),
                )
                inst.op, inst.next, inst.other = (
                    SPLIT,
                    some if run.greedy else none,
                    none if run.greedy else some,
                )
                return inst
            inst.least, inst.most = max(run.least, -empty), min(run.most, ENDLESS)
            inst.op, inst.arg = RUN, GREEDY if run.greedy else LAZY
            empty, chars = 0, cast(Chars, run.children[0]).chars
        elif kind == "split":
            inst.op, inst.other = SPLIT, self.instruction(state.other, empty, onward)
        elif kind == "save":
            inst.op, inst.arg, inst.least = SAVE, state.slot, -1
        elif kind == "mark":
            inst.op, inst.arg, inst.least = SAVE, 2 * state.node.index, state.node.number
        elif kind == "anchor":
            inst.op, inst.arg = ANCHOR, cast(Anchor, state.node).test
            chars = cast(Anchor, state.node).chars
            if inst.arg == NOT_BOUNDARY and EMPTY_TEXT_IS_INSIDE_WORD:
                inst.arg = NOT_BOUNDARY_OR_EMPTY
        elif kind == "reference":  # `next` if it consumed something, else `other`
            inst.op, inst.other = REFERENCE, self.instruction(state.next, empty, onward)
            inst.arg, inst.least = (
                cast(Reference, state.node).index,
                cast(Reference, state.node).fold,
            )
            inst.most = state.node.shortest > 0 and inst.step > 0
            empty, self.program.recalls = 0, True
        elif kind == "condition":
            inst.op, inst.other = CONDITION, self.instruction(state.other, empty, onward)
            inst.arg, self.program.recalls = cast(Conditional, state.node).index, True
        elif kind == "accept":
            inst.op = ACCEPT
            return inst
        elif kind == "look":
            inst.op, inst.arg = LOOK, cast(Look, state.node).negated
            inst.least = min(cast(Node, state.node.children[0]).shortest, ENDLESS)
            body = inst
            body.step = -1 if cast(Look, state.node).behind else 1
            body.depth, body.unit = 0, len(self.program.parents)
            inst.other = self.instruction(state.other, 0, body)
            if self.program.insts[inst.other].unit == body.unit:
                self.program.parents.append(inst.unit)
            self.program.regular = False
        else:
            inst.op = ATOMIC if kind == "atomic" else COMMIT
            onward.depth += 1 if kind == "atomic" else -1
            self.program.regular = False
        if chars is not None:
            self.sets.add(chars)
            inst.chars = address(cast(CharSet, chars).members)
        inst.next = self.instruction(state.next, empty, onward)
        return inst


def _arms(inst: pointer[Inst]) -> cython.int:
    """How many free moves leave an instruction, counting the one into a lookaround's body."""
    if inst.op == RUN:
        return inst.least == 0
    return (
        0
        if inst.op in (CHAR, ACCEPT, REFERENCE)
        else 2
        if inst.op in (SPLIT, CONDITION, LOOK)
        else 1
    )


@cfunc
def _sort(program: Program) -> cython.void:
    """Fill `order` by a depth-first walk of the free moves."""
    scratch = Block()
    stack = cast(p_int, scratch.zeroed(2 * program.count * sizeof(cython.int)))
    visits = stack + program.count
    program.order = cast(p_int, program.ordering.zeroed(program.count * sizeof(cython.int)))
    done: cython.int = 0
    for root in range(program.count):
        stack[0] = root
        top: cython.int = 0 if visits[root] else 1
        while top:
            i = stack[top - 1]
            inst = address(program.insts[i])
            visits[i] += 1
            if visits[i] > _arms(inst):
                program.order[done] = i
                done += 1
                top -= 1
            else:
                stack[top] = inst.next if visits[i] == 1 else inst.other
                top += visits[stack[top]] == 0


@cfunc
def _find_first_characters(program: Program, of_groups: pointer[Mask]) -> cython.void:
    insts = program.insts
    for rank in range(program.count):
        inst = address(insts[program.order[rank]])
        first = address(inst.first)
        fill(first, 0)
        if inst.op == REFERENCE and of_groups and inst.most:
            unite(first, of_groups + inst.arg)
            if inst.least and (
                first.low[1] | first.low[2] | first.low[3] | first.wide
            ):  # it may have case
                fill(first, ~cast(cython.ulonglong, 0))
        elif inst.op in (ACCEPT, COMMIT, REFERENCE):  # a later failure must not undo a commit
            fill(first, ~cast(cython.ulonglong, 0))
        elif _arms(inst):
            unite(first, address(insts[inst.next].first))
        if inst.op in (SPLIT, CONDITION):
            unite(first, address(insts[inst.other].first))
        elif inst.op in (CHAR, RUN):
            unite(first, address(inst.chars.mask))
        elif inst.op == LOOK and not inst.arg and insts[inst.other].step == inst.step:
            intersect(first, address(insts[inst.other].first))
        elif inst.op == ANCHOR and inst.arg & ~1 == (AHEAD if inst.step > 0 else BEHIND):
            restrict(first, inst.chars, not inst.arg & 1)
        elif inst.op == ANCHOR and inst.arg == LAST_LINE_END and inst.step > 0:
            restrict(first, inst.chars, False)


@cfunc
def _narrow_references(program: Program) -> cython.void:
    """A reference can begin only as its group does."""
    scratch = Block()
    of_groups = cast(pointer[Mask], scratch.zeroed(program.slot_count * sizeof(Mask)))
    for i in range(program.count):
        inst = program.insts + i
        if inst.op == SAVE and inst.step < 0:
            fill(of_groups + inst.arg // 2, ~cast(cython.ulonglong, 0))
        elif inst.op == SAVE and inst.arg % 2 == 0:
            unite(of_groups + inst.arg // 2, address(inst.first))
    _find_first_characters(program, of_groups)


@cfunc
def _find_shortcuts(program: Program) -> cython.void:
    insts = program.insts
    for i in range(program.count - 1, -1, -1):
        inst = insts + i
        if inst.op == CHAR:
            chained: cython.bint = (
                inst.next == i + 1 and inst[1].op == CHAR and inst[1].least < LONGEST_CHAIN
            )
            inst.least, inst.most = inst[1].least + 1 if chained else 1, 1
        elif inst.op == RUN and inst.arg == GREEDY:
            if not overlap(address(inst.chars.mask), address(insts[inst.next].first)):
                inst.arg = FINAL


@cfunc
def _leading_run(program: Program) -> cython.int:
    """If an attempt fails after this run, so does one from anywhere else in the run."""
    i: cython.int = 0
    while program.insts[i].op in (SAVE, ANCHOR):
        i = program.insts[i].next
    inst = program.insts + i
    return i if inst.op == RUN and inst.most == ENDLESS and not program.recalls else -1


@cfunc
def _is_one_run(program: Program) -> cython.bint:
    run = program.insts + 1 if program.insts.op == ANCHOR else program.insts
    if program.count > 4 or program.slot_count > 3 or not 0 < run.least <= 2:
        return False  # with a higher count, the prefilter does better
    if run.op != CHAR and (run.op != RUN or run.arg == LAZY):
        return False
    return run[1].op == ACCEPT or (run[1].op == ANCHOR and run[2].op == ACCEPT)


def program_of(tree: Any) -> Program:
    # The construction makes many small lists and no cycle. Collecting would double its time.
    collecting = PyGC_Disable()
    try:
        return Program(build_nfa(compact_postfix(tree)), tree.pattern)
    finally:
        if collecting:
            PyGC_Enable()


def unfolded_program(tree: Any, most: Any) -> Program:
    """The program with its references and conditionals made regular, in at most so many states."""
    from thompson.nfa.unfold import referenced, unfolded

    return Program(unfolded(build_nfa(compact_postfix(tree, referenced(tree))), most), tree.pattern)
