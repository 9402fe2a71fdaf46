"""From the NFA's states to a program's instructions.

A path's future depends on its state and on how many enclosing iterations are still empty: see
`State.onward`. Each such pair becomes an instruction of its own. Then `enter` and `check`
disappear, no cycle of free moves remains, and no engine needs to know that rule.
"""

from __future__ import annotations

import cython
from cython import NULL, Py_ssize_t, address, bint, cast, cfunc, longlong, p_int, pointer, sizeof
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.lowering import MUST_CONSUME, Pair, Setting
from cython.cimports.thompson.engines.machinery.program import (
    ACCEPT,
    ANCHOR,
    ATOMIC,
    CHAR,
    COMMIT,
    CONDITION,
    ENDLESS,
    GREEDY,
    LAZY,
    LEFTWARD,
    LOOK,
    MARK,
    NOT_BOUNDARY,
    NOT_BOUNDARY_OR_EMPTY,
    REFERENCE,
    RIGHTWARD,
    RUN,
    SAVE,
    SPLIT,
    Inst,
    Program,
)

from thompson.errors import MAX_STATES, too_large_pattern
from thompson.nfa.states import NFA, State
from thompson.syntax.charset import CharSet
from thompson.syntax.tree import (
    EMPTY_TEXT_IS_INSIDE_WORD,
    Anchor,
    Chars,
    Conditional,
    Look,
    Mark,
    Node,
    Reference,
    Repeat,
)

_MOST_INSTS = cython.declare(cython.int, MAX_STATES + 2)  # with the accept, and a set's mark


def lower(program: Program, nfa: NFA, pattern: object) -> cython.void:
    _Lowering(program, nfa, pattern).run(nfa.start)


