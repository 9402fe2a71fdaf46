"""Read forward and note each transition's tags, then follow them back from the match."""

from __future__ import annotations

import cython
from cython import (
    NULL,
    Py_ssize_t,
    address,
    bint,
    cast,
    cfunc,
    p_int,
    p_Py_ssize_t,
    pointer,
    sizeof,
)
from cython.cimports.libc.string import memset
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
    SAVE,
    STOPPED,
    Answer,
    Block,
    Engine,
    Input,
    Inst,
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
    LONGEST_ATTEMPT,
    NO_SAVES,
    NO_TAGS,
    QUICK_SAVES,
    TAG_INTS,
    Footprint,
    Tag,
)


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
        if not self.trail_block.reserve((LONGEST_ATTEMPT + 1) * sizeof(Footprint)):
            raise MemoryError
        self.trail = cast(pointer[Footprint], self.trail_block.data)

    def __str__(self) -> str:
        return "the tagged DFA"

    def search(
        self, input: pointer[Input], meter: pointer[Meter], starts: Starts, answer: pointer[Answer]
    ) -> cython.int:
        """STOPPED if the attempt is too long, or the states were cleared on the way."""
        answer.start = answer.reached = starts.first
        match_footprint: cython.int = 0
        status = self.read(input, meter, starts.first, answer, address(match_footprint))
        answer.resume = starts.first + (status == NOT_FOUND)
        note_chars_read(self.states, answer.reached - starts.first)
        note_read(meter, answer.reached)
        meter.steps += answer.reached - starts.first + 1
        if status == FOUND:
            self.trace_back(answer, match_footprint)
            meter.steps += match_footprint
        return status

    def read(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        start: Py_ssize_t,
        answer: pointer[Answer],
        match_footprint: p_int,
    ) -> cython.int:
        """Fill the trail, and set where the match ends: in the text, and in the trail."""
        flags = start_flags(input, start)
        state: Py_ssize_t = start_state(self.states, input, meter, start - 1, flags)
        if state < 0:
            return state
        if not self.fit_states():
            return NO_MEMORY
        plain_end = plain_end_of(self.states, input)
        stop = min(plain_end, start + LONGEST_ATTEMPT)
        footprint: pointer[Footprint] = self.trail
        matched: pointer[Footprint] = NULL
        kind = input.kind
        text = input.data
        at = start
        target: Py_ssize_t
        while True:
            table = self.states.table
            tags_at = self.tags_at
            target = UNKNOWN
            rows_have_room: bint = self.states.alphabet.count <= self.states.stride
            # Every character writes a footprint, and one with no tags is overwritten: no branch.
            while rows_have_room and at < stop:
                char_class = known_class(self.states.alphabet, kind, text, at)
                target = (table + char_class)[state]
                tags = (tags_at + char_class)[state]
                footprint[0] = Footprint(tags=tags, offset=at - start)
                if target < 0:
                    break
                state = target
                matched = footprint if shows_match(state) else matched
                footprint += tags != NO_TAGS
                at += 1
            if is_dead(target):
                break
            footprint.offset = at - start
            if at - start == LONGEST_ATTEMPT:
                target = STOPPED
            elif at >= plain_end and input.open_end:
                target = NEEDS_MORE
            else:
                target = self.careful_step(input, meter, state, at, address(footprint.tags))
            if target < 0:
                break
            state = target
            matched = footprint if shows_match(state) else matched
            footprint += footprint.tags != NO_TAGS
            at += 1
        answer.reached = at
        if not is_dead(target):
            return target
        matched = footprint if target == DEAD_AFTER_MATCH else matched
        if not matched:
            return NOT_FOUND
        answer.end = start + matched.offset
        match_footprint[0] = matched - self.trail
        return FOUND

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
            self.used = 1  # past NO_TAGS and NO_SAVES
        if self.index_block.size < self.states.table_memory.size:
            if not self.index_block.reserve(self.states.table_memory.size):
                return False
            self.tags_at = cast(p_int, self.index_block.data)
        return True

    def add_tags(self, has_match: bint) -> cython.int:
        """Those of the stepper's last step. Gives where they are, or -1 if there is no memory."""
        count = self.states.stepper.thread_count
        origins = self.states.stepper.origins
        has_tags: bint = has_match
        for thread in range(count):
            has_tags |= origins[thread].thread != thread or origins[thread].last_save != NOWHERE
        if not has_tags:
            return NO_TAGS
        first = self.used
        if not self.make_room(TAG_INTS * (1 + count)):
            return -1
        if has_match and not self.write_tag(first, self.states.stepper.origin):
            return -1
        for thread in range(count):
            if not self.write_tag(first + TAG_INTS * (1 + thread), origins[thread]):
                return -1
        return first

    def write_tag(self, place: Py_ssize_t, origin: Origin) -> bint:
        tag = cython.declare(Tag)
        memset(address(tag), 0, sizeof(Tag))
        tag.source = 1 + origin.thread
        quick: cython.int = 0
        i = origin.last_save
        while i != NOWHERE:
            save: pointer[Inst] = self.states.stepper.insts + i
            if save.op == SAVE and closes_group(slot_of(save)) and not tag.last_closed:
                tag.last_closed = group_of(slot_of(save))
            if save.op == SAVE and quick < QUICK_SAVES:
                tag.slots[quick] = slot_of(save)
                quick += 1
            else:
                tag.more_saves = tag.more_saves or self.used
                if not self.append(i):
                    return False
            i = self.states.stepper.visits[i].save_before
        cast(pointer[Tag], self.memory + place)[0] = tag
        return tag.more_saves == NO_SAVES or self.append(NOWHERE)

    def append(self, word: cython.int) -> bint:
        if not self.make_room(1):
            return False
        self.memory[self.used - 1] = word
        return True

    def make_room(self, ints: Py_ssize_t) -> bint:
        if not self.memory_block.reserve((self.used + ints) * sizeof(cython.int)):
            return False
        self.memory = cast(p_int, self.memory_block.data)
        self.used += ints
        return True

    def trace_back(self, answer: pointer[Answer], match_footprint: cython.int) -> cython.void:
        """From the match, find each footprint's tag. Then make their saves, from first to last."""
        memory = self.memory
        trail = self.trail
        source: cython.int = 0
        for i in range(match_footprint, -1, -1):
            trail[i].tags += TAG_INTS * source
            source = cast(pointer[Tag], memory + trail[i].tags).source
        groups = self.states.stepper.program.groups
        slots = answer.slots
        clear_slots(slots, groups)
        start = answer.start
        lastindex: cython.int = -1
        for i in range(match_footprint + 1):
            tag = cast(pointer[Tag], memory + trail[i].tags)
            at = start + trail[i].offset
            for quick in range(QUICK_SAVES):
                slots[tag.slots[quick]] = at
            lastindex = tag.last_closed if tag.last_closed else lastindex
            if tag.more_saves != NO_SAVES:
                _make_saves(self.states.stepper.insts, memory + tag.more_saves, slots, at)
        slots[slot_count(groups) - 1] = lastindex
        answer.has_groups = True


@cfunc
@cython.nogil
@cython.exceptval(check=False)
def _make_saves(
    insts: pointer[Inst], saves: p_int, slots: p_Py_ssize_t, at: Py_ssize_t
) -> cython.void:
    while saves[0] != NOWHERE:
        save = insts + saves[0]
        if save.op == MARK:
            slots[as_mark(save).slot] = as_mark(save).member
        else:
            slots[slot_of(save)] = at
        saves += 1
