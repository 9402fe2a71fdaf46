"""The lazy DFA over a union of patterns, which finds every pattern that occurs.

What: the same states as for one pattern, without priorities, each listing the patterns that have
just matched. A long text is read in four lanes at once, since a look-up waits for the one before.
When: for `Set.matches` and `Set.first`.
Cost: O(1) a character for a cached transition. It gives up when new ones cost more than its funds.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, address, cast, p_int, p_uchar, pointer, sizeof
from cython.cimports.cpython.pyport import PY_SSIZE_T_MAX
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.dfa.alphabet import Alphabet, paged
from cython.cimports.thompson.engines.dfa.cache import DEAD, SEEKING, WHOLE, StateCache, header_of
from cython.cimports.thompson.engines.dfa.search import MOST_FUNDS, follow, start_state
from cython.cimports.thompson.engines.dfa.union import LANES, SHORTEST_LANE
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.program import Program
from cython.cimports.thompson.engines.machinery.scan import (
    GAVE_UP,
    IDLE,
    INTERRUPTED,
    RELEASE_AFTER,
    STRETCH,
    PyUnicode_READ,
    Scan,
    close_scan,
    open_scan,
    raise_failure,
    take_gil,
    tick,
)


class Union:
    """The program's marks number its `size` patterns. Unless `anchors`, every mode searches."""

    seen: p_int
    found: p_int
    count: int
    search: int
    busy: bool
    spare: Union | None

    def __init__(
        self,
        program: Program,
        size: cython.int,
        is_text: cython.bint,
        capacity: Py_ssize_t,
        anchors: cython.bint,
    ) -> None:
        self.cache, self.memory = StateCache(program, Alphabet(program), False, capacity), Block()
        # It may fill its cache about once, and then spend what a search for each pattern would.
        self.cache.every, self.cache.funds, self.cache.pace = True, 2 * capacity, 1 + size // 8
        self.seen = cast(p_int, self.memory.zeroed(2 * size * sizeof(cython.int)))
        self.found, self.size, self.is_text = self.seen + size, size, is_text
        self.anchors = anchors

    def occurring(self, text: object, mode: object, timeout: object) -> Any:
        """The numbers of the patterns that occur, in order; None if it gave up."""
        if mode != "search" and mode != "match" and mode != "fullmatch":
            raise ValueError(f"mode must be search, match or fullmatch, not {mode!r}")
        if self.busy:  # each thread has states of its own
            cache = self.cache
            self.spare = self.spare or Union(
                cache.program, self.size, self.is_text, cache.capacity, self.anchors
            )
            return self.spare.occurring(text, mode, timeout)
        scan = cython.declare(Scan)
        open_scan(address(scan), text, self.is_text, 0, PY_SSIZE_T_MAX, timeout)
        scan.patience = RELEASE_AFTER
        flags = SEEKING if mode == "search" or not self.anchors else 0 if mode == "match" else WHOLE
        self.busy = True
        status = self.run(address(scan), flags)
        take_gil(address(scan))
        numbers = [self.found[i] for i in range(self.count if status >= 0 else 0)]
        self.busy = False
        close_scan(address(scan))
        if status == GAVE_UP:
            self.cache.funds += self.cache.pace * scan.end // 2
            return None
        if status < 0:
            raise_failure(address(scan), status)
        if len(numbers) > 1:
            numbers.sort()
        return numbers

    def run(self, scan: pointer[Scan], flags: cython.int) -> cython.int:
        if self.search == INT_MAX:
            self.search, self.cache.stride = 0, 0  # so the cache starts afresh too
            memset(self.seen, 0, self.size * sizeof(cython.int))
        self.search, self.count = self.search + 1, 0
        self.cache.funds = min(self.cache.funds, max(MOST_FUNDS, 2 * self.cache.capacity))
        if flags == SEEKING and scan.end >= LANES * SHORTEST_LANE:
            status = self.run_lanes(scan)
            if status != IDLE:
                return status
        return self.read(scan, start_state(self.cache, scan, -1, flags), 0, scan.end + 1)

    def run_lanes(self, scan: pointer[Scan]) -> cython.int:
        """Each lane starts threads in its part, and reads on until they die. IDLE to retry."""
        length = (scan.end - 1) // LANES
        states = cython.declare(cython.int[4])  # type: ignore
        clears = self.cache.clears if self.cache.stride else self.cache.clears + 1
        for lane in range(LANES):
            states[lane] = start_state(self.cache, scan, lane * length - 1, SEEKING)
            if states[lane] < 0 or self.cache.clears != clears:
                return states[lane] if states[lane] < 0 else IDLE
        at: Py_ssize_t = 0
        while at < length:
            before, at = (
                at,
                _abreast(self.cache, scan, states, at, min(length - 1, at + STRETCH), length),
            )
            self.cache.funds += LANES * self.cache.pace * (at + 1 - before)
            for lane in range(LANES):
                states[lane] = follow(self.cache, scan, states[lane], lane * length + at)
                if states[lane] < 0 or self.cache.clears != clears:
                    return states[lane] if states[lane] < 0 else IDLE
                self.collect(states[lane])
            at += 1
            if tick(scan, 8 + at - before):
                return INTERRUPTED
        reached: Py_ssize_t = 0
        for lane in range(LANES):
            at = (lane + 1) * length
            if reached <= scan.end:  # else an earlier lane has read all the rest, with every thread
                status = self.read(scan, states[lane], at, at if lane < LANES - 1 else scan.end + 1)
                if status < 0 or self.cache.clears != clears:
                    return status if status < 0 else IDLE
                reached = scan.match_end
        return 0

    def read(
        self, scan: pointer[Scan], state: cython.int, at: Py_ssize_t, idle_from: Py_ssize_t
    ) -> cython.int:
        """Read to the end, or from `idle_from` on until no thread is left. Sets `match_end`."""
        while state >= 0 and at <= scan.end and self.count < self.size:
            if at >= idle_from and not header_of(self.cache.table, state).count:
                break
            before, table = at, self.cache.table
            stop = min(scan.end - 1, at + (STRETCH if at < idle_from else 16))
            while scan.kind == 1 and at < stop:
                target = (table + self.cache.alphabet.narrow[cast(p_uchar, scan.data)[at]])[state]
                if target < 0 or target & 1:
                    break
                state, at = target, at + 1
            self.cache.funds += self.cache.pace * (at + 1 - before)
            if tick(scan, 2 + at - before):
                return INTERRUPTED
            state, at = follow(self.cache, scan, state, at), at + 1
            if state >= 0:
                self.collect(state)
        scan.match_end = at
        return state if state < 0 and state != DEAD else 0

    def collect(self, state: cython.int) -> cython.void:
        header = header_of(self.cache.table, state)
        if not state & 1 or header.credit == self.search:
            return
        header.credit = self.search
        for i in range(header.marks):
            number = cast(p_int, header)[-1 - i]
            if self.seen[number] != self.search:
                self.seen[number], self.found[self.count] = self.search, number
                self.count += 1


