"""The lazy DFA's search loops.

What: one table look-up a character. A forward run finds where the match ends; a run of the reversed
pattern from there finds where it starts. A state that loops on itself skips ahead by vector for as
long as that pays.
When: for every regular pattern, when the backtracker has lost enough to it to pay for its states.
Cost: O(1) a character for a cached transition, O(instructions) for a new one. It gives up when its
new transitions have cost more than its funds, which grow as it reads.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, cast, p_uchar, p_ushort, pointer
from cython.cimports.libc.string import memcpy
from cython.cimports.thompson.engines.dfa.alphabet import EDGE, FINAL_NEWLINE, paged
from cython.cimports.thompson.engines.dfa.cache import (
    DEAD,
    DEAD_AFTER_MATCH,
    NOT_YET,
    SELF_LOOP,
    UNKNOWN,
    StateCache,
    header_of,
)
from cython.cimports.thompson.engines.dfa.search import (
    MOST_FUNDS,
    MOST_SKIP_CREDIT,
    SKIP_COST,
    TICK_EVERY,
)
from cython.cimports.thompson.engines.machinery.program import ACCEPT, SAVE
from cython.cimports.thompson.engines.machinery.scan import (
    BY_VECTOR,
    FOUND,
    GAVE_UP,
    IDLE,
    INTERRUPTED,
    NEEDS_MORE,
    NO_MEMORY,
    NOT_FOUND,
    STRETCH,
    TEXT_CHANGED,
    PyUnicode_READ,
    Scan,
    char_at,
    note_work,
    skip,
    tick,
)
from cython.cimports.thompson.syntax.charset import Mask


def _class_at(
    cache: StateCache, scan: pointer[Scan], at: Py_ssize_t, code: cython.int
) -> cython.int:
    """The caller reads `code` just once, since a buffer may change between two readings."""
    if code < 0:
        return EDGE
    if code == 10 and at == scan.end - 1 and cache.has_dollar:
        return FINAL_NEWLINE
    return cache.alphabet.narrow[code] if code < 256 else cache.classify(code)


def start_state(
    cache: StateCache, scan: pointer[Scan], neighbour: Py_ssize_t, flags: cython.int
) -> cython.int:
    if (
        cache.alphabet.count > cache.stride
        and (cache.clear() if cache.stride else cache.prepare()) < 0
    ):
        return NO_MEMORY
    if scan.kind > 1 and not cache.alphabet.directory and not cache.alphabet.prepare_wide():
        return NO_MEMORY
    code = char_at(scan, neighbour)
    kind: cython.int = _class_at(cache, scan, neighbour, code) if cache.context_count else EDGE
    if kind < 0:
        return kind
    state = cache.table[flags * cache.stride + kind] if kind < cache.stride else UNKNOWN
    return state if state >= 0 else cache.begin(flags, code, kind)


def follow(cache: StateCache, scan: pointer[Scan], state: cython.int, at: Py_ssize_t) -> cython.int:
    """The careful step, for what the tight loops leave: edges, new classes and new transitions."""
    code = char_at(scan, at)
    kind = _class_at(cache, scan, at, code)
    if kind < 0:
        return kind
    target = cache.table[state + kind] if kind < cache.stride else UNKNOWN
    if target == UNKNOWN:
        return cache.transition(scan, state, code, kind)
    return state if target == SELF_LOOP else target


def find_end(
    cache: StateCache, scan: pointer[Scan], start: Py_ssize_t, flags: cython.int, until: Py_ssize_t
) -> cython.int:
    """Run forward from `start`, and set `match_end`. From `until` on, it may stop as IDLE there."""
    state: Py_ssize_t = start_state(cache, scan, start - 1, flags)
    if state < 0:
        return state
    at: Py_ssize_t = start
    counted: Py_ssize_t = start
    skipped: Py_ssize_t = 0
    end: Py_ssize_t = -1
    plain_end: Py_ssize_t = scan.end - cache.has_dollar
    target: Py_ssize_t
    loops = cython.declare(Mask)
    while True:
        table = cache.table
        if at >= until and at < plain_end and not header_of(table, state).count and end < 0:
            note_work(scan, at, at - start - skipped + (skipped >> BY_VECTOR))
            scan.match_end = at
            return IDLE
        stop = min(plain_end, counted + STRETCH, max(until, at + TICK_EVERY))
        target = UNKNOWN
        if scan.kind == 1:
            text, classes = cast(p_uchar, scan.data), cast(p_ushort, cache.alphabet.narrow)
            while at < stop:
                target = (table + classes[text[at]])[state]
                if target < 0:
                    break
                state = target
                end = at if target & 1 else end
                at += 1
        elif cache.alphabet.count <= cache.stride:
            pages, directory = cache.alphabet.pages, cache.alphabet.directory
            while at < stop:
                code = PyUnicode_READ(scan.kind, scan.data, at)
                target = (table + paged(pages, directory, code))[state]
                if target < 0:
                    break
                state = target
                end = at if target & 1 else end
                at += 1
        if target == SELF_LOOP:
            header = header_of(table, state)
            memcpy(loops.low, header.loops, 32)
            run = skip(scan, at + 1, stop, loops.low, False, True) - at
            at, skipped = at + run, skipped + run - SKIP_COST
            end = at - 1 if state & 1 else end
            header.credit = min(header.credit + run - SKIP_COST, MOST_SKIP_CREDIT)
            if header.credit < 0:
                cache.stop_skipping(state)
            continue
        if target != DEAD and target != DEAD_AFTER_MATCH:
            if at - counted >= TICK_EVERY:
                cache.funds += cache.pace * (at - counted)
                if tick(scan, at - counted):
                    return INTERRUPTED
                counted = at
            target = (
                follow(cache, scan, state, at)
                if at < plain_end or not scan.open_end
                else NEEDS_MORE
            )
            if target >= 0:
                state = target
                end = at if target & 1 else end
                at += 1
                continue
            if target != DEAD and target != DEAD_AFTER_MATCH:
                note_work(scan, at, at - start)
                return target
        cache.funds = min(cache.funds + cache.pace * (at - counted), MOST_FUNDS)
        note_work(scan, at, at - start - skipped + (skipped >> BY_VECTOR))
        scan.match_end = at if target == DEAD_AFTER_MATCH else end
        return FOUND if scan.match_end >= 0 else NOT_FOUND


def find_start(cache: StateCache, scan: pointer[Scan], floor: Py_ssize_t) -> cython.int:
    """Run backward from `match_end`, no further than `floor`, and set `match_start`."""
    at: Py_ssize_t = scan.match_end
    state = start_state(cache, scan, at, 0)
    scan.match_start = -1
    while state >= 0:
        known = UNKNOWN
        if scan.kind == 1 and 0 < at < scan.end:
            known = cache.table[state + cache.alphabet.narrow[cast(p_uchar, scan.data)[at - 1]]]
        state = known if known != UNKNOWN else follow(cache, scan, state, at - 1)
        if state == DEAD_AFTER_MATCH or (state >= 0 and state & 1):
            scan.match_start = at
        if state == DEAD or state == DEAD_AFTER_MATCH or (state >= 0 and at == floor):
            return FOUND if scan.match_start >= 0 else TEXT_CHANGED
        at -= 1
        cache.funds += cache.pace
        if tick(scan, 2):
            return INTERRUPTED
    return state


def watch(cache: StateCache, scan: pointer[Scan], state: cython.int) -> cython.int:
    """Carry one attempt through a piece of a stream. The first piece has UNKNOWN for its state.

    Gives the new state while the outcome is surely still open, and otherwise a negative number.
    """
    if scan.kind > 1 and not cache.alphabet.directory and not cache.alphabet.prepare_wide():
        return NO_MEMORY
    if state == UNKNOWN:
        state = start_state(cache, scan, scan.start - 1, NOT_YET if scan.must_advance else 0)
    end, scan.end = scan.end, scan.end + 1  # its last character is not the text's last
    for at in range(scan.start, end):
        if state < 0 or tick(scan, 2):
            return GAVE_UP
        cache.funds += cache.pace
        state = follow(cache, scan, state, at)
    if state < 0:
        return state
    header = header_of(cache.table, state)
    i = (cast(cython.p_int, header) - header.count)[0]
    while i >= 0 and cache.insts[i].op == SAVE:
        i = cache.insts[i].next
    return DEAD_AFTER_MATCH if i >= 0 and cache.insts[i].op == ACCEPT else state
