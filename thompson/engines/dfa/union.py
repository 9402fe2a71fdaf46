"""The lazy DFA over a union of patterns, which finds every pattern that occurs.

What: the same states as for one pattern, without priorities, each listing the members that have
just matched. A long text is read in four lanes at once, since a look-up waits for the one before.
When: for `Set.matches` and `Set.first`.
Cost: O(1) a character for a cached transition. New ones are paid from its state budget.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, cast, p_int, p_uchar, pointer, sizeof
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.dfa.cache import (
    DEAD,
    StateCache,
    header_of,
    note_chars_read,
    shows_match,
    words_of,
)
from cython.cimports.thompson.engines.dfa.search import CAREFUL_STEPS, next_state, start_state
from cython.cimports.thompson.engines.dfa.subsets import UNANCHORED
from cython.cimports.thompson.engines.dfa.union import (
    LANES,
    MEMBERS_PER_STEP,
    SHORTEST_LANE,
    STEPS_PER_CACHE_BYTE,
)
from cython.cimports.thompson.engines.machinery import (
    INTERRUPTED,
    NEVER,
    NO_MEMORY,
    STOPPED,
    STRETCH,
    Alphabet,
    Block,
    Input,
    Meter,
    Program,
    PyUnicode_READ,
    paged_class,
    tick,
)


class Union:
    """The program's marks number its `size` members."""

    last_found: p_int
    found: p_int
    found_count: int
    search: int

    def __init__(self, program: Program, size: cython.int, capacity: Py_ssize_t) -> None:
        self.cache = StateCache(program, Alphabet(program.sets), capacity, all_members=True)
        self.cache.state_budget = STEPS_PER_CACHE_BYTE * capacity
        self.cache.most_state_budget = max(self.cache.most_state_budget, self.cache.state_budget)
        self.cache.state_budget_rate = 1 + size // MEMBERS_PER_STEP
        self.size = size
        self.last_found_memory = Block()
        self.found_memory = Block()
        self.last_found = cast(p_int, self.last_found_memory.zeroed(size * sizeof(cython.int)))
        self.found = cast(p_int, self.found_memory.zeroed(size * sizeof(cython.int)))

    def begin(self, meter: pointer[Meter]) -> bint:
        """Start a search, with nothing found. False if there is no memory."""
        if self.search == INT_MAX:
            if not self.cache.clear(meter):
                return False
            memset(self.last_found, 0, self.size * sizeof(cython.int))
            self.search = 0
        self.search += 1
        self.found_count = 0
        return True

    def read_part(
        self, input: pointer[Input], meter: pointer[Meter], start: Py_ssize_t, end: Py_ssize_t
    ) -> cython.int:
        """Find the matches that start from `start` to `stopped_at`, which it sets past `end`."""
        return self.read(
            input, meter, start_state(self.cache, input, meter, start - 1, UNANCHORED), start, end
        )

    def read_all(
        self, input: pointer[Input], meter: pointer[Meter], flags: cython.int
    ) -> cython.int:
        if flags == UNANCHORED and input.end - input.pos >= LANES * SHORTEST_LANE:
            status = self.run_lanes(input, meter)
            if status != STOPPED:
                return status
        start = start_state(self.cache, input, meter, input.pos - 1, flags)
        return self.read(input, meter, start, input.pos, NEVER)

    def run_lanes(self, input: pointer[Input], meter: pointer[Meter]) -> cython.int:
        """Each lane starts threads in its part, and reads on until they die.

        STOPPED if the cache was cleared, since that voids the states of the other lanes.
        """
        if not self.cache.prepare_for(input, meter):
            return NO_MEMORY
        generation = self.cache.generation
        length = (input.end - input.pos - 1) // LANES
        states = cython.declare(cython.int[LANES])  # type: ignore
        for lane in range(LANES):
            first = input.pos + lane * length
            states[lane] = start_state(self.cache, input, meter, first - 1, UNANCHORED)
            if states[lane] < 0 or self.cache.generation != generation:
                return states[lane] if states[lane] < 0 else STOPPED
        at: Py_ssize_t = input.pos  # in the first lane
        lane_end = input.pos + length
        while at < lane_end:
            before = at
            at = self.read_abreast(input, states, at, min(lane_end - 1, at + STRETCH), length)
            note_chars_read(self.cache, LANES * (at + 1 - before))
            for lane in range(LANES):
                states[lane] = next_state(
                    self.cache, input, meter, states[lane], lane * length + at
                )
                if states[lane] < 0 or self.cache.generation != generation:
                    return states[lane] if states[lane] < 0 else STOPPED
                self.collect(states[lane])
            if tick(meter, at - before + LANES * CAREFUL_STEPS):
                return INTERRUPTED
            at += 1
        for lane in range(LANES):
            at = lane_end + lane * length
            status = self.read(input, meter, states[lane], at, at if lane < LANES - 1 else NEVER)
            if status < 0 or self.cache.generation != generation:
                return status if status < 0 else STOPPED
            if self.stopped_at > input.end:  # this lane has read all the rest, with every thread
                break
        return 0

    def read_abreast(
        self,
        input: pointer[Input],
        states: p_int,
        at: Py_ssize_t,
        stop: Py_ssize_t,
        length: Py_ssize_t,
    ) -> Py_ssize_t:
        """Move all lanes on, until one meets a new transition or a match.

        The four are written out, so that their states stay in registers.
        """
        if input.kind > 1 and self.cache.alphabet.count > self.cache.stride:
            return at
        table = self.cache.table
        pages = self.cache.alphabet.pages
        directory = self.cache.alphabet.directory
        narrow = cast(cython.p_ushort, self.cache.alphabet.narrow)
        text = cast(p_uchar, input.data)
        kind = input.kind
        state0: Py_ssize_t = states[0]
        state1: Py_ssize_t = states[1]
        state2: Py_ssize_t = states[2]
        state3: Py_ssize_t = states[3]
        while at < stop:
            if kind == 1:
                class0 = narrow[text[at]]
                class1 = narrow[text[at + length]]
                class2 = narrow[text[at + 2 * length]]
                class3 = narrow[text[at + 3 * length]]
            else:
                class0 = paged_class(pages, directory, PyUnicode_READ(kind, text, at))
                class1 = paged_class(pages, directory, PyUnicode_READ(kind, text, at + length))
                class2 = paged_class(pages, directory, PyUnicode_READ(kind, text, at + 2 * length))
                class3 = paged_class(pages, directory, PyUnicode_READ(kind, text, at + 3 * length))
            target0 = (table + class0)[state0]
            target1 = (table + class1)[state1]
            target2 = (table + class2)[state2]
            target3 = (table + class3)[state3]
            any_target: cython.int = target0 | target1 | target2 | target3
            if any_target < 0 or shows_match(any_target):
                break
            state0, state1, state2, state3 = target0, target1, target2, target3
            at += 1
        states[0], states[1], states[2], states[3] = state0, state1, state2, state3
        return at

    def read(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        state: cython.int,
        at: Py_ssize_t,
        stop_from: Py_ssize_t,
    ) -> cython.int:
        """Read to the end, or from `stop_from` on until no thread is left. Sets `stopped_at`."""
        while state >= 0 and at <= input.end and self.found_count < self.size:
            table = self.cache.table
            if at >= stop_from and not header_of(table, state).size:
                break
            before = at
            stop = min(input.end - 1, at + STRETCH)
            while input.kind == 1 and at < stop:
                target = (table + self.cache.alphabet.narrow[cast(p_uchar, input.data)[at]])[state]
                if target < 0 or shows_match(target):
                    break
                if at + 1 >= stop_from and not header_of(table, target).size:
                    break
                state = target
                at += 1
            note_chars_read(self.cache, at + 1 - before)
            if tick(meter, at - before + CAREFUL_STEPS):
                return INTERRUPTED
            state = next_state(self.cache, input, meter, state, at)
            at += 1
            if state >= 0:
                self.collect(state)
        self.stopped_at = at
        return state if state < 0 and state != DEAD else 0

    def collect(self, state: cython.int) -> cython.void:
        """Note the members that a state shows, unless this search has been there."""
        header = header_of(self.cache.table, state)
        if not shows_match(state) or header.last_collected == self.search:
            return
        header.last_collected = self.search
        members = words_of(header) + header.size - header.members
        for i in range(header.members):
            if self.last_found[members[i]] != self.search:
                self.last_found[members[i]] = self.search
                self.found[self.found_count] = members[i]
                self.found_count += 1
