"""The degree of ambiguity of a graph of paths, after Weber and Seidl.

The number of paths on a text is exponential if a vertex has two different cycles on the same word.
Otherwise it is polynomial. Call (p, q) a *leak* if one word leads from p to p, from p to q, and
from q to q. Repeat that word n times, and n paths pile up in q. A chain of k leaks has nᵏ paths at
a position, and so takes nᵏ⁺¹ steps.
"""

from __future__ import annotations

import math
from collections.abc import Container, Iterator
from typing import Any, NamedTuple

from thompson.auditing.paths import Edge, Paths
from thompson.automata.classes import first_bit
from thompson.automata.graphs import shortest_path, strong_components
from thompson.automata.places import Place

EXPONENTIAL = math.inf  # as a degree
_UNITS_PER_VERTEX = 8


class JointMove(NamedTuple):
    """Several paths consume one symbol."""

    symbol: int
    consumers: tuple[int, ...]  # a `chars` node for each


class Pump(NamedTuple):
    """A word to repeat. Its steps follow two cycles: of `source`, and of `target`."""

    source: int
    target: int
    steps: list[JointMove]


class Ambiguity(NamedTuple):
    """The `degree` of the steps. Every second of the `words`, which are of symbols, is pumped."""

    degree: float
    pumps: list[Pump]
    words: list[list[int]]
    first_place: Place | None = None  # of that text


def ambiguity_of(paths: Paths, enough: float = EXPONENTIAL) -> Ambiguity:
    """It stops looking once the degree is `enough`."""
    analysis = _Analysis(paths)
    if enough == EXPONENTIAL:
        for component in analysis.crowded:
            if pump := analysis.two_cycles(component):
                return analysis.with_text(EXPONENTIAL, [pump])
    chain = analysis.longest_chain(enough - 1)
    return analysis.with_text(len(chain) + 1, chain) if chain else Ambiguity(1, [], [])


