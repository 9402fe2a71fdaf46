"""The phrases of a `Scanner`. As in `re`, the n-th phrase is group n, and `lastindex` names it.

A phrase's own groups count from 1 too, and take the number where the two meet. Each name of a group
gets one more number, after all the others, since two phrases may use it in different places.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, pointer
from cython.cimports.thompson.engines.machinery import FOUND, NOT_FOUND, Answer, Input, slot_count
from cython.cimports.thompson.engines.strategy.scan import Scan, make_slots

from thompson.engines.strategy.search import Strategy
from thompson.syntax.tree import Tree


class LexiconStrategy(Strategy):
    """`phrases` is the strategy for the union of `trees`."""

    def __init__(self, phrases: Strategy, trees: list[Tree], takes_any_text: bint) -> None:
        whole = phrases.tree
        numbered = max(len(trees), whole.groups - 1)  # the union's last group is its mark
        names: dict[str, int] = {}
        self.own_groups = [tree.groups for tree in trees]
        self.named_groups = []  # by phrase: the two numbers of each of its named groups
        for tree in trees:
            for name in tree.names:
                names.setdefault(name, numbered + 1 + len(names))
            self.named_groups.append([(own, names[name]) for name, own in tree.names.items()])
        groups = numbered + len(names)
        self.set_tree(Tree(whole.root, whole.pattern, whole.flags, groups, names, whole.recalls))
        self.takes_any_text = takes_any_text
        self.phrases = phrases
        self.linear = phrases.linear

    def find(self, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        make_slots(scan, max(self.groups, self.phrases.groups))
        if not self.phrases.find(input, scan):
            return NOT_FOUND
        if not scan.answer.has_groups:
            self.phrases.resolve(input, scan)
        self.renumber(address(scan.answer))
        return FOUND

    def renumber(self, answer: pointer[Answer]) -> cython.int:
        slots = answer.slots
        phrase: Py_ssize_t = slots[2 * self.phrases.groups]
        for slot in range(2 * self.phrases.groups, slot_count(self.groups)):
            slots[slot] = -1
        own: Py_ssize_t
        named: Py_ssize_t
        for own, named in self.named_groups[phrase]:
            slots[2 * named], slots[2 * named + 1] = slots[2 * own], slots[2 * own + 1]
        number = phrase + 1
        if number > self.own_groups[phrase]:
            slots[2 * number], slots[2 * number + 1] = answer.start, answer.end
        slots[slot_count(self.groups) - 1] = number
        return 0
