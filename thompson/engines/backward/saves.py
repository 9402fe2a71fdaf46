"""Group positions for the backward pass: immutable chains of (slot, position) that share tails.

A chain is an index into one pool; 0 is the empty chain. A slot occurs at most once in a chain.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, bint, cast, p_int, pointer, sizeof
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.backward.saves import Link
from cython.cimports.thompson.engines.machinery.block import Block


class Saves:
    links: pointer[Link]

    def __init__(self) -> None:
        self.pool, self.moves = Block(), Block()
        self.used = self.live = 1
        self.exhausted = False

    def push(self, rest: cython.int, slot: cython.int, at: Py_ssize_t) -> cython.int:
        size: Py_ssize_t = (self.used + 1) * sizeof(Link)
        if size > self.pool.size:
            if self.used >= INT_MAX // 4 or not self.pool.reserve(size):
                self.exhausted = True
                return rest
            self.links = cast(pointer[Link], self.pool.data)
        link = self.links + self.used
        link.slot, link.rest, link.at = slot, rest, at
        self.used += 1
        return self.used - 1

    def put(self, chain: cython.int, slot: cython.int, at: Py_ssize_t, replace: bint) -> cython.int:
        """The chain with the slot set. A value already there stays, unless `replace`."""
        found = chain
        while found and self.links[found].slot != slot:
            found = self.links[found].rest
        if not found:
            return self.push(chain, slot, at)
        if not replace:
            return chain
        rest = self.links[found].rest
        while chain != found:
            rest = self.push(rest, self.links[chain].slot, self.links[chain].at)
            chain = self.links[chain].rest
        return self.push(rest, slot, at)

    def collect(self, roots: p_int, count: Py_ssize_t) -> cython.void:
        """Drop the links that no positive root reaches, and renumber the roots."""
        if not self.moves.reserve(self.used * sizeof(cython.int)):
            self.exhausted = True
            return
        moves = cast(p_int, self.moves.data)
        memset(moves, 0, self.used * sizeof(cython.int))
        for i in range(count):
            if roots[i] > 0:
                moves[roots[i]] = 1
        for i in range(self.used - 1, 0, -1):  # a link is always newer than its tail
            if moves[i]:
                moves[self.links[i].rest] = 1
        moves[0], self.live = 0, 1
        for i in range(1, self.used):
            if moves[i]:
                self.links[self.live] = self.links[i]
                self.links[self.live].rest = moves[self.links[i].rest]
                moves[i] = self.live
                self.live += 1
        self.used = self.live
        for i in range(count):
            if roots[i] > 0:
                roots[i] = moves[roots[i]]