@cython.final
@cython.cclass
class _Lowering:
    program: Program
    pattern: object
    states: list[State]
    plain_numbers: Block  # by state: 1 + its instruction when no iteration is empty, or 0
    other_numbers: dict[object, int]  # the instructions of the other pairs
    sets: set[CharSet]
    waiting: Block  # a stack of pairs
    waiting_count: cython.int

    def __init__(self, program: Program, nfa: NFA, pattern: object) -> None:
        self.program = program
        self.pattern = pattern
        self.states = nfa.states
        self.plain_numbers = Block()
        self.plain_numbers.zeroed(len(self.states) * sizeof(cython.int))
        self.other_numbers = {}
        self.sets = set()
        self.waiting = Block()
        program.inst_memory.reserve(len(self.states) * sizeof(Inst))  # usually all that it takes

    @cfunc
    def run(self, start: cython.int) -> cython.void:
        self.number(start, 0, Setting(direction=RIGHTWARD, atomic_depth=0, body=0))
        while self.waiting_count:  # depth first, so that a literal's characters lie side by side
            self.waiting_count -= 1
            pair = cast(pointer[Pair], self.waiting.data)[self.waiting_count]
            inst = self.instruction(pair)  # this may move the instructions
            self.program.insts[pair.inst] = inst
        self.program.sets = list(self.sets)

    @cfunc
    def number(self, state_id: cython.int, empty: cython.int, setting: Setting) -> cython.int:
        """The instruction for a pair. A new one is put on the stack, to be written later."""
        state: State = self.states[state_id]
        if empty > 1 and state.kind == "check":
            return self.number_outside_loops(state_id, empty, setting)
        while state.kind != "chars" and state.kind in ("enter", "check", "empty"):
            state_id, empty = state.onward(empty)
            state = self.states[state_id]
        if empty and (_always_consumes(state) or state.kind == "accept"):
            empty = 0
        count: cython.int = self.program.count
        found: cython.int
        if empty == 0:
            plain = cast(p_int, self.plain_numbers.data)
            if not plain[state_id]:
                plain[state_id] = count + 1
            found = plain[state_id] - 1
        else:
            found = self.other_numbers.setdefault(self.key(state_id, empty), count)
        if found == count:
            self.add(Pair(inst=count, state=state_id, empty=empty, setting=setting))
        return found

    @cfunc
    def number_outside_loops(
        self, check: cython.int, empty: cython.int, setting: Setting
    ) -> cython.int:
        """The way out of nested empty iterations is long and much used, so it is remembered."""
        passed: list[object] = []
        found = self.other_numbers.get(self.key(check, empty))
        while found is None:
            passed.append(self.key(check, empty))
            check, empty = cast(State, self.states[check]).onward(empty)
            if empty > 1 and cast(State, self.states[check]).kind == "check":
                found = self.other_numbers.get(self.key(check, empty))
            else:
                found = self.number(check, empty, setting)
        for key in passed:
            self.other_numbers[key] = found
        return found

    @cfunc
    def key(self, state_id: cython.int, empty: cython.int) -> object:
        return cast(longlong, empty) * len(self.states) + state_id

    @cfunc
    def add(self, pair: Pair) -> cython.void:
        program = self.program
        if program.count == _MOST_INSTS:
            raise too_large_pattern(self.pattern)
        program.count += 1
        self.waiting_count += 1
        if not program.inst_memory.reserve(program.count * cast(Py_ssize_t, sizeof(Inst))):
            raise MemoryError
        if not self.waiting.reserve(self.waiting_count * sizeof(Pair)):
            raise MemoryError
        program.insts = cast(pointer[Inst], program.inst_memory.data)
        cast(pointer[Pair], self.waiting.data)[self.waiting_count - 1] = pair

    @cfunc
    def instruction(self, pair: Pair) -> Inst:
        state: State = self.states[pair.state]
        kind = state.kind
        inst = cython.declare(Inst)
        inst.direction = pair.setting.direction
        inst.atomic_depth = pair.setting.atomic_depth
        inst.body = pair.setting.body
        inst.next = inst.other = 0
        inst.chars = NULL
        if kind == "chars":
            inst.op = CHAR
            self.set_chars(address(inst), cast(Chars, state.node).chars)
        elif kind == "run" and pair.empty > 0:
            self.write_optional_run(address(inst), state, pair)
            return inst
        elif kind == "run":
            self.write_run(address(inst), cast(Repeat, state.node), pair.empty == MUST_CONSUME)
            pair.empty = 0
        elif kind == "split":
            inst.op = SPLIT
            inst.other = self.number(state.other, pair.empty, pair.setting)
        elif kind == "save":
            inst.op = SAVE
            inst.operands.slot = state.slot
        elif kind == "mark":
            inst.op = MARK
            inst.operands.mark.slot = 2 * cast(Mark, state.node).index
            inst.operands.mark.member = cast(Mark, state.node).number
        elif kind == "anchor":
            self.write_anchor(address(inst), cast(Anchor, state.node))
        elif kind == "reference":
            self.write_reference(address(inst), cast(Reference, state.node))
            inst.other = self.number(state.next, pair.empty, pair.setting)
            pair.empty = 0
        elif kind == "condition":
            inst.op = CONDITION
            inst.operands.recall.group = cast(Conditional, state.node).index
            inst.other = self.number(state.other, pair.empty, pair.setting)
            self.program.recalls = True
        elif kind == "look":
            self.write_look(address(inst), cast(Look, state.node), state.other)
        elif kind == "accept":
            inst.op = ACCEPT
            return inst
        else:
            inst.op = ATOMIC if kind == "atomic" else COMMIT
            pair.setting.atomic_depth += 1 if kind == "atomic" else -1
            self.program.regular = False
        inst.next = self.number(state.next, pair.empty, pair.setting)
        return inst

    @cfunc
    def set_chars(self, inst: pointer[Inst], chars: CharSet) -> cython.void:
        self.sets.add(chars)
        inst.chars = address(chars.members)

    @cfunc
    def write_run(self, inst: pointer[Inst], run: Repeat, must_consume: bint) -> cython.void:
        inst.op = RUN
        inst.operands.run.least = max(run.least, must_consume)
        inst.operands.run.most = min(run.most, ENDLESS)
        inst.operands.run.manner = GREEDY if run.greedy else LAZY
        self.set_chars(inst, cast(Chars, run.children[0]).chars)

    @cfunc
    def write_optional_run(self, inst: pointer[Inst], state: State, pair: Pair) -> cython.void:
        """Taking nothing leaves the iteration empty, so that is an arm of its own."""
        some = self.number(pair.state, MUST_CONSUME, pair.setting)
        none = self.number(state.next, pair.empty, pair.setting)
        greedy: bint = cast(Repeat, state.node).greedy
        inst.op = SPLIT
        inst.next = some if greedy else none
        inst.other = none if greedy else some

    @cfunc
    def write_anchor(self, inst: pointer[Inst], anchor: Anchor) -> cython.void:
        inst.op = ANCHOR
        inst.operands.test = anchor.test
        if anchor.test == NOT_BOUNDARY and EMPTY_TEXT_IS_INSIDE_WORD:
            inst.operands.test = NOT_BOUNDARY_OR_EMPTY
        self.set_chars(inst, anchor.chars)

    @cfunc
    def write_reference(self, inst: pointer[Inst], reference: Reference) -> cython.void:
        inst.op = REFERENCE
        recall = address(inst.operands.recall)
        recall.group = reference.index
        recall.fold = reference.fold
        recall.starts_like_group = reference.shortest > 0 and inst.direction == RIGHTWARD
        self.program.recalls = True

    @cfunc
    def write_look(self, inst: pointer[Inst], look: Look, body_start: cython.int) -> cython.void:
        program = self.program
        inst.op = LOOK
        inst.operands.look.negated = look.negated
        inst.operands.look.shortest = min(cast(Node, look.children[0]).shortest, ENDLESS)
        direction: cython.int = LEFTWARD if look.behind else RIGHTWARD
        setting = Setting(direction=direction, atomic_depth=0, body=len(program.parents))
        count_before = program.count
        inst.other = self.number(body_start, 0, setting)
        if program.count > count_before:  # else another copy of this lookaround has the body
            program.parents.append(inst.body)
        program.regular = False
        program.keeps_rightmost = look.keeps_rightmost


@cfunc
def _always_consumes(state: State) -> bint:
    return state.kind == "chars" or (state.kind == "run" and cast(Repeat, state.node).least > 0)
