"""The characters that can stand at each offset of a factor. For `a(bc|d)e`: a, [bd], [ce].

This is the one extractor of literals: a pattern's filter and a set's both choose among what it
gives. A node can begin at several offsets, so it is added at a set of them, and gives the set at
which what follows it can begin.
"""

from __future__ import annotations

import cython
from cython import NULL, Py_ssize_t, address, cast, cfunc, p_int, pointer, sizeof
from cython.cimports.cpython.object import PyObject
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.machinery import NARROW
from cython.cimports.thompson.engines.prefilter.columns import (
    BUCKETS,
    DEEPEST_VISIT,
    MOST_COLUMNS,
    MOST_WIDE_RANGES,
    NO_WIDE,
    Column,
    Offsets,
    only,
)
from cython.cimports.thompson.syntax.charset import (
    DIGIT,
    SPACE,
    Mask,
    Members,
    add_bit,
    has_any_narrow,
    lowest_bit,
    unite,
)

from thompson.syntax.tree import Alternation, Chars, Conditional, Node, Reference, Repeat


class Columns:
    chars: pointer[Mask]
    by_bucket: pointer[pointer[Column]]
    bucket_widths: p_int
    bucket: int
    bucket_count: int
    visits_left: int

    def __init__(self, most_columns: cython.int, wide_mark: cython.int, visits: cython.int) -> None:
        self.most_columns = most_columns
        self.wide_mark = wide_mark
        self.visits_left = visits

    def fill(self, elements: list[Node], first: Py_ssize_t) -> cython.void:
        """For the factor that begins at an element."""
        memset(self.chars, 0, self.most_columns * sizeof(Mask))
        self.too_common = 0
        self.bucket = 0
        self.bucket_count = 1
        narrowest: cython.int = self.most_columns
        while self.bucket < self.bucket_count:
            memset(self.by_bucket[self.bucket], 0, self.most_columns * sizeof(Column))
            self.width = self.most_columns
            self.has_dealt = False
            offsets = only(0)
            for i in range(first, len(elements)):
                offsets = self.add_node(elements[i], offsets, 0)
            if offsets:  # a match can end there
                self.width = min(self.width, lowest_bit(offsets))
            self.bucket_widths[self.bucket] = self.width
            narrowest = min(narrowest, self.width)
            self.bucket += 1
        self.width = narrowest

    def add_node(self, node: Node, offsets: Offsets, depth: cython.int) -> Offsets:
        offsets &= only(self.width) - 1
        if not offsets or not node.longest:
            return offsets
        self.visits_left -= 1
        if isinstance(node, Chars):
            self.add_chars(cast(Chars, node), offsets)
            return offsets << 1
        if isinstance(node, Reference) or depth > DEEPEST_VISIT or self.visits_left < 0:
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
        branch: Py_ssize_t = 0
        stride: Py_ssize_t = 1
        if not self.has_dealt:
            self.has_dealt = True
            self.bucket_count = min(len(choice.children), BUCKETS)
            branch, stride = self.bucket, BUCKETS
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

    def add_chars(self, node: Chars, offsets: Offsets) -> cython.void:
        members = address(node.chars.members)
        seen = _bytes_seen(members, self.wide_mark)
        if members.negated or members.categories & ~(DIGIT | SPACE):
            self.too_common |= offsets
        while offsets:
            offset = lowest_bit(offsets)
            unite(address(self.chars[offset]), address(members.mask))
            column = address(self.by_bucket[self.bucket][offset])
            if not has_any_narrow(address(column.bytes)):
                column.sole = cast(pointer[PyObject], node)
            elif column.sole and cast(Chars, column.sole).chars is not node.chars:
                column.sole = NULL
            unite(address(column.bytes), address(seen))
            offsets &= offsets - 1


@cfunc
@cython.exceptval(check=False)
def _bytes_seen(members: pointer[Members], wide_mark: cython.int) -> Mask:
    seen = members.mask
    seen.wide = 0
    if wide_mark == NO_WIDE or not members.mask.wide:
        return seen
    code: cython.int
    if members.categories or members.negated or members.count > MOST_WIDE_RANGES:
        for code in range(wide_mark, NARROW):
            add_bit(seen.low, code)
        return seen
    for i in range(members.count):
        first: cython.int = max(members.bounds[2 * i], NARROW)
        for code in range(first, min(members.bounds[2 * i + 1] + 1, first + NARROW)):
            add_bit(seen.low, code % NARROW | wide_mark)
    return seen
