"""The characters that can stand at each offset of a factor. For `a(bc|d)e`: a, [bd], [ce].

A node can begin at several offsets, so it is added at a set of them, and gives the set at which
what follows it can begin.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cast, cfunc, pointer, sizeof, ulonglong
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.machinery import NARROW, NIBBLES
from cython.cimports.thompson.engines.prefilter.columns import (
    BUCKETS,
    DEEPEST_VISIT,
    MOST_COLUMNS,
    MOST_VISITS,
    MOST_WIDE_RANGES,
    Nibbles,
    Offsets,
    only,
)
from cython.cimports.thompson.syntax.charset import (
    DIGIT,
    SPACE,
    WORD_BITS,
    Mask,
    Members,
    add_bit,
    fill_all,
    lowest_bit,
    unite,
)

from thompson.syntax.tree import Alternation, Chars, Conditional, Node, Reference, Repeat


class Columns:
    chars: pointer[Mask]
    low_bytes: pointer[pointer[Nibbles]]
    wide_text: bool
    visits: int

    def fill(self, elements: list[Node], first: Py_ssize_t) -> cython.void:
        """For the factor that begins at an element."""
        memset(self.chars, 0, sizeof(self.chars))
        memset(self.low_bytes, 0, sizeof(self.low_bytes))
        self.width = MOST_COLUMNS
        self.too_common = 0
        for self.bucket in range(BUCKETS):
            self.has_dealt = False
            offsets = only(0)
            for i in range(first, len(elements)):
                offsets = self.add_node(elements[i], offsets, 0)
            if offsets:  # a match can end there
                self.width = min(self.width, lowest_bit(offsets))
            if not self.has_dealt:
                break
        self.bucket_count = BUCKETS if self.bucket else 1

    def add_node(self, node: Node, offsets: Offsets, depth: cython.int) -> Offsets:
        offsets &= only(self.width) - 1
        if not offsets or not node.longest:
            return offsets
        self.visits += 1
        if isinstance(node, Chars):
            self.add_chars(address(cast(Chars, node).chars.members), offsets)
            return offsets << 1
        if isinstance(node, Reference) or depth > DEEPEST_VISIT or self.visits > MOST_VISITS:
            self.width = lowest_bit(offsets)  # nothing is known from there on
            return 0
        if isinstance(node, (Alternation, Conditional)):
            return self.add_choice(node, offsets, depth + 1)
        if isinstance(node, Repeat):
            return self.add_repeat(cast(Repeat, node), offsets, depth + 1)
        for child in node.children:
            offsets = self.add_node(child, offsets, depth + 1)
            if not offsets:
                break
        return offsets

    def add_choice(self, choice: Node, offsets: Offsets, depth: cython.int) -> Offsets:
        """The first choice that is met deals its branches out to the buckets, like cards."""
        branch: Py_ssize_t = 0 if self.has_dealt else self.bucket
        stride: Py_ssize_t = 1 if self.has_dealt else BUCKETS
        self.has_dealt = True
        after: Offsets = 0
        while branch < len(choice.children):
            after |= self.add_node(choice.children[branch], offsets, depth)
            branch += stride
        return after

    def add_repeat(self, repeat: Repeat, offsets: Offsets, depth: cython.int) -> Offsets:
        for _ in range(min(repeat.least, MOST_COLUMNS)):
            offsets = self.add_node(repeat.children[0], offsets, depth)
        after = offsets
        for _ in range(min(repeat.most - repeat.least, MOST_COLUMNS)):
            offsets = self.add_node(repeat.children[0], offsets, depth) & ~after
            after |= offsets
        return after

    def add_chars(self, members: pointer[Members], offsets: Offsets) -> cython.void:
        nibbles = _low_nibbles(members, self.wide_text)
        if members.negated or members.categories & ~(DIGIT | SPACE):
            self.too_common |= offsets
        while offsets:
            offset = lowest_bit(offsets)
            unite(address(self.chars[offset]), address(members.mask))
            self.low_bytes[offset][self.bucket].low |= nibbles.low
            self.low_bytes[offset][self.bucket].high |= nibbles.high
            offsets &= offsets - 1


@cfunc
@cython.exceptval(check=False)
def _low_nibbles(members: pointer[Members], wide_text: bint) -> Nibbles:
    """The halves of the members' low bytes, which are all that a sieve sees of a character."""
    low_bytes = members.mask
    if wide_text and members.mask.wide:
        if members.categories or members.negated or members.count > MOST_WIDE_RANGES:
            fill_all(address(low_bytes))
        else:
            for i in range(members.count):
                first, last = members.bounds[2 * i], members.bounds[2 * i + 1]
                for code in range(first, min(last + 1, first + NARROW)):
                    add_bit(low_bytes.low, code % NARROW)
    nibbles = Nibbles(low=0, high=0)
    for high in range(NIBBLES):
        first = high * NIBBLES
        word: ulonglong = low_bytes.low[first // WORD_BITS]
        lows = cast(cython.ushort, word >> first % WORD_BITS)
        nibbles.low |= lows
        nibbles.high |= (lows != 0) << high
    return nibbles
