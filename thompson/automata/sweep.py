"""The forward × backward sweep: which symbols can stand where in some full match.

A forward pass finds the states that can be reached at each position, and a backward pass keeps
those that can still reach the end. State sets are bit sets of any length. A move to the same state
or to the next, which is most of them, is a mask and a shift for all states at once.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import cython
from cython import Py_ssize_t, cast, cfunc, p_char, p_int, p_ulonglong, ulonglong
from cython.cimports.cpython.exc import PyErr_CheckSignals

from thompson.automata.positions import PositionNFA
from thompson.errors import UnsupportedError

MAX_BYTES = 2**30


@cython.final
@cython.cclass
class Sweep:
    """Finds which symbols can stand at each position of a text that must match a pattern.

    It runs the automaton forward and then backward. This is how one line of a nonogram is solved.

    Args:
        pattern: A string, bytes, a compiled pattern or an `NFA`.
        alphabet: The symbols that the text may have.

    Raises:
        UnsupportedError: The pattern is too large, or needs `BACKREFS`.

    Example:
        >>> Sweep("a*b{3}a*", "ab").symbols(["ab", "ab", "ab", "ab"])
        ['ab', 'b', 'b', 'ab']
    """

    alphabet = cython.declare(object, visibility="readonly")
    words: Py_ssize_t
    by_symbol: bytearray  # the states that each symbol enters
    shapes: bytearray  # the states that loop, that lead to the next, and that accept
    jumps: bytearray  # every other move, as (from, to)
    jump_count: Py_ssize_t

    def __init__(self, pattern: Any, alphabet: str | bytes) -> None:
        automaton = PositionNFA(pattern, alphabet)
        self.alphabet = alphabet
        self.words = len(automaton.labels) // 64 + 1
        self.by_symbol = bytearray(8 * self.words * len(alphabet))
        self.shapes = bytearray(8 * self.words * 3)
        self.jumps = bytearray(8 * sum(map(len, automaton.follow)))
        shapes = _words(self.shapes)
        jumps = cast(p_int, _words(self.jumps))
        state: Py_ssize_t
        target: Py_ssize_t
        for state, label in enumerate(automaton.labels):
            for symbol in _bits(label):
                _add(_words(self.by_symbol) + cast(Py_ssize_t, symbol) * self.words, state)
            if automaton.accepting[state]:
                _add(shapes + 2 * self.words, state)
            for target in automaton.follow[state]:
                if 0 <= target - state <= 1:
                    _add(shapes + (target - state) * self.words, state)
                else:
                    jumps[2 * self.jump_count] = state
                    jumps[2 * self.jump_count + 1] = target
                    self.jump_count += 1

    def symbols(self, allowed: Sequence[Iterable[Any]]) -> list[Any] | None:
        """Of the symbols `allowed` at each position, those that occur in a match, or None."""
        given = [set(options) for options in allowed]
        alphabet: Any = self.alphabet
        bits = [(alphabet[i], cast(object, 1) << i) for i in range(len(alphabet))]
        masks = self.masks([sum([bit for s, bit in bits if s in options]) for options in given])
        if masks is None:
            return None
        return [alphabet[:0].join([alphabet[i : i + 1] for i in _bits(mask)]) for mask in masks]

    def masks(self, allowed: Sequence[int]) -> list[int] | None:
        """As `symbols`, with each `allowed` set as an integer: bit i is `alphabet[i]`."""
        words = self.words
        length = len(allowed)
        if 8 * words * (length + 2) > MAX_BYTES:
            raise UnsupportedError(f"the sweep needs more than {MAX_BYTES:,} bytes")
        memory = bytearray(8 * words * (length + 2))
        rows = _words(memory)
        by_symbol = _words(self.by_symbol)
        spare = rows + (length + 1) * words
        choices = [_bits(mask) for mask in allowed]
        symbol: Py_ssize_t
        rows[0] = 1
        for at in range(length):
            row = rows + (at + 1) * words
            for symbol in choices[at]:
                if symbol >= len(self.alphabet):
                    raise ValueError(f"position {at} allows a symbol outside the alphabet")
                for i in range(words):
                    row[i] |= by_symbol[symbol * words + i]
            self.successors(row - words, spare)
            _keep(row, spare, words)
            PyErr_CheckSignals()
        if not _keep(rows + length * words, _words(self.shapes) + 2 * words, words):
            return None
        possible: list[int] = [0] * length
        for at in range(length - 1, -1, -1):
            row = rows + (at + 1) * words
            for symbol in choices[at]:
                for i in range(words):
                    if row[i] & by_symbol[symbol * words + i]:
                        possible[at] |= cast(object, 1) << symbol
                        break
            self.predecessors(row, spare)
            _keep(row - words, spare, words)
            PyErr_CheckSignals()
        return possible

    @cfunc
    def successors(self, states: p_ulonglong, result: p_ulonglong) -> cython.void:
        loops = _words(self.shapes)
        leads = loops + self.words
        jumps = cast(p_int, _words(self.jumps))
        carry: ulonglong = 0
        for i in range(self.words):
            result[i] = states[i] & loops[i] | (states[i] & leads[i]) << 1 | carry
            carry = (states[i] & leads[i]) >> 63
        for i in range(self.jump_count):
            if states[jumps[2 * i] >> 6] >> (jumps[2 * i] & 63) & 1:
                _add(result, jumps[2 * i + 1])

    @cfunc
    def predecessors(self, states: p_ulonglong, result: p_ulonglong) -> cython.void:
        loops = _words(self.shapes)
        leads = loops + self.words
        jumps = cast(p_int, _words(self.jumps))
        carry: ulonglong = 0
        for i in range(self.words - 1, -1, -1):
            result[i] = states[i] & loops[i] | (states[i] >> 1 | carry) & leads[i]
            carry = states[i] << 63
        for i in range(self.jump_count):
            if states[jumps[2 * i + 1] >> 6] >> (jumps[2 * i + 1] & 63) & 1:
                _add(result, jumps[2 * i])


@cfunc
def _words(memory: bytearray) -> p_ulonglong:
    return cast(p_ulonglong, cast(p_char, memory))


@cfunc
def _add(states: p_ulonglong, state: Py_ssize_t) -> cython.void:
    states[state >> 6] |= cast(ulonglong, 1) << (state & 63)


@cfunc
def _keep(states: p_ulonglong, wanted: p_ulonglong, words: Py_ssize_t) -> cython.bint:
    """Intersect in place, and say whether anything is left."""
    left: ulonglong = 0
    for i in range(words):
        states[i] &= wanted[i]
        left |= states[i]
    return left != 0


@cfunc
def _bits(mask: Any) -> list[int]:
    if mask < 0:
        raise ValueError("a set of symbols cannot be a negative integer")
    found = []
    while mask:
        lowest = mask & -mask
        found.append(lowest.bit_length() - 1)
        mask ^= lowest
    return found
