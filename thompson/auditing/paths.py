"""The graph of the paths that `re` tries. Each vertex is a node of the automaton at one place.

Without places it has all the paths of the NFA. That graph is small, and gives an upper bound.
"""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from thompson.auditing.automaton import NOWHERE, Automaton
from thompson.auditing.graphs import Effort, strong_components
from thompson.auditing.places import Place, Places

_ENOUGH_WAYS = 2  # between the same two nodes; more would only change a constant


class Edge(NamedTuple):
    target: int
    consumer: int  # the `chars` node


def tried(automaton: Automaton, start: int, place: Place | None, effort: Effort) -> list[int]:
    """The `chars` nodes that free moves lead to. One is there twice if several ways lead to it."""
    nodes = automaton.nodes
    found = []
    ways: dict[int, int] = {}
    waiting = [start]
    while waiting:
        number = waiting.pop()
        ways[number] = ways.get(number, 0) + 1
        if ways[number] > _ENOUGH_WAYS:
            continue
        node = nodes[number]
        if node.kind == "chars":
            found.append(number)
        elif node.kind == "split":
            if place is None or place.tries_other(node):
                waiting.append(node.other)
            waiting.append(node.next)
        elif node.kind == "accept":
            if place is not None and node.next != NOWHERE:
                waiting.append(node.next)
        else:
            if node.kind == "look" and not nodes[node.other].scope.is_behind:
                waiting.append(node.other)
            if place is None or node.kind in ("atomic", "commit") or place.passes(node, nodes):
                waiting.append(node.next)
    effort.spend(2 + len(ways))
    return found


class Paths:
    """`edges[vertex][place][symbols]` lists the edges on those symbols to vertices at that place.

    Only the nodes that can lead to a loop have vertices. `places` is None for the upper bound.
    """

    def __init__(
        self, automaton: Automaton, places: list[Place] | None, first: object, effort: Effort
    ) -> None:
        self.automaton = automaton
        self.effort = effort
        self.vertices: list[tuple[int, Place | None]] = []
        self.edges: list[dict[Place | None, dict[int, list[Edge]]]] = []
        self._numbers: dict[tuple[int, Place | None], int] = {}
        self._useful = automaton.leading_to_loops
        starts: list[Place | None] = [None]
        if places is not None:
            starts = [place for place in places if place.key.past == first]
        self.starts = [self._vertex(automaton.start, place) for place in starts]
        for node, place in self.vertices:
            self.edges.append(self._edges_from(node, place))
        self._cannot_fail = automaton.cannot_fail() if places is None else set()

    def _vertex(self, node: int, place: Place | None) -> int:
        number = self._numbers.setdefault((node, place), len(self.vertices))
        if number == len(self.vertices):
            self.vertices.append((node, place))
        return number

    def _edges_from(
        self, start: int, place: Place | None
    ) -> dict[Place | None, dict[int, list[Edge]]]:
        nodes = self.automaton.nodes
        onward: dict[Place | None, int] = {None: self.automaton.symbols.everything}
        if place is not None:
            onward = dict(place.onward.items())
        edges: dict[Place | None, dict[int, list[Edge]]] = {}
        for consumer in tried(self.automaton, start, place, self.effort):
            node = nodes[consumer]
            if node.next not in self._useful:
                continue
            self.effort.spend(1 + len(onward) // 4)
            for later, symbols in onward.items():
                if symbols & node.symbols:
                    self.effort.spend(4)
                    edge = Edge(self._vertex(node.next, later), consumer)
                    edges.setdefault(later, {}).setdefault(symbols & node.symbols, []).append(edge)
        return edges

    def successors(self, vertex: int) -> list[int]:
        groups = self.edges[vertex].values()
        return [edge.target for group in groups for edges in group.values() for edge in edges]

    def symbols_to_loops(self) -> list[int]:
        """For each vertex with an edge to itself: those of a shortest way there and once round."""
        used = dict.fromkeys(self.starts, 0)
        found = []
        for vertex in range(len(self.vertices)):  # which are numbered breadth first
            for symbols, edges in self.edges[vertex].get(None, {}).items():
                lowest = symbols & -symbols
                more = used[vertex] | (0 if used[vertex] & symbols else lowest)
                for edge in edges:
                    used.setdefault(edge.target, more)
                    found += [more] if edge.target == vertex else []
        return list(dict.fromkeys(found))

    def has_one_path(self, component: list[int]) -> bool:
        """True if it is plain that paths cannot pile up here, since one that is here has won."""
        node, place = self.vertices[component[0]]
        if node == self.automaton.restart:
            return True
        if place is not None:
            return node in place.finishing[self.automaton.main]
        doubtful = {v for v in component if self.vertices[v][0] not in self._cannot_fail}

        def successors(vertex: int) -> list[int]:
            return [target for target in self.successors(vertex) if target in doubtful]

        if len(doubtful) == len(component):
            return False
        parts = strong_components(doubtful, successors)
        return not any(len(part) > 1 or part[0] in successors(part[0]) for part in parts)


def count_paths(places: Places, symbols: list[int], effort: Effort) -> int:
    """How many characters `re` consumes on one text, over all the paths that it tries."""
    automaton = places.automaton
    paths = Counter([automaton.start])
    total = 0
    for symbol, place in zip(symbols, places.of_text(symbols), strict=False):
        later: Counter[int] = Counter()
        for start, count in paths.items():
            for consumer in tried(automaton, start, place, effort):
                if automaton.nodes[consumer].symbols >> symbol & 1:
                    later[automaton.nodes[consumer].next] += count
        paths = later
        total += later.total()
    return total
