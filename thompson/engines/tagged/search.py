"""Read forward and note each transition's tags, then follow them back from the match."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, cast, p_int, pointer, sizeof
from cython.cimports.thompson.engines.dfa import (
    DEAD_AFTER_MATCH,
    MATCHED,
    UNKNOWN,
    Origin,
    StateCache,
    class_at,
    is_dead,
    note_chars_read,
    plain_end_of,
    shows_match,
    start_flags,
    start_state,
)
from cython.cimports.thompson.engines.machinery import (
    FOUND,
    MARK,
    NEEDS_MORE,
    NO_MEMORY,
    NOT_FOUND,
    NOWHERE,
    STOPPED,
    Answer,
    Block,
    Engine,
    Input,
    Meter,
    Starts,
    as_mark,
    char_at,
    clear_slots,
    closes_group,
    group_of,
    known_class,
    note_read,
    slot_count,
    slot_of,
)
from cython.cimports.thompson.engines.tagged.search import (
    CHARS_PER_TRACING_STEP,
    LONGEST_ATTEMPT,
    NO_SAVES,
    Tag,
)

_TAG_INTS = cython.declare(cython.int, sizeof(Tag) // sizeof(cython.int))


class TaggedDFA(Engine):
    """It makes every transition of its `states`, so they must be its own."""

    used: int
    generation: int

    def __init__(self, states: StateCache) -> None:
        self.counter = b"tagged_dfa_steps"
        self.states = states
        self.index_block = Block()
        self.memory_block = Block()
        self.trail_block = Block()
        # Its pages are touched only as far as attempts reach.
        if not self.trail_block.reserve((LONGEST_ATTEMPT + 1) * sizeof(cython.int)):
            raise MemoryError
        self.trail = cast(p_int, self.trail_block.data)

    def __str__(self) -> str:
        return "the tagged DFA"

    def search(
        self, input: pointer[Input], meter: pointer[Meter], starts: Starts, answer: pointer[Answer]
    ) -> cython.int:
        """STOPPED if the attempt is too long, or the states were cleared on the way."""
        answer.start = answer.reached = starts.first
        status = self.read(input, meter, starts.first, answer)
        answer.resume = starts.first + (status == NOT_FOUND)
        note_chars_read(self.states, answer.reached - starts.first)
        note_read(meter, answer.reached)
        meter.steps += answer.reached - starts.first + 1
        if status == FOUND:
            self.trace_back(answer)
            meter.steps += (answer.end - answer.start) // CHARS_PER_TRACING_STEP
        return status

    def read(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        start: Py_ssize_t,
        answer: pointer[Answer],
    ) -> cython.int:
        """Set where the match ends, and fill the trail up to there."""
        flags = start_flags(input, start)
        state: Py_ssize_t = start_state(self.states, input, meter, start - 1, flags)
        if state < 0:
            return state
        if not self.fit_states():
            return NO_MEMORY
        plain_end = plain_end_of(self.states, input)
        stop = min(plain_end, start + LONGEST_ATTEMPT)
        trail = self.trail
        match_end: Py_ssize_t = -1
        at = start
        target: Py_ssize_t
        while True:
            table = self.states.table
            tags_at = self.tags_at
            target = UNKNOWN
            rows_have_room: bint = self.states.alphabet.count <= self.states.stride
            while rows_have_room and at < stop:
                char_class = known_class(self.states.alphabet, input.kind, input.data, at)
                target = (table + char_class)[state]
                trail[at - start] = (tags_at + char_class)[state]
                if target < 0:
                    break
                state = target
                match_end = at if shows_match(state) else match_end
                at += 1
            if is_dead(target):
                break
            if at - start == LONGEST_ATTEMPT:
                target = STOPPED
            elif at >= plain_end and input.open_end:
                target = NEEDS_MORE
            else:
                target = self.careful_step(input, meter, state, at, trail + (at - start))
            if target < 0:
                break
            state = target
            match_end = at if shows_match(state) else match_end
            at += 1
        answer.reached = at
        if not is_dead(target):
            return target
        answer.end = at if target == DEAD_AFTER_MATCH else match_end
        return FOUND if answer.end >= 0 else NOT_FOUND

    def careful_step(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        state: cython.int,
        at: Py_ssize_t,
        tags: p_int,
    ) -> cython.int:
        """For edges, new classes and new transitions. It sets where the `tags` are."""
        code = char_at(input, at)
        char_class = class_at(self.states, input, at, code)
        if char_class < 0:
            return char_class
        entry = state + char_class
        has_room: bint = char_class < self.states.stride
        target: cython.int = self.states.table[entry] if has_room else UNKNOWN
        if target != UNKNOWN:
            tags[0] = self.tags_at[entry]
            return target
        note_read(meter, at)
        target = self.states.make_transition(meter, state, code, char_class)
        if self.states.generation != self.generation or not has_room:
            return STOPPED if target >= 0 or is_dead(target) else target
        if target < 0 and not is_dead(target):
            return target
        tags[0] = self.add_tags(self.states.stepper.result.flags & MATCHED != 0)
        if tags[0] < 0 or not self.fit_states():
            self.states.table[entry] = UNKNOWN
            return NO_MEMORY
        self.tags_at[entry] = tags[0]
        if self.used * cast(Py_ssize_t, sizeof(cython.int)) > self.states.capacity:
            return STOPPED if self.states.clear(meter) else NO_MEMORY
        return target

    def fit_states(self) -> bint:
        """Follow the states' table as it grows or is cleared. False if there is no memory."""
        if self.generation != self.states.generation:
            self.generation = self.states.generation
            self.used = NO_SAVES + 1
        if self.index_block.size < self.states.table_memory.size:
            if not self.index_block.reserve(self.states.table_memory.size):
                return False
            self.tags_at = cast(p_int, self.index_block.data)
        return True

    def add_tags(self, has_match: bint) -> cython.int:
        """Those of the stepper's last step. Gives where they are, or -1 if there is no memory."""
        count = self.states.stepper.thread_count
        first = self.used
        if not self.make_room(_TAG_INTS * (1 + count)):
            return -1
        if has_match and not self.write_tag(first, self.states.stepper.origin):
            return -1
        for thread in range(count):
            place = first + _TAG_INTS * (1 + thread)
            if not self.write_tag(place, self.states.stepper.origins[thread]):
                return -1
        return first

    def write_tag(self, place: Py_ssize_t, origin: Origin) -> bint:
        saves: cython.int = NO_SAVES if origin.last_save == NOWHERE else self.used
        cast(pointer[Tag], self.memory + place)[0] = Tag(source=1 + origin.thread, saves=saves)
        if saves == NO_SAVES:
            return True
        if not self.make_room(1):
            return False
        save = origin.last_save
        while save != NOWHERE:
            if not self.make_room(1):
                return False
            self.memory[self.used - 1] = save
            save = self.states.stepper.visits[save].save_before
        self.memory[saves] = self.used - saves - 1
        return True

    def make_room(self, ints: Py_ssize_t) -> bint:
        if not self.memory_block.reserve((self.used + ints) * sizeof(cython.int)):
            return False
        self.memory = cast(p_int, self.memory_block.data)
        self.used += ints
        return True

    def trace_back(self, answer: pointer[Answer]) -> cython.void:
        """A slot's last save is the one that counts, and it is met first."""
        insts = self.states.stepper.insts
        groups = self.states.stepper.program.groups
        memory = self.memory
        slots = answer.slots
        clear_slots(slots, groups)
        lastindex: Py_ssize_t = -1
        source: Py_ssize_t = 0
        for offset in range(answer.end - answer.start, -1, -1):
            tag = cast(pointer[Tag], memory + self.trail[offset]) + source
            source = tag.source
            if tag.saves == NO_SAVES:
                continue
            for i in range(memory[tag.saves]):
                save = insts + memory[tag.saves + 1 + i]
                if save.op == MARK:
                    slots[as_mark(save).slot] = as_mark(save).member
                    continue
                slot = slot_of(save)
                slots[slot] = max(slots[slot], answer.start + offset)
                if lastindex < 0 and closes_group(slot):
                    lastindex = group_of(slot)
        slots[slot_count(groups) - 1] = lastindex
        answer.has_groups = True
