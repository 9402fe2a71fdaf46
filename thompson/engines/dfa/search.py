"""The lazy DFA's loops over a text."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, cast, p_uchar, p_ushort, pointer, sizeof
from cython.cimports.libc.string import memcpy
from cython.cimports.thompson.engines.dfa.alphabet import EDGE, FINAL_NEWLINE, paged_class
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
)
from cython.cimports.thompson.engines.dfa.subsets import MUST_ADVANCE, is_inside_run
from cython.cimports.thompson.engines.machinery import (
    ACCEPT,
    FOUND,
    INTERRUPTED,
    MARK,
    NARROW,
    NEEDS_MORE,
    NEWLINE,
    NO_MEMORY,
    NOT_FOUND,
    NOTHING,
    SAVE,
    STOPPED,
    STRETCH,
    TEXT_CHANGED,
    VECTOR_START_STEPS,
    PyUnicode_READ,
    Scan,
    char_at,
    ends_in_newline,
    note_read,
    skip,
    tick,
)
from cython.cimports.thompson.syntax.charset import Mask


def find_end(
    cache: StateCache,
    scan: pointer[Scan],
    start: Py_ssize_t,
    flags: cython.int,
    stop_from: Py_ssize_t,
) -> cython.int:
    """Run forward from `start`, and set `match_end`.

    From `stop_from` on, it reports STOPPED at a position where no thread is under way.
    """
    state: Py_ssize_t = start_state(cache, scan, start - 1, flags)
    if state < 0:
        return state
    at: Py_ssize_t = start
    counted: Py_ssize_t = start  # what was read before here has been accounted for
    skipped: Py_ssize_t = 0  # of the rest, what vector scans have read, and counted themselves
    match_end: Py_ssize_t = -1
    plain_end: Py_ssize_t = scan.end  # a final newline needs the careful step
    if cache.has_dollar and ends_in_newline(scan):
        plain_end -= 1
    target: Py_ssize_t
    while True:
        table = cache.table
        if stop_from <= at < plain_end and match_end < 0 and not header_of(table, state).size:
            scan.resume = at
            target = STOPPED
            break
        stop = min(plain_end, counted + STRETCH, max(stop_from, at + COUNT_EVERY))
        target = UNKNOWN
        # The tight loops. Adding the class first keeps it off the chain of dependent loads.
        if scan.kind == 1:
            text = cast(p_uchar, scan.data)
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
                code = PyUnicode_READ(scan.kind, scan.data, at)
                target = (table + paged_class(pages, directory, code))[state]
                if target < 0:
                    break
                state = target
                match_end = at if shows_match(state) else match_end
                at += 1
        if target == SELF_LOOP:
            length = _skip_loop(cache, scan, state, at, stop)
            at += length
            skipped += length
            match_end = at - 1 if shows_match(state) else match_end
            continue
        if is_dead(target):
            break
        if at - counted >= COUNT_EVERY:
            note_chars_read(cache, at - counted)
            if tick(scan, at - counted - skipped):
                return INTERRUPTED
            counted = at
            skipped = 0
        target = NEEDS_MORE
        if at < plain_end or not scan.open_end:
            target = next_state(cache, scan, state, at)
        if target < 0:
            break
        state = target
        match_end = at if shows_match(state) else match_end
        at += 1
    note_chars_read(cache, at - counted)
    note_read(scan, at)
    scan.steps += at - counted - skipped + 1
    if not is_dead(target):
        return target
    scan.match_end = at if target == DEAD_AFTER_MATCH else match_end
    return FOUND if scan.match_end >= 0 else NOT_FOUND


def _skip_loop(
    cache: StateCache, scan: pointer[Scan], state: cython.int, at: Py_ssize_t, stop: Py_ssize_t
) -> Py_ssize_t:
    """How many characters lead back to the state. It goes on skipping for as long as that pays."""
    header = header_of(cache.table, state)
    loops = cython.declare(Mask)
    memcpy(loops.low, header.loops, sizeof(loops.low))
    length = skip(scan, at + 1, stop, loops.low, False, True) - at
    scan.steps += SKIP_BREAK_EVEN - VECTOR_START_STEPS
    header.skip_savings = min(header.skip_savings + length - SKIP_BREAK_EVEN, MOST_SKIP_SAVINGS)
    if header.skip_savings < 0:
        cache.stop_skipping(state)
    return length


def find_start(cache: StateCache, scan: pointer[Scan], floor: Py_ssize_t) -> cython.int:
    """Run backward from `match_end`, no further than `floor`, and set `match_start`."""
    at: Py_ssize_t = scan.match_end
    state = start_state(cache, scan, at, 0)
    scan.match_start = -1
    while state >= 0:
        known: cython.int = UNKNOWN
        if scan.kind == 1 and 0 < at < scan.end:
            known = cache.table[state + cache.alphabet.narrow[cast(p_uchar, scan.data)[at - 1]]]
        state = known if known != UNKNOWN else next_state(cache, scan, state, at - 1)
        if state == DEAD_AFTER_MATCH or (state >= 0 and shows_match(state)):
            scan.match_start = at
        if is_dead(state) or (state >= 0 and at == floor):
            return FOUND if scan.match_start >= 0 else TEXT_CHANGED
        at -= 1
        note_chars_read(cache, 1)
        if tick(scan, 1):
            return INTERRUPTED
    return state


def follow_attempt(cache: StateCache, scan: pointer[Scan], state: cython.int) -> cython.int:
    """Carry one attempt through a piece of a stream. The first piece has UNKNOWN for its state.

    Gives the new state while the outcome is surely still open, and otherwise a negative number.
    """
    if not cache.alphabet.prepare_for(scan):
        return NO_MEMORY
    if state == UNKNOWN:
        state = start_state(cache, scan, scan.start - 1, MUST_ADVANCE if scan.must_advance else 0)
    end = scan.end
    scan.end += 1  # its last character is not the text's last
    for at in range(scan.start, end):
        if state < 0:
            return state
        if tick(scan, CAREFUL_STEPS):
            return INTERRUPTED
        note_chars_read(cache, 1)
        state = next_state(cache, scan, state, at)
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
    cache: StateCache, scan: pointer[Scan], neighbour: Py_ssize_t, flags: cython.int
) -> cython.int:
    """The state in which a run begins, beside the character at `neighbour`."""
    is_prepared: bint = scan.kind == 1 and cache.alphabet.count <= cache.stride
    if not is_prepared and not cache.prepare_for(scan):
        return NO_MEMORY
    code = char_at(scan, neighbour)
    char_class: cython.int = EDGE
    if cache.context_set_count:
        char_class = _class_at(cache, scan, neighbour, code)
    if char_class < 0:
        return char_class
    state = cache.table[flags * cache.stride + char_class] if char_class < cache.stride else UNKNOWN
    return state if state >= 0 else cache.make_start(scan, flags, code, char_class)


def next_state(
    cache: StateCache, scan: pointer[Scan], state: cython.int, at: Py_ssize_t
) -> cython.int:
    """The careful step, for what the tight loops leave: edges, new classes and new transitions."""
    code = char_at(scan, at)
    char_class = _class_at(cache, scan, at, code)
    if char_class < 0:
        return char_class
    target = cache.table[state + char_class] if char_class < cache.stride else UNKNOWN
    if target == UNKNOWN:
        note_read(scan, at)
        return cache.make_transition(scan, state, code, char_class)
    return state if target == SELF_LOOP else target


def _class_at(
    cache: StateCache, scan: pointer[Scan], at: Py_ssize_t, code: cython.int
) -> cython.int:
    """The caller reads `code` just once, since a buffer may change between two readings."""
    if code == NOTHING:
        return EDGE
    if code == NEWLINE and at == scan.end - 1 and cache.has_dollar:
        return FINAL_NEWLINE
    return cache.alphabet.narrow[code] if code < NARROW else cache.alphabet.class_of(code)
