"""Build the trie, its suffix links and its filter."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Any

import cython
from cython import Py_ssize_t, address, bint, cast, p_int, pointer, sizeof
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.cpython.pyport import PY_SSIZE_T_MAX
from cython.cimports.thompson.engines.literals.trie import (
    BUCKETS_PER_NODE,
    CASED_CODES,
    FIRST_NODES,
    MOST_NODES,
    NO_MEMBER,
    ROOT,
    GramFilter,
    TrieNode,
    bucket_of,
    child_of,
    folded_code,
)
from cython.cimports.thompson.engines.machinery import Block, Input, char_at, open_input

from thompson.errors import UnsupportedError
from thompson.syntax.casefold import first_cases


class Trie:
    """`strings` has a pair for each: its number, which must rise, and its text, which is not empty.

    `fold` is 0, or the flag by which case is ignored. Threads may share a trie.
    """

    nodes: pointer[TrieNode]
    count: int
    bucket_bits: int
    shortest: int
    longest: int

    def __init__(self, strings: Iterable[tuple[int, Any]], is_text: bint, fold: cython.int) -> None:
        self.is_text = is_text
        self.node_memory, self.bucket_memory, self.duplicate_memory = Block(), Block(), Block()
        if fold:
            self.fold_memory = _fold_table(fold)
            self.folds = cast(p_int, self.fold_memory.data)
        self.shortest = PY_SSIZE_T_MAX
        self.add_node(ROOT, -1)
        members: cython.int = 0
        for member, string in strings:
            self.add(string, member)
            members += 1
            PyErr_CheckSignals()
        self.link_suffixes()
        self.filter = GramFilter(self, members)

    def add(self, string: object, member: cython.int) -> cython.int:
        input = cython.declare(Input)
        _view = open_input(address(input), string, self.is_text, 0, PY_SSIZE_T_MAX)
        node: cython.int = ROOT
        for at in range(input.end):
            code = folded_code(self.folds, char_at(address(input), at))
            node = child_of(self, node, code) or self.add_node(node, code)
        self.shortest = min(self.shortest, input.end)
        self.longest = max(self.longest, input.end)
        if not self.duplicate_memory.reserve((cast(Py_ssize_t, member) + 1) * sizeof(cython.int)):
            raise MemoryError
        self.duplicates = cast(p_int, self.duplicate_memory.data)
        first = self.nodes[node].member
        if first == NO_MEMBER:
            self.nodes[node].member = member
            self.duplicates[member] = NO_MEMBER
        else:
            self.duplicates[member] = self.duplicates[first]
            self.duplicates[first] = member
        return 0

    def add_node(self, parent: cython.int, code: cython.int) -> cython.int:
        new = self.count
        if new == MOST_NODES:
            raise UnsupportedError(f"the strings need more than {MOST_NODES:,} states")
        room: Py_ssize_t = max(new + 1, FIRST_NODES)
        if not self.node_memory.reserve(room * sizeof(TrieNode)):
            raise MemoryError
        self.nodes = cast(pointer[TrieNode], self.node_memory.data)
        if room * BUCKETS_PER_NODE > cast(Py_ssize_t, 1) << self.bucket_bits:
            while room * BUCKETS_PER_NODE > cast(Py_ssize_t, 1) << self.bucket_bits:
                self.bucket_bits += 1
            buckets = self.bucket_memory.zeroed(sizeof(cython.int) << self.bucket_bits)
            self.buckets = cast(p_int, buckets)
            for old in range(1, new):
                bucket_of(self, self.nodes[old].parent, self.nodes[old].code)[0] = old
        node = self.nodes + new
        node.parent, node.code = parent, code
        node.depth = self.nodes[parent].depth + 1 if new else 0
        node.suffix = node.output = ROOT
        node.member = NO_MEMBER
        node.children = 0
        self.count += 1
        if new:
            bucket_of(self, parent, code)[0] = new
            self.nodes[parent].children += 1
        return new

    def link_suffixes(self) -> cython.int:
        """In order of depth, since a node's link follows from its parent's."""
        order_memory, start_memory = Block(), Block()
        order = cast(p_int, order_memory.zeroed(self.count * sizeof(cython.int)))
        starts = cast(p_int, start_memory.zeroed((self.longest + 2) * sizeof(cython.int)))
        for i in range(self.count):
            starts[self.nodes[i].depth + 1] += 1
        for depth in range(self.longest):
            starts[depth + 1] += starts[depth]
        for i in range(self.count):
            order[starts[self.nodes[i].depth]] = i
            starts[self.nodes[i].depth] += 1
        for i in range(1, self.count):
            node = self.nodes + order[i]
            shorter = node.parent
            while shorter != ROOT and node.suffix == ROOT:
                shorter = self.nodes[shorter].suffix
                node.suffix = child_of(self, shorter, node.code)
            node.output = order[i] if node.member != NO_MEMBER else self.nodes[node.suffix].output
        return 0


@cache
def _fold_table(fold: int) -> Any:
    memory: Block = Block()
    folds = cast(p_int, memory.zeroed(CASED_CODES * sizeof(cython.int)))
    code: cython.int
    for code in range(CASED_CODES):
        folds[code] = code
    for code, first in first_cases(fold).items():
        folds[code] = first
    return memory
