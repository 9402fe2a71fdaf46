"""The lazy DFA's loops over a text."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, p_uchar, p_ushort, pointer, sizeof
from cython.cimports.libc.string import memcpy
from cython.cimports.thompson.engines.dfa.cache import (
    DEAD_AFTER_MATCH,
    SELF_LOOP,
    UNKNOWN,
    StateCache,
    header_of,
    is_dead,
    note_chars_read,
    shows_match,
    words_of,
)
from cython.cimports.thompson.engines.dfa.search import (
    CAREFUL_STEPS,
    COUNT_EVERY,
    MOST_SKIP_SAVINGS,
    SKIP_BREAK_EVEN,
    plain_end_of,
    start_flags,
)
from cython.cimports.thompson.engines.dfa.subsets import UNANCHORED, is_inside_run
from cython.cimports.thompson.engines.machinery import (
    ACCEPT,
    EDGE,
    FINAL_NEWLINE,
    FOUND,
    INTERRUPTED,
    MARK,
    NARROW,
    NEEDS_MORE,
    NEVER,
    NEWLINE,
    NO_MEMORY,
    NOT_FOUND,
    NOTHING,
    SAVE,
    STOPPED,
    STRETCH,
    TEXT_CHANGED,
    VECTOR_START_STEPS,
    Answer,
    Engine,
    Input,
    Meter,
    PyUnicode_READ,
    Starts,
    char_at,
    note_read,
    paged_class,
    skip,
    tick,
)
from cython.cimports.thompson.syntax.charset import Mask


class AnchoredDFA(Engine):
    """One run for each start. It leaves the groups open. A goal must be the text's end."""

    def __init__(self, forward: StateCache) -> None:
        self.counter = b"dfa_steps"
        self.forward = forward
        forward.skips_loops = True

    def __str__(self) -> str:
        return "the lazy DFA"

    def search(
        self, input: pointer[Input], meter: pointer[Meter], starts: Starts, answer: pointer[Answer]
    ) -> cython.int:
        start = answer.start = starts.first
        flags = start_flags(input, start)
        status = find_end(self.forward, input, meter, answer, start, flags, NEVER)
        answer.resume = start + (status == NOT_FOUND)
        return status


class UnanchoredDFA(Engine):
    """One run tries all the starts at once, and a reverse run finds which has matched.

    It stops only where no attempt is under way, so it may find a match past `starts.last`. If it
    NEEDS_MORE, it cannot tell for which start.
    """

    def __init__(self, forward: StateCache, reverse: StateCache, match_length: Py_ssize_t) -> None:
        self.counter = b"dfa_steps"
        self.forward = forward
        self.reverse = reverse
        self.match_length = match_length
        forward.skips_loops = True

    def __str__(self) -> str:
        return "the lazy DFA, at all starts in one run"

    def search(
        self, input: pointer[Input], meter: pointer[Meter], starts: Starts, answer: pointer[Answer]
    ) -> cython.int:
        answer.resume = starts.first
        flags = start_flags(input, starts.first) | UNANCHORED
        status = find_end(self.forward, input, meter, answer, starts.first, flags, starts.last + 1)
        if status == FOUND and self.match_length >= 0:
            answer.start = answer.end - self.match_length
        elif status == FOUND:
            status = find_start(self.reverse, input, meter, answer, starts.first)
        elif status in (NOT_FOUND, STOPPED):
            answer.resume = answer.reached if status == STOPPED else input.end + 1
            status = NOT_FOUND
        return status


def find_end(
    cache: StateCache,
    input: pointer[Input],
    meter: pointer[Meter],
    answer: pointer[Answer],
    start: Py_ssize_t,
    flags: cython.int,
    stop_from: Py_ssize_t,
) -> cython.int:
    """Run forward from `start`, and set `answer.end`.

    From `stop_from` on, it reports STOPPED at a position where no thread is under way.
    """
    state: Py_ssize_t = start_state(cache, input, meter, start - 1, flags)
    if state < 0:
        return state
    at: Py_ssize_t = start
    counted: Py_ssize_t = start  # what was read before here has been accounted for
    skipped: Py_ssize_t = 0  # of the rest, what vector scans have read, and counted themselves
    match_end: Py_ssize_t = -1
    plain_end = plain_end_of(cache, input)
    target: Py_ssize_t
    while True:
        table = cache.table
        if stop_from <= at < plain_end and match_end < 0 and not header_of(table, state).size:
            target = STOPPED
            break
        stop = min(plain_end, counted + STRETCH, max(stop_from, at + COUNT_EVERY))
        target = UNKNOWN
        # The tight loops. Adding the class first keeps it off the chain of dependent loads.
        if input.kind == 1:
            text = cast(p_uchar, input.data)
            classes = cast(p_ushort, cache.alphabet.narrow)
            while at < stop:
                target = (table + classes[text[at]])[state]
                if target < 0:
                    break
                state = target
                match_end = at if shows_match(state) else match_end
                at += 1
        elif cache.alphabet.count <= cache.stride:
            pages = cache.alphabet.pages
            directory = cache.alphabet.directory
            while at < stop:
                code = PyUnicode_READ(input.kind, input.data, at)
                target = (table + paged_class(pages, directory, code))[state]
                if target < 0:
                    break
                state = target
                match_end = at if shows_match(state) else match_end
                at += 1
        if target == SELF_LOOP:
            length = _skip_loop(cache, input, meter, state, at, stop)
            at += length
            skipped += length
            match_end = at - 1 if shows_match(state) else match_end
            continue
        if is_dead(target):
            break
        if at - counted >= COUNT_EVERY:
            note_chars_read(cache, at - counted)
            if tick(meter, at - counted - skipped):
                return INTERRUPTED
            counted = at
            skipped = 0
        target = NEEDS_MORE
        if at < plain_end or not input.open_end:
            target = next_state(cache, input, meter, state, at)
        if target < 0:
            break
        state = target
        match_end = at if shows_match(state) else match_end
        at += 1
    note_chars_read(cache, at - counted)
    answer.reached = at
    note_read(meter, at)
    meter.steps += at - counted - skipped + 1
    if not is_dead(target):
        return target
    answer.end = at if target == DEAD_AFTER_MATCH else match_end
    return FOUND if answer.end >= 0 else NOT_FOUND


