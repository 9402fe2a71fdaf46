"""Group positions for the backward pass: immutable chains of (slot, value) that share tails.

A slot occurs at most once in a chain, unless the whole history of the path is wanted.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, cast, p_int, pointer, sizeof
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.backward.saves import (
    EMPTY_CHAIN,
    INNER_CHAIN,
    MATCH_END_SLOT,
    MOST_LINKS,
    SaveLink,
)
from cython.cimports.thompson.engines.machinery import Block, invariant


class Saves:
    links: pointer[SaveLink]
    steps: int

    def __init__(self) -> None:
        self.link_memory = Block()
        self.new_indexes = Block()

    def clear(self) -> cython.void:
        self.used = self.live = EMPTY_CHAIN + 1
        self.exhausted = False

    def push(self, rest: cython.int, slot: cython.int, value: Py_ssize_t) -> cython.int:
        invariant(EMPTY_CHAIN <= rest < self.used, b"a link is newer than its tail")
        size: Py_ssize_t = (self.used + 1) * sizeof(SaveLink)
        if size > self.link_memory.size:
            if self.used >= MOST_LINKS or not self.link_memory.reserve(size):
                self.exhausted = True
                return rest
            self.links = cast(pointer[SaveLink], self.link_memory.data)
        self.links[self.used] = SaveLink(slot=slot, rest=rest, value=value)
        self.used += 1
        return self.used - 1

    def put(
        self, chain: cython.int, slot: cython.int, value: Py_ssize_t, replace: bint
    ) -> cython.int:
        """The chain with the slot set. A value already there stays, unless `replace`."""
        found = chain
        while found != EMPTY_CHAIN and self.links[found].slot != slot:
            found = self.links[found].rest
            self.steps += 1
        if found == EMPTY_CHAIN:
            return self.push(chain, slot, value)
        if not replace:
            return chain
        rest = self.links[found].rest
        while chain != found:
            rest = self.push(rest, self.links[chain].slot, self.links[chain].value)
            chain = self.links[chain].rest
        return self.push(rest, slot, value)

    def match_end(self, chain: cython.int) -> Py_ssize_t:
        """Where a path of the pattern itself ends."""
        while self.links[chain].slot != MATCH_END_SLOT:
            chain = self.links[chain].rest
            self.steps += 1
            invariant(chain != EMPTY_CHAIN, b"a path of the pattern has an end")
        return self.links[chain].value

    def collect(self, outcomes: p_int, count: Py_ssize_t) -> cython.void:
        """Drop the links that none of the outcomes reaches, and renumber the rest."""
        if not self.new_indexes.reserve(self.used * sizeof(cython.int)):
            self.exhausted = True
            return
        self.steps += self.used
        new_index = cast(p_int, self.new_indexes.data)  # at first only whether the link is reached
        memset(new_index, 0, self.used * sizeof(cython.int))
        for i in range(count):
            if outcomes[i] > EMPTY_CHAIN:
                invariant(outcomes[i] < self.used, b"the collector is given only outcomes")
                new_index[outcomes[i]] = True
        for i in range(self.used - 1, EMPTY_CHAIN, -1):
            if new_index[i]:
                new_index[self.links[i].rest] = True
                if self.links[i].slot == INNER_CHAIN:
                    new_index[self.links[i].value] = True
        new_index[EMPTY_CHAIN] = EMPTY_CHAIN
        self.live = EMPTY_CHAIN + 1
        for i in range(EMPTY_CHAIN + 1, self.used):
            if new_index[i]:
                self.links[self.live] = self.links[i]
                self.links[self.live].rest = new_index[self.links[i].rest]
                if self.links[self.live].slot == INNER_CHAIN:
                    self.links[self.live].value = new_index[self.links[self.live].value]
                new_index[i] = self.live
                self.live += 1
        self.used = self.live
        for i in range(count):
            if outcomes[i] > EMPTY_CHAIN:
                outcomes[i] = new_index[outcomes[i]]
