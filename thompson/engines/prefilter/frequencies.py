"""How common each character is: in prose and code in general, corrected by the text in hand."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, cfunc, double, pointer
from cython.cimports.thompson.engines.machinery import NARROW, Input, char_at
from cython.cimports.thompson.engines.prefilter.frequencies import (
    MOST_SAMPLE,
    PRIOR_WEIGHT,
    SAMPLE_PIECE,
    TEXT_PER_SAMPLE,
    Frequencies,
)
from cython.cimports.thompson.syntax.charset import LOW_WORDS, WORD_BITS, Mask, lowest_bit

_USUAL_SHARES = cython.declare(double[NARROW])  # type: ignore


@cfunc
def _fill_usual_shares() -> cython.void:
    """Rough shares in English and in Python. Only their order of size matters."""
    unprintable: double = 0.0002
    printable: double = 0.002
    common_mark: double = 0.012
    space: double = 0.15
    letter: double = 0.085  # of "e"
    next_letter: double = 0.87  # against the letter before it
    capital: double = 0.1  # against its small letter
    rarest_capital: double = 0.0005
    byte: cython.int
    for byte in range(NARROW):
        _USUAL_SHARES[byte] = printable if ord("!") <= byte <= ord("~") else unprintable
    for byte in b"\n.,_'\"()":
        _USUAL_SHARES[byte] = common_mark
    _USUAL_SHARES[ord(" ")] = space
    for byte in b"etaoinsrhldcumfpgwybvkxjqz":
        _USUAL_SHARES[byte] = letter
        _USUAL_SHARES[byte - ord("a") + ord("A")] = letter * capital + rarest_capital
        letter *= next_letter


_fill_usual_shares()


def estimate_frequencies(frequencies: pointer[Frequencies], input: pointer[Input]) -> cython.void:
    """With no input, they are the usual ones."""
    length = input.end if input else 0
    pieces: Py_ssize_t = min(length // TEXT_PER_SAMPLE, MOST_SAMPLE) // SAMPLE_PIECE
    piece_length: Py_ssize_t = min(length, SAMPLE_PIECE)
    pieces = max(pieces, 1)
    weight: double = 1.0 / (pieces * piece_length + PRIOR_WEIGHT)
    for byte in range(NARROW):
        frequencies.of_low_byte[byte] = _USUAL_SHARES[byte] * PRIOR_WEIGHT * weight
        frequencies.of_narrow[byte] = frequencies.of_low_byte[byte]
    frequencies.of_wide = 0
    for number in range(pieces):  # from all over the text
        start = number * (length // pieces)
        for at in range(start, start + piece_length):
            code: cython.uint = char_at(input, at)
            frequencies.of_low_byte[code % NARROW] += weight
            if code < NARROW:
                frequencies.of_narrow[code] += weight
            else:
                frequencies.of_wide += weight


def share_of(frequencies: pointer[Frequencies], chars: pointer[Mask]) -> double:
    total: double = frequencies.of_wide if chars.wide else 0
    for word in range(LOW_WORDS):
        bits = chars.low[word]
        while bits:
            total += frequencies.of_narrow[WORD_BITS * word + lowest_bit(bits)]
            bits &= bits - 1
    return min(total, 1)
