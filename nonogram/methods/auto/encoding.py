"""Clauses for what is still open on a board.

A chain's links end at order-encoded places: a variable says "link i ends at most d cells past its
earliest place". Any other line is its automaton, unrolled. What the board has decided is folded in
as constants, so it makes neither variables nor clauses.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

import cython

TRUE = 1  # variable 1 is always true
_TRUE = cython.declare(cython.int, TRUE)


class Encoding:
    """`cells[cell][symbol]` is a literal; `orders[line][link][d]` is one too, for chains."""

    def __init__(
        self,
        symbols: int,
        masks: Sequence[int],
        add: Callable[[list[int]], object],
        poll: Callable[[], object],
    ) -> None:
        self.variables = 1
        self.clauses = 1
        self.sink = add
        self.orders: dict[int, list[list[int]]] = {}
        add([TRUE])
        self.cells: list[list[int]] = []
        for mask in masks:
            poll()
            self.cells.append(self._cell(symbols, mask))

    def fresh(self, count: int) -> list[int]:
        self.variables += count
        return list(range(self.variables - count + 1, self.variables + 1))

    def add(self, clause: list[int]) -> None:
        if TRUE not in clause:
            self.clauses += 1
            self.sink([literal for literal in clause if literal != -TRUE] or [-TRUE])

    def _cell(self, symbols: int, mask: Any) -> list[int]:
        options = [symbol for symbol in range(symbols) if mask >> symbol & 1]
        if len(options) == 2:
            chosen = [-self.fresh(1)[0], self.variables]
        else:
            chosen = [TRUE] if len(options) == 1 else self.fresh(len(options))
            self.add(chosen)
            for one, other in combinations(chosen, 2):
                self.add([-one, -other])
        literals = [-TRUE] * symbols
        for symbol, literal in zip(options, chosen, strict=True):
            literals[symbol] = literal
        return literals

    def chain(self, line: int, cells: list[list[int]], links: list[tuple[int, int, bool]]) -> None:
        band: cython.int = len(cells) - sum([link[1] for link in links]) + 1
        ends = _feasible_ends(cells, links, band)
        # before[d] and after[d]: the link starts, and ends, at most d cells late.
        before: list[int] = [TRUE] * band
        self.orders[line] = []
        at: cython.int = 0
        count: cython.int
        for (symbol, count, repeats), feasible in zip(links, ends, strict=True):
            after: list[int] = self._order(feasible, band) if repeats else before
            if repeats:
                for d in range(band):
                    if d == 0 or after[d] != after[d - 1]:
                        _add(self, -after[d], before[d], -_TRUE)
            for offset in range(band - 1 + count):
                # The link covers this cell if it has started by here and has not ended.
                started: cython.int = before[min(offset, band - 1)]
                ended: cython.int = after[offset - count] if offset >= count else -_TRUE
                if started != ended:
                    _add(self, -started, ended, cells[at + offset][symbol])
            self.orders[line].append(after)
            before = after
            at += count

    def _order(self, feasible: list[int], band: cython.int) -> list[int]:
        """Literals for "at most d", with a variable only where the value can be d."""
        literals: list[int] = []
        current = -TRUE
        for d in feasible:
            literals += [current] * (d - len(literals))
            previous = current
            current = TRUE if d == feasible[-1] else self.fresh(1)[0]
            _add(self, -previous, current, -_TRUE)
        return literals + [current] * (band - len(literals))

    def automaton(self, cells: list[list[int]], nfa: Any) -> None:
        """A state at a position needs one of its symbols there, a state before and one after."""
        layers: list[set[int]] = [{0}]
        for cell in cells:
            mask = sum([_bit(symbol) for symbol in range(len(cell)) if cell[symbol] != -TRUE])
            reached = set().union(*[nfa.follow[state] for state in layers[-1]])
            layers.append({state for state in reached if nfa.labels[state] & mask})
        alive = sorted([state for state in layers.pop() if nfa.accepting[state]])
        later = dict(zip(alive, self.fresh(len(alive)), strict=True))
        for cell in reversed(cells):
            alive = sorted([s for s in layers.pop() if not later.keys().isdisjoint(nfa.follow[s])])
            earlier = dict(zip(alive, self.fresh(len(alive)), strict=True))
            sources: dict[int, list[int]] = {state: [] for state in later}
            for state, literal in earlier.items():
                targets = [target for target in nfa.follow[state] if target in later]
                self.add([-literal, *[later[target] for target in targets]])
                for target in targets:
                    sources[target].append(literal)
            supports: list[list[int]] = [[-literal] for literal in cell]
            for state, literal in later.items():
                symbols = [s for s in range(len(cell)) if nfa.labels[state] >> s & 1]
                self.add([-literal, *sources[state]])
                self.add([-literal, *[cell[symbol] for symbol in symbols]])
                for symbol in symbols:
                    supports[symbol].append(literal)
            for clause in supports:
                self.add(clause)
            later = earlier


@cython.cfunc
def _add(encoding: Any, first: cython.int, second: cython.int, third: cython.int) -> cython.void:
    """`Encoding.add` for the short clauses that are nearly all of a formula."""
    if first == _TRUE or second == _TRUE or third == _TRUE:
        return
    if second == -_TRUE:
        second, third = third, second
    if first == -_TRUE:
        first, second, third = second, third, first
    encoding.clauses += 1
    encoding.sink([first, second, third] if third != -_TRUE else [first, second])


def _bit(position: Any) -> Any:
    return 1 << position


def _feasible_ends(
    cells: list[list[int]], links: list[tuple[int, int, bool]], band: cython.int
) -> list[list[int]]:
    """For each link, how far past its earliest place it ends in some placement."""
    boards = {
        symbol: sum([_bit(at) for at in range(len(cells)) if cells[at][symbol] != -TRUE])
        for symbol in {link[0] for link in links}
    }
    size = len(cells)
    mirrored = {symbol: _mirror(board, size) for symbol, board in boards.items()}
    forward = _reachable(boards, links)[1:]
    backward = _reachable(mirrored, links[::-1])[-2::-1]
    ends = []
    at = 0
    for link, ahead, behind in zip(links, forward, backward, strict=True):
        at += link[1]
        both = (ahead & _mirror(behind, size + 1)) >> at
        ends.append([d for d in range(band) if both >> d & 1])
    return ends


def _mirror(bits: Any, size: int) -> Any:
    return int(format(bits, f"0{size}b")[::-1], 2)


def _reachable(boards: dict[int, Any], links: list[tuple[int, int, bool]]) -> list[Any]:
    """The positions that can be reached before each link, and after the last."""
    sets: list[Any] = [1]
    for symbol, count, repeats in links:
        reached = sets[-1]
        cells = boards[symbol]
        for _ in range(count):
            reached = (reached & cells) << 1
        sets.append(reached | ((reached & cells) + cells) ^ cells if repeats else reached)
    return sets
