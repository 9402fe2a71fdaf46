"""How far before its start an attempt can read. Streams keep that much text."""

from __future__ import annotations

from cython import Py_ssize_t, address, cast, pointer
from cython.cimports.thompson.engines.machinery.input import Input
from cython.cimports.thompson.engines.machinery.meter import Meter, stop_pacing
from cython.cimports.thompson.engines.machinery.vectors import skip_back
from cython.cimports.thompson.syntax.charset import Mask, fill_all, unite

from thompson.syntax.tree import UNBOUNDED, Chars, Look, Node, Reference, Tree


class Lookback:
    longest: int
    chars: Mask

    def __init__(self, tree: Tree) -> None:
        pending: list[tuple[Node, bool]] = [] if tree.plain else [(tree.root, False)]
        while pending:
            node, is_behind = pending.pop()
            if isinstance(node, Look):
                is_behind = node.behind
                self.longest += node.children[0].longest if is_behind else 0
            elif is_behind and isinstance(node, Chars):
                unite(address(self.chars), address(cast(Chars, node).chars.members.mask))
            elif is_behind and isinstance(node, Reference):
                fill_all(address(self.chars))
            pending += [(child, is_behind) for child in node.children]
            self.longest = min(self.longest, UNBOUNDED)

    def first_needed(
        self, input: pointer[Input], meter: pointer[Meter], start: Py_ssize_t
    ) -> Py_ssize_t:
        """The first character that an attempt from `start` on can look at.

        No lookbehind gets past a character that none of them consumes, such as a newline for `.*`.
        """
        if self.longest:
            floor = max(start - self.longest, 0)
            start = skip_back(
                input, meter, start, floor, self.chars.low, self.chars.wide != 0, True
            )
            stop_pacing(meter)
        return max(start - 1, 0)