class _Analysis:
    def __init__(self, paths: Paths) -> None:
        self.paths = paths
        self.effort = paths.effort
        self.effort.spend(_UNITS_PER_VERTEX * len(paths.vertices))
        successors = [paths.successors(vertex) for vertex in range(len(paths.vertices))]
        components = strong_components(paths.starts, successors.__getitem__)
        self.members = [set(component) for component in components]
        self.component = {vertex: i for i, each in enumerate(components) for vertex in each}
        self.following = [
            {self.component[target] for vertex in each for target in successors[vertex]}
            for each in components
        ]
        self.cyclic = [i for i, following in enumerate(self.following) if i in following]
        self.crowded = [i for i in self.cyclic if not paths.has_one_path(components[i])]
        self.reaches = [0] * len(components)  # a bit for each cyclic component
        self.bits = {component: 1 << i for i, component in enumerate(self.cyclic)}
        for i in reversed(range(len(components))):
            self.reaches[i] = self.bits.get(i, 0)
            for later in self.following[i]:
                self.reaches[i] |= self.reaches[later]
        self.by_place: dict[int, dict[Any, list[int]]] = {i: {} for i in self.cyclic}
        for i in self.cyclic:
            for vertex in components[i]:
                self.by_place[i].setdefault(paths.vertices[vertex][1], []).append(vertex)
        self._inner: dict[int, dict[Any, list[tuple[int, Edge]]]] = {}

    def inner_edges(self, vertex: int) -> dict[Any, list[tuple[int, Edge]]]:
        """Those that stay in its component, by place, each with its symbols."""
        if vertex not in self._inner:
            members = self.members[self.component[vertex]]
            inner = self._inner[vertex] = {}
            for place, group in self.paths.edges[vertex].items():
                for symbols, edges in group.items():
                    for edge in edges:
                        if edge.target in members:
                            inner.setdefault(place, []).append((symbols, edge))
        return self._inner[vertex]

    def together(self, one: int, other: int) -> Iterator[tuple[Any, int, Edge, Edge]]:
        """The moves of two paths that each stay in their component: the place and the symbols."""
        others = self.inner_edges(other)
        self.effort.spend(6)
        for place, edges in self.inner_edges(one).items():
            rivals = others.get(place, ())
            self.effort.spend(1 + len(edges) * len(rivals) // 8)
            for symbols, edge in edges:
                for more, rival in rivals:
                    if symbols & more:
                        self.effort.left -= 3
                        yield place, symbols & more, edge, rival

    def two_cycles(self, component: int) -> Pump | None:
        """Two paths that part and meet again. They can then go back to their start together."""

        def steps(pair: tuple[int, int, bool]) -> Iterator[tuple[JointMove, tuple[int, int, bool]]]:
            for _, symbols, one, other in self.together(*pair[:2]):
                step = JointMove(first_bit(symbols), (one.consumer, other.consumer))
                yield step, (one.target, other.target, pair[2] or one is not other)

        members = self.members[component]
        starts = [(vertex, vertex, False) for vertex in sorted(members)]
        found = shortest_path(starts, steps, lambda pair: pair[2] and pair[0] == pair[1])
        if found is None:
            return None
        (start, *_), parted, (meeting, *_) = found
        _, way_back = self.way([meeting], start)
        back = [step._replace(consumers=step.consumers * 2) for step in way_back]
        return Pump(start, start, parted + back)

    def longest_chain(self, enough: float) -> list[Pump]:
        chains: list[list[Pump]] = [[] for _ in self.members]  # the longest that leads to each
        crowded = set(self.crowded)
        for target in range(len(self.members)):
            if target in crowded:
                self.effort.spend(len(self.cyclic) // 4)
                sources = [i for i in self.cyclic if self.reaches[i] & self.bits[target]]
                for source in sorted(sources, key=lambda i: -len(chains[i])):
                    if source == target or len(chains[source]) < len(chains[target]):
                        continue
                    if pump := self.leak(source, target):
                        chains[target] = [*chains[source], pump]
            if len(chains[target]) >= enough:
                return chains[target]
            for later in self.following[target]:
                chains[later] = max(chains[later], chains[target], key=len)
        return max(chains, key=len, default=[])

    def leak(self, source: int, target: int) -> Pump | None:
        """Among pairs that can go round together, one is a leak only if they all are."""
        sources, targets = self.by_place[source], self.by_place[target]
        self.effort.spend(2 + min(len(sources), len(targets)) // 4)
        pairs = [
            (p, q) for place in targets for p in sources.get(place, ()) for q in targets[place]
        ]
        successors: dict[tuple[int, int], list[tuple[int, int]]] = {}

        def successors_of(pair: tuple[int, int]) -> list[tuple[int, int]]:
            successors[pair] = [(one.target, two.target) for *_, one, two in self.together(*pair)]
            return successors[pair]

        for cycle in strong_components(pairs, successors_of):
            if len(cycle) > 1 or cycle[0] in successors[cycle[0]]:
                if pump := self.leak_at(*min(cycle), set(cycle)):
                    return pump
        return None

    def leak_at(self, p: int, q: int, cycle: Container[tuple[int, int]]) -> Pump | None:
        wanted = self.bits[self.component[q]]

        def steps(three: tuple[int, int, int]) -> Iterator[tuple[JointMove, tuple[int, int, int]]]:
            crossing = self.paths.edges[three[1]]
            for place, symbols, one, other in self.together(three[0], three[2]):
                if (one.target, other.target) not in cycle:
                    continue
                for more, edges in crossing.get(place, {}).items():
                    shared = symbols & more
                    self.effort.spend(1 + 3 * len(edges) if shared else 1)
                    if not shared:
                        continue
                    for edge in edges:
                        if self.reaches[self.component[edge.target]] & wanted:
                            step = JointMove(first_bit(shared), (one.consumer, other.consumer))
                            yield step, (one.target, edge.target, other.target)

        found = shortest_path([(p, p, q)], steps, (p, q, q).__eq__)
        return Pump(p, q, found[1]) if found else None

    def way(self, starts: list[int], goal: int) -> tuple[int, list[JointMove]]:
        """A shortest one, and which start it is from."""

        def steps(vertex: int) -> Iterator[tuple[JointMove, int]]:
            for group in self.paths.edges[vertex].values():
                for symbols, edges in group.items():
                    for edge in edges:
                        yield JointMove(first_bit(symbols), (edge.consumer,)), edge.target

        found = shortest_path(starts, steps, goal.__eq__)
        assert found is not None
        return found[:2]

    def with_text(self, degree: float, pumps: list[Pump]) -> Ambiguity:
        first, _ = self.way(self.paths.starts, pumps[0].source)
        vertex = first
        words = []
        for pump in pumps:
            _, way = self.way([vertex], pump.source)
            words += [[step.symbol for step in each] for each in (way, pump.steps)]
            vertex = pump.target
        ending = []
        place = self.paths.vertices[vertex][1]
        while place is not None and place.toward_end is not None:
            symbol, place = place.toward_end
            ending.append(symbol)
        return Ambiguity(degree, pumps, [*words, ending], self.paths.vertices[first][1])
