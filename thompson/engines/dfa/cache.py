"""The states of a lazy DFA, each made when a text first needs it. cache.pxd shows the table."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, p_int, pointer, sizeof, uint
from cython.cimports.libc.limits import CHAR_BIT
from cython.cimports.libc.string import memcmp, memcpy, memset
from cython.cimports.thompson.engines.dfa.cache import (
    DEAD,
    DEAD_AFTER_MATCH,
    ENTRIES_PER_STEP,
    FINAL_NEWLINE_CONTEXT,
    FIRST_INDEX_SIZE,
    FIRST_SKIP_SAVINGS,
    MOST_CONTEXT_SETS,
    MOST_STATE_BUDGET,
    SELF_LOOP,
    STATES_OVERDRAFT,
    TRANSITION_STEPS,
    UNKNOWN,
    VISIT_STEPS,
    Header,
    header_of,
    shows_match,
    words_of,
)
from cython.cimports.thompson.engines.dfa.subsets import (
    MATCHED,
    START_KINDS,
    UNANCHORED,
    Stepper,
    Subset,
)
from cython.cimports.thompson.engines.machinery import (
    ANCHOR,
    FINAL_NEWLINE,
    GAVE_UP,
    INTERRUPTED,
    LAST_LINE_END,
    NARROW,
    NO_MEMORY,
    NOTHING,
    OVER_BUDGET,
    Alphabet,
    Block,
    Input,
    Meter,
    Program,
    budget_left,
    count_event,
    invariant,
    test_of,
    tests_only_ahead,
    tests_only_behind,
    tick,
)
from cython.cimports.thompson.syntax.charset import Members, contains

_HEADER_INTS = cython.declare(cython.int, sizeof(Header) // sizeof(cython.int))
_LOOP_WORD_BITS = cython.declare(cython.int, CHAR_BIT * sizeof(uint))


class StateCache:
    table: p_int
    context_sets: pointer[pointer[Members]]
    context_set_count: int
    skips_loops: bool
    has_dollar: bool
    stride: int
    used: int
    states: int
    index_size: int
    generation: int
    state_budget: int
    state_steps: int

    def __init__(
        self,
        program: Program,
        alphabet: Alphabet,
        capacity: Py_ssize_t,
        reverse: bint = False,
        all_members: bint = False,
    ) -> None:
        self.alphabet = alphabet
        self.capacity = capacity
        self.most_state_budget = MOST_STATE_BUDGET
        self.stepper = Stepper(program, reverse, all_members)
        self.table_memory = Block()
        self.index = Block()
        for i in range(program.count):
            inst = program.insts + i
            if inst.op != ANCHOR:
                continue
            self.has_dollar |= test_of(inst) == LAST_LINE_END
            if not (tests_only_behind(inst) if reverse else tests_only_ahead(inst)):
                self.add_context_set(inst.chars)

    def add_context_set(self, chars: pointer[Members]) -> cython.void:
        for i in range(min(self.context_set_count, MOST_CONTEXT_SETS)):
            if self.context_sets[i] == chars:
                return
        if self.context_set_count < MOST_CONTEXT_SETS:
            self.context_sets[self.context_set_count] = chars
        self.context_set_count += 1

    def prepare_for(self, input: pointer[Input], meter: pointer[Meter]) -> bint:
        """Make sure that the rows have room for every class. False if there is no memory."""
        if not self.alphabet.prepare_for(input, meter):
            return False
        if self.stride == 0 and not self.stepper.prepare():
            return False
        return self.alphabet.count <= self.stride or self.clear(meter)

    def clear(self, meter: pointer[Meter]) -> bint:
        """Forget every state."""
        # Room for half as many wide classes again and a couple more, so that clearing is rare.
        wide_classes = self.alphabet.count - self.alphabet.narrow_count
        stride = self.alphabet.count + wide_classes // 2 + 2
        if not self.table_memory.reserve(START_KINDS * stride * sizeof(cython.int)):
            return False
        if self.stride:
            count_event(meter, b"dfa_clears")
        self.table = cast(p_int, self.table_memory.data)
        self.stride = stride
        self.used = START_KINDS * stride
        for i in range(self.used):
            self.table[i] = UNKNOWN
        self.index.release()
        self.states = self.index_size = 0
        self.generation += 1
        return True

    def make_start(
        self, meter: pointer[Meter], flags: cython.int, code: cython.int, char_class: cython.int
    ) -> cython.int:
        """The start state after the character `code`."""
        self.stepper.begin(flags)
        state = self.intern(meter, code, char_class)
        if state >= 0:
            self.table[flags * self.stride + char_class] = state
        return state

    def make_transition(
        self, meter: pointer[Meter], state: cython.int, code: cython.int, char_class: cython.int
    ) -> cython.int:
        """Compute an entry of the table. The cache may be cleared, which voids every other id."""
        if budget_left(meter) < -STATES_OVERDRAFT:
            return OVER_BUDGET
        if self.state_budget < 0:
            return GAVE_UP
        header = header_of(self.table, state)
        source = Subset(
            words=words_of(header), size=header.size, members=header.members, flags=header.flags
        )
        after_is_last: bint = char_class == FINAL_NEWLINE
        if self.stepper.reverse:
            after_is_last = header.context == FINAL_NEWLINE_CONTEXT
        fits = self.stepper.step(source, header.neighbour, code, after_is_last)
        steps = TRANSITION_STEPS + VISIT_STEPS * self.stepper.visited
        steps += self.stride // ENTRIES_PER_STEP
        self.state_budget -= steps
        self.state_steps += steps
        if tick(meter, steps):
            return INTERRUPTED
        if not fits:
            return GAVE_UP
        result = address(self.stepper.result)
        target: cython.int = DEAD_AFTER_MATCH if result.flags & MATCHED else DEAD
        goes_on: bint = code != NOTHING and (result.size > 0 or result.flags & UNANCHORED != 0)
        if goes_on or result.members:
            generation = self.generation
            target = self.intern(meter, code, char_class)
            if target < 0 or self.generation != generation:
                return target
        if char_class < self.stride:  # a new wide class may have no room yet
            self.table[state + char_class] = target
            if target == state and code < NARROW and char_class != FINAL_NEWLINE:
                self.start_skipping(state, char_class)
        return target

    def start_skipping(self, state: cython.int, char_class: cython.int) -> cython.void:
        """A state has been seen to loop on a class."""
        header = header_of(self.table, state)
        if not self.skips_loops or header.skip_savings < 0:
            return
        self.table[state + char_class] = SELF_LOOP
        for code in range(NARROW):
            if self.alphabet.narrow[code] == char_class:
                header.loops[code // _LOOP_WORD_BITS] |= cast(uint, 1) << code % _LOOP_WORD_BITS

    def stop_skipping(self, state: cython.int) -> cython.void:
        for i in range(state, state + self.stride):
            if self.table[i] == SELF_LOOP:
                self.table[i] = state

    def intern(self, meter: pointer[Meter], code: cython.int, char_class: cython.int) -> cython.int:
        """The state for the stepper's result, after the character `code`."""
        subset = address(self.stepper.result)
        context = self.context_of(code, char_class)
        digest = _digest(subset, context)
        ints: Py_ssize_t = self.used + subset.size + _HEADER_INTS + self.stride
        is_full: bint = ints * cast(Py_ssize_t, sizeof(cython.int)) >= self.capacity
        if (is_full and self.states > 1) or self.alphabet.count > self.stride:
            if not self.clear(meter):
                return NO_MEMORY
        if 2 * self.states >= self.index_size and not self.grow_index():
            return NO_MEMORY
        index = cast(p_int, self.index.data)
        place = digest & (self.index_size - 1)
        while index[place]:
            header = header_of(self.table, index[place])
            if (
                header.size == subset.size
                and header.flags == subset.flags
                and header.context == context
                and header.members == subset.members
                and not memcmp(words_of(header), subset.words, subset.size * sizeof(cython.int))
            ):
                return index[place]
            place = (place + 1) & (self.index_size - 1)
        state = self.append(meter, context, code, digest)
        if state >= 0:
            index[place] = state
        return state

    def append(
        self, meter: pointer[Meter], context: cython.int, code: cython.int, digest: uint
    ) -> cython.int:
        """Add the stepper's result to the table, as a new state."""
        subset = address(self.stepper.result)
        state: cython.int = self.used + subset.size + _HEADER_INTS
        state += shows_match(state) != (subset.flags & MATCHED != 0)
        if not self.table_memory.reserve((state + self.stride) * sizeof(cython.int)):
            return NO_MEMORY
        self.table = cast(p_int, self.table_memory.data)
        header = header_of(self.table, state)
        memset(header, 0, sizeof(Header))
        header.size = subset.size
        header.members = subset.members
        header.flags = subset.flags
        header.context = context
        header.neighbour = code
        header.hash = digest
        header.skip_savings = FIRST_SKIP_SAVINGS
        invariant(words_of(header) >= self.table + self.used, b"states do not overlap")
        memcpy(words_of(header), subset.words, subset.size * sizeof(cython.int))
        for i in range(self.stride):
            self.table[state + i] = UNKNOWN
        self.used = state + self.stride
        self.states += 1
        count_event(meter, b"dfa_states")
        return state

    def context_of(self, code: cython.int, char_class: cython.int) -> cython.int:
        """What the anchors see of a character: a bit for the edge, then one for each set."""
        if char_class == FINAL_NEWLINE and self.stepper.reverse:
            return FINAL_NEWLINE_CONTEXT
        if self.context_set_count > MOST_CONTEXT_SETS:
            return char_class
        context: cython.int = code == NOTHING and self.context_set_count > 0
        for i in range(self.context_set_count):
            context |= contains(self.context_sets[i], code) << (i + 1)
        return context

    def grow_index(self) -> bint:
        old_size = self.index_size
        size = max(FIRST_INDEX_SIZE, 2 * old_size)
        if not self.index.reserve((size + old_size) * sizeof(cython.int)):
            return False
        index = cast(p_int, self.index.data)
        old = cast(p_int, memcpy(index + size, index, old_size * sizeof(cython.int)))
        memset(index, 0, size * sizeof(cython.int))
        for i in range(old_size):
            if old[i]:
                place = header_of(self.table, old[i]).hash & (size - 1)
                while index[place]:
                    place = (place + 1) & (size - 1)
                index[place] = old[i]
        self.index_size = size
        return True


def _digest(subset: pointer[Subset], context: cython.int) -> uint:
    """FNV-1a over the words, and then a mix that brings the high bits down to the index's."""
    fnv_prime: uint = 0x01000193
    mixer: uint = 0x2C1B3C6D
    half: cython.int = 16
    digest: uint = cast(uint, context) * fnv_prime ^ subset.flags
    for i in range(subset.size):
        digest = (digest ^ subset.words[i]) * fnv_prime
    digest = (digest ^ digest >> half) * mixer
    return digest ^ digest >> half
