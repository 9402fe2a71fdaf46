"""The trie's filter: a bit for the hash of each string's *gram*, its first few characters."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, cast, p_uchar, pointer, ulonglong
from cython.cimports.thompson.engines.literals.grams import (
    CHARS_PER_FILTER_STEP,
    FEWEST_FILTER_BITS,
    FILTER_BITS_PER_STRING,
    LONGEST_GRAM,
    MOST_FILTER_BITS,
    with_char,
)
from cython.cimports.thompson.engines.literals.trie import Trie, folded_code, hashed
from cython.cimports.thompson.engines.machinery import (
    STRETCH,
    Block,
    FilterNotes,
    Input,
    Meter,
    Prefilter,
    Starts,
    char_at,
    starts_between,
    tick,
)


class GramFilter(Prefilter):
    def __init__(self, trie: Trie, members: cython.int) -> None:
        self.folds = trie.folds
        self.gram_length = min(trie.shortest, LONGEST_GRAM)
        self.gram_mask = ~cast(ulonglong, 0) >> 8 * (LONGEST_GRAM - self.gram_length)
        bits: cython.int = int(members * cast(object, FILTER_BITS_PER_STRING)).bit_length()
        self.hash_bits = min(max(bits, FEWEST_FILTER_BITS), MOST_FILTER_BITS)
        self.table_memory = Block()
        size: Py_ssize_t = (cast(Py_ssize_t, 1) << self.hash_bits) // 8
        self.table = cast(p_uchar, self.table_memory.zeroed(size))
        for i in range(trie.count):
            if trie.nodes[i].depth != self.gram_length:
                continue
            gram: ulonglong = 0
            node = trie.nodes + i
            for place in range(self.gram_length):  # from its last character to its first
                gram |= with_char(0, node.code) << 8 * place
                node = trie.nodes + node.parent
            bit = hashed(gram, self.hash_bits)
            self.table[bit // 8] |= 1 << bit % 8

    def next_candidates(
        self,
        input: pointer[Input],
        meter: pointer[Meter],
        starts: Starts,
        notes: pointer[FilterNotes],
    ) -> Starts:
        """With an open end, a start that is too near it for a whole gram passes."""
        at = starts.first
        end: Py_ssize_t = min(starts.last, input.end - self.gram_length) + 1
        while at < end:
            start = at
            stop = min(end, at + STRETCH)
            at = self.first_passing(input, at, stop)
            if tick(meter, (at - start + self.gram_length) // CHARS_PER_FILTER_STEP) or at < stop:
                return starts_between(at, at)
        if not input.open_end and at <= starts.last:
            at = input.end
        return starts_between(at, min(at, starts.last))

    def first_passing(self, input: pointer[Input], at: Py_ssize_t, stop: Py_ssize_t) -> Py_ssize_t:
        lead: Py_ssize_t = self.gram_length - 1
        table = self.table
        size = self.hash_bits
        mask = self.gram_mask
        gram: ulonglong = 0
        for i in range(at, at + lead):
            gram = with_char(gram, folded_code(self.folds, char_at(input, i)))
        is_narrow: bint = input.kind == 1  # then folding changes only the bit that a gram has set
        text = cast(p_uchar, input.data) + lead
        while at < stop:
            code = text[at] if is_narrow else folded_code(self.folds, char_at(input, at + lead))
            gram = with_char(gram, code)
            bit = hashed(gram & mask, size)
            if table[bit // 8] >> bit % 8 & 1:
                break
            at += 1
        return at
