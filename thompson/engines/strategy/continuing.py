r"""A pattern with `\G`, which holds only where the search has started.

Whether it holds depends only on how far the match starts from there, and the pattern has a variant
for each answer. No variant depends on the search, so each keeps its backward pass, and a scan stays
linear.
"""

from __future__ import annotations

import cython
from cython import address, pointer
from cython.cimports.thompson.engines.machinery import FOUND, NOT_FOUND, Input, starts_between
from cython.cimports.thompson.engines.strategy.scan import (
    Scan,
    has_backward_pass,
    make_slots,
    notes_of,
)

from thompson.engines.strategy.search import Strategy


class ContinuingStrategy(Strategy):
    r"""`near` has the variants by distance, with a spare group. In `elsewhere` no `\G` holds."""

    def __init__(self, near: dict[int, Strategy], elsewhere: Strategy) -> None:
        self.set_tree(elsewhere.tree)
        self.near = near
        self.elsewhere = elsewhere
        self.furthest = max(near)
        self.linear = elsewhere.linear and all(each.linear for each in near.values())

    def find(self, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        make_slots(scan, self.groups + 1)
        first = input.starts.first
        last = min(input.starts.last, input.end)
        part: Input = input[0]
        for start in range(first, min(first + self.furthest, last) + 1):
            part.starts = starts_between(start, start)
            if self.ask(self.near.get(start - first, self.elsewhere), address(part), scan):
                return FOUND
            if scan.undecided <= input.end:
                return NOT_FOUND
        part.starts = starts_between(first + self.furthest + 1, input.starts.last)
        return part.starts.first <= last and self.ask(self.elsewhere, address(part), scan)

    def ask(self, variant: Strategy, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        if scan.notes and notes_of(scan).backward_passes is not None:
            notes_of(scan).backward = notes_of(scan).backward_passes.get(variant)
        found = variant.find(input, scan)
        if found and self.groups and not scan.answer.has_groups:
            variant.resolve(input, scan)
        if has_backward_pass(scan):
            notes = notes_of(scan)
            notes.backward_passes = notes.backward_passes or {}
            notes.backward_passes[variant] = notes.backward
        return found
