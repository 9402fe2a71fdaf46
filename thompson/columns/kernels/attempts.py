"""The lazy DFA's attempts in a batch. It reads UTF-8 as it stands, and nothing is set up for a row.

Its states are those of engines/dfa, and it leaves to the usual search whatever is unusual.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, p_ushort, p_void, pointer
from cython.cimports.libc.stdint import uint8_t
from cython.cimports.thompson.columns.kernels.attempts import (
    NO_MATCH,
    UNSETTLED,
    next_wide_code,
    previous_start,
)
from cython.cimports.thompson.columns.kernels.rows import ASCII_CODES
from cython.cimports.thompson.engines.dfa import (
    DEAD_AFTER_MATCH,
    UNKNOWN,
    StateCache,
    is_dead,
    note_chars_read,
    shows_match,
)
from cython.cimports.thompson.engines.machinery import (
    EDGE,
    NARROW,
    NEVER,
    NEWLINE,
    NOTHING,
    Alphabet,
    Input,
    Meter,
    paged_class,
)

from thompson.columns.kernels.rows import Rows


class RowDFA:
    chars_read: int

    def __init__(self, states: StateCache) -> None:
        self.states = states

    def begin_batch(self, rows: Rows, meter: pointer[Meter], flags: cython.int) -> bint:
        """`flags` are those of its first states. False if there is no memory."""
        self.flags = flags
        self.chars_read = 0
        note_chars_read(self.states, rows.text.end)
        meter.budget_base = NEVER  # the states have a budget of their own
        meter.budget_rate = 0
        as_decoded: Input = rows.text
        as_decoded.kind = rows.kind
        return self.states.prepare_for(address(as_decoded), meter)

    def match_end(
        self,
        meter: pointer[Meter],
        row: pointer[uint8_t],
        at: Py_ssize_t,
        end: Py_ssize_t,
        is_utf8: bint,
    ) -> Py_ssize_t:
        """That of the match at `at`, in a row of `end` bytes. Else NO_MATCH or UNSETTLED."""
        if self.states.has_dollar and row[end - 1] == NEWLINE:
            return UNSETTLED
        state: Py_ssize_t = self.first_state(meter, row, at, is_utf8)
        if state < 0:
            return UNSETTLED
        table = self.states.table
        classes = cast(p_ushort, self.states.alphabet.narrow)
        first_wide: cython.int = ASCII_CODES if is_utf8 else NARROW
        start = at
        found: Py_ssize_t = NO_MATCH
        target: Py_ssize_t = UNKNOWN
        code: cython.int
        while True:
            while at < end and row[at] < first_wide:  # the tight loop
                target = (table + classes[row[at]])[state]
                if target < 0:
                    break
                state = target
                found = at if shows_match(state) else found
                at += 1
            following = at + 1
            if at == end:
                code = NOTHING
                target = table[state + EDGE]
            elif row[at] < first_wide:
                code = row[at]
            else:
                following = at
                code = next_wide_code(row, address(following))
                alphabet = cast(p_void, self.states.alphabet)
                pages = cast(Alphabet, alphabet).pages
                char_class = paged_class(pages, cast(Alphabet, alphabet).directory, code)
                target = table[state + char_class] if char_class < self.states.stride else UNKNOWN
            if target == UNKNOWN:
                target = self.careful_step(meter, state, code)
                table = self.states.table
            if target < 0:
                break
            state = target
            found = at if shows_match(state) else found
            at = following
        self.chars_read += at + 1 - start
        if not is_dead(target):
            return UNSETTLED
        return at if target == DEAD_AFTER_MATCH else found

    def first_state(
        self, meter: pointer[Meter], row: pointer[uint8_t], at: Py_ssize_t, is_utf8: bint
    ) -> cython.int:
        code: cython.int = NOTHING
        char_class: cython.int = EDGE
        if self.states.context_set_count and at:
            code = row[at - 1]
            if is_utf8 and code >= ASCII_CODES:
                at = previous_start(row, at)
                code = next_wide_code(row, address(at))
                char_class = self.states.alphabet.class_of(code)
            else:
                char_class = self.states.alphabet.narrow[code]
        if char_class < 0:
            return char_class
        state: cython.int = UNKNOWN
        if char_class < self.states.stride:
            state = self.states.table[self.flags * self.states.stride + char_class]
        return state if state >= 0 else self.states.make_start(meter, self.flags, code, char_class)

    def careful_step(
        self, meter: pointer[Meter], state: cython.int, code: cython.int
    ) -> cython.int:
        char_class: cython.int = EDGE if code == NOTHING else self.states.alphabet.class_of(code)
        if char_class < 0:
            return char_class
        if char_class < self.states.stride and self.states.table[state + char_class] != UNKNOWN:
            return self.states.table[state + char_class]
        return self.states.make_transition(meter, state, code, char_class)