def _skip_loop(
    cache: StateCache,
    input: pointer[Input],
    meter: pointer[Meter],
    state: cython.int,
    at: Py_ssize_t,
    stop: Py_ssize_t,
) -> Py_ssize_t:
    """How many characters lead back to the state. It goes on skipping for as long as that pays."""
    header = header_of(cache.table, state)
    loops = cython.declare(Mask)
    memcpy(loops.low, header.loops, sizeof(loops.low))
    length = skip(input, meter, at + 1, stop, loops.low, False, True) - at
    meter.steps += SKIP_BREAK_EVEN - VECTOR_START_STEPS
    header.skip_savings = min(header.skip_savings + length - SKIP_BREAK_EVEN, MOST_SKIP_SAVINGS)
    if header.skip_savings < 0:
        cache.stop_skipping(state)
    return length


def find_start(
    cache: StateCache,
    input: pointer[Input],
    meter: pointer[Meter],
    answer: pointer[Answer],
    floor: Py_ssize_t,
) -> cython.int:
    """Run backward from `answer.end`, no further than `floor`, and set `answer.start`."""
    at: Py_ssize_t = answer.end
    state = start_state(cache, input, meter, at, 0)
    answer.start = -1
    while state >= 0:
        known: cython.int = UNKNOWN
        if input.kind == 1 and 0 < at < input.end:
            known = cache.table[state + cache.alphabet.narrow[cast(p_uchar, input.data)[at - 1]]]
        state = known if known != UNKNOWN else next_state(cache, input, meter, state, at - 1)
        if state == DEAD_AFTER_MATCH or (state >= 0 and shows_match(state)):
            answer.start = at
        if is_dead(state) or (state >= 0 and at == floor):
            return FOUND if answer.start >= 0 else TEXT_CHANGED
        at -= 1
        note_chars_read(cache, 1)
        if tick(meter, 1):
            return INTERRUPTED
    return state


def follow_attempt(
    cache: StateCache, input: pointer[Input], meter: pointer[Meter], state: cython.int
) -> cython.int:
    """Carry one attempt through a piece of a stream. The first piece has UNKNOWN for its state.

    Gives the new state while the outcome is surely still open, and otherwise a negative number.
    """
    if not cache.alphabet.prepare_for(input, meter):
        return NO_MEMORY
    start = input.starts.first
    if state == UNKNOWN:
        state = start_state(cache, input, meter, start - 1, start_flags(input, start))
    longer: Input = input[0]
    longer.end += 1  # its last character is not the text's last
    for at in range(start, input.end):
        if state < 0:
            return state
        if tick(meter, CAREFUL_STEPS):
            return INTERRUPTED
        note_chars_read(cache, 1)
        state = next_state(cache, address(longer), meter, state, at)
    if state < 0:
        return state
    # A match would show one character late. So see whether the best thread is about to accept.
    insts = cache.stepper.insts
    best = words_of(header_of(cache.table, state))[0]
    if is_inside_run(best):
        return state
    while insts[best].op in (SAVE, MARK):
        best = insts[best].next
    return DEAD_AFTER_MATCH if insts[best].op == ACCEPT else state


def start_state(
    cache: StateCache,
    input: pointer[Input],
    meter: pointer[Meter],
    neighbour: Py_ssize_t,
    flags: cython.int,
) -> cython.int:
    """The state in which a run begins, beside the character at `neighbour`."""
    is_prepared: bint = input.kind == 1 and cache.alphabet.count <= cache.stride
    if not is_prepared and not cache.prepare_for(input, meter):
        return NO_MEMORY
    code = char_at(input, neighbour)
    char_class: cython.int = EDGE
    if cache.context_set_count:
        char_class = class_at(cache, input, neighbour, code)
    if char_class < 0:
        return char_class
    state = cache.table[flags * cache.stride + char_class] if char_class < cache.stride else UNKNOWN
    return state if state >= 0 else cache.make_start(meter, flags, code, char_class)


def next_state(
    cache: StateCache,
    input: pointer[Input],
    meter: pointer[Meter],
    state: cython.int,
    at: Py_ssize_t,
) -> cython.int:
    """The careful step, for what the tight loops leave: edges, new classes and new transitions."""
    code = char_at(input, at)
    char_class = class_at(cache, input, at, code)
    if char_class < 0:
        return char_class
    target = cache.table[state + char_class] if char_class < cache.stride else UNKNOWN
    if target == UNKNOWN:
        note_read(meter, at)
        return cache.make_transition(meter, state, code, char_class)
    return state if target == SELF_LOOP else target


def class_at(
    cache: StateCache, input: pointer[Input], at: Py_ssize_t, code: cython.int
) -> cython.int:
    """The caller reads `code` just once, since a buffer may change between two readings."""
    if code == NOTHING:
        return EDGE
    if code == NEWLINE and at == input.end - 1 and cache.has_dollar:
        return FINAL_NEWLINE
    return cache.alphabet.narrow[code] if code < NARROW else cache.alphabet.class_of(code)