def _abreast(
    cache: StateCache,
    scan: pointer[Scan],
    states: p_int,
    at: Py_ssize_t,
    stop: Py_ssize_t,
    length: Py_ssize_t,
) -> Py_ssize_t:
    """Move all lanes on, until one meets a new transition or a match."""
    table, pages, directory = cache.table, cache.alphabet.pages, cache.alphabet.directory
    a: Py_ssize_t = states[0]
    b: Py_ssize_t = states[1]
    c: Py_ssize_t = states[2]
    d: Py_ssize_t = states[3]
    text, narrow = cast(p_uchar, scan.data), cast(cython.p_ushort, cache.alphabet.narrow)
    while at < stop and (scan.kind == 1 or cache.alphabet.count <= cache.stride):
        if scan.kind == 1:
            w, x = narrow[text[at]], narrow[text[at + length]]
            y, z = narrow[text[at + 2 * length]], narrow[text[at + 3 * length]]
        else:
            w = paged(pages, directory, PyUnicode_READ(scan.kind, text, at))
            x = paged(pages, directory, PyUnicode_READ(scan.kind, text, at + length))
            y = paged(pages, directory, PyUnicode_READ(scan.kind, text, at + 2 * length))
            z = paged(pages, directory, PyUnicode_READ(scan.kind, text, at + 3 * length))
        e, f, g, h = (table + w)[a], (table + x)[b], (table + y)[c], (table + z)[d]
        if (e | f | g | h) < 0 or (e | f | g | h) & 1:
            break
        a, b, c, d, at = e, f, g, h, at + 1
    states[0], states[1], states[2], states[3] = a, b, c, d
    return at
