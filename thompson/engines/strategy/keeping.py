r"""A pattern with `\K`, which moves the start of the match to where it stands."""

from __future__ import annotations

import cython
from cython import address, pointer
from cython.cimports.thompson.engines.machinery import FOUND, NOT_FOUND, Input, slot_count
from cython.cimports.thompson.engines.strategy.scan import Scan

from thompson.engines.strategy.search import Strategy
from thompson.syntax.tree import Tree


class KeepingStrategy(Strategy):
    r"""`inner` has one group more than the `tree`: an empty one in place of each `\K`."""

    def __init__(self, inner: Strategy, tree: Tree) -> None:
        self.set_tree(tree)
        self.inner = inner
        self.linear = inner.linear

    def find(self, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        if not self.inner.find(input, scan):
            return NOT_FOUND
        answer = address(scan.answer)
        if not answer.has_groups:
            self.inner.resolve(input, scan)
        answer.start = max(answer.start, answer.slots[2 * self.inner.groups])
        answer.slots[slot_count(self.groups) - 1] = -1
        return FOUND
