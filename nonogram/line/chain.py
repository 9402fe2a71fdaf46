"""Automata that are a chain of runs, as every block clue's is. Their kernels are the fastest."""

from __future__ import annotations

from typing import Any

import cython
from cython import cast, pointer, sizeof
from cython.cimports.nonogram.line.arena import Arena
from cython.cimports.nonogram.line.chain import Link


class Chain:
    """A sequence of links, each some number of cells of one symbol."""

    items: pointer[Link]
    size: int
    shortest: int

    def __init__(self, capacity: cython.int) -> None:
        self.arena = Arena()
        self.items = cast(pointer[Link], self.arena.zeroed(capacity * sizeof(Link)))

    def links(self) -> list[tuple[int, int, bool]]:
        """(symbol, cells, whether there may be more) for each link."""
        items = self.items
        return [(items[i].symbol, items[i].count, items[i].repeats) for i in range(self.size)]


def joined(parts: list[Chain]) -> Chain:
    """The chain of the parts' patterns, one after another."""
    part: Chain
    capacity: cython.int = 0
    for part in parts:
        capacity += part.size
    chain: Chain = Chain(capacity)
    for part in parts:
        for i in range(part.size):
            chain.items[chain.size] = part.items[i]
            chain.size += 1
        chain.shortest += part.shortest
    return chain


def chain_of(automaton: Any) -> Chain | None:
    """Read the chain off a `PositionNFA`; None if it has any other shape."""
    labels: list[Any] = automaton.labels
    follow: list[tuple[Any, ...]] = automaton.follow
    accepting: list[bool] = automaton.accepting
    count: cython.int = len(labels)
    chain: Chain = Chain(count)
    reach: cython.int = 0  # the furthest state that the previous one leads to
    label: Any = None
    symbol: cython.int = 0
    for state in range(count):
        targets: tuple[Any, ...] = follow[state]
        repeats: cython.bint = len(targets) > 0 and cast(cython.int, targets[0]) == state
        for i in range(len(targets)):
            if cast(cython.int, targets[i]) != state + i + 1 - repeats:
                return None
        furthest: cython.int = state + len(targets) - repeats
        if accepting[state]:  # the end of the line counts as one more state
            if furthest != count - 1:
                return None
            furthest = count
        optional: cython.bint = reach > state
        if furthest == state or (optional and not (repeats and furthest == reach)):
            return None
        reach = furthest
        if state == 0:
            continue
        if labels[state] is not label:
            label = labels[state]
            if label.bit_count() != 1:
                return None
            symbol = label.bit_length() - 1
        if chain.size == 0 or chain.items[chain.size - 1].symbol != symbol:
            chain.items[chain.size].symbol = symbol
            chain.size += 1
        chain.items[chain.size - 1].count += not optional
        chain.items[chain.size - 1].repeats |= repeats
        chain.shortest += not optional
    return chain
