"""The graph of the paths that `re` tries. Each vertex is a state of the automaton at one place.

Without places it has all the paths of the NFA. That graph is small, and gives an upper bound.
"""

from __future__ import annotations

from typing import NamedTuple

from thompson.auditing.automaton import CallNFA
from thompson.automata.graphs import Effort, strong_components
from thompson.automata.ordered import NOWHERE
from thompson.automata.places import Place

_ENOUGH_WAYS = 2  # between the same two states; more would only change a constant


class Edge(NamedTuple):
    target: int
    consumer: int  # the `chars` state


def free_moves(automaton: CallNFA, number: int, place: Place | None) -> list[int]:
    """The states that `re` goes on to from one, without consuming."""
    state = automaton.states[number]
    if state.kind == "chars":
        return []
    if state.kind == "split":
        tries_both = place is None or place.tries_other(state)
        return [state.next, state.other] if tries_both else [state.next]
    if state.kind == "accept":
        return [] if place is None or state.next == NOWHERE else [state.next]
    if state.kind not in ("anchor", "look"):
        return [state.next]
    onward = [state.next] if place is None or place.passes(state, automaton.states) else []
    if state.kind == "anchor":
        return onward
    if not state.source.behind:
        return [state.other, *onward]
    # A lookbehind takes a fixed time, but for its lookaheads. Those began a few symbols back. The
    # upper bound lets them be in any state by now, and with places they are taken to begin here.
    starts = automaton.lookaheads_in.get(state.other, [])
    if place is None:
        inside = [each for start in starts for each in automaton.reachable(start)]
        starts = [each for each in inside if _consumes_forward(automaton, each)]
    return [*starts, *onward]


def _consumes_forward(automaton: CallNFA, number: int) -> bool:
    state = automaton.states[number]
    return state.kind == "chars" and not state.body.is_behind


def _tried(automaton: CallNFA, start: int, place: Place | None, effort: Effort) -> list[int]:
    """The `chars` states that free moves lead to. One is there twice if several ways lead to it."""
    found = []
    ways: dict[int, int] = {}
    waiting = [start]
    while waiting:
        number = waiting.pop()
        ways[number] = ways.get(number, 0) + 1
        if ways[number] > _ENOUGH_WAYS:
            continue
        if automaton.states[number].kind == "chars":
            found.append(number)
        else:
            waiting += reversed(free_moves(automaton, number, place))
    effort.spend(2 + len(ways))
    return found


class Paths:
    """`edges[vertex][place][symbols]` lists the edges on those symbols to vertices at that place.

    The call begins at one of the `first_places`, which are None for the upper bound. Only the
    states that can lead to a loop have vertices.
    """

    def __init__(
        self, automaton: CallNFA, first_places: list[Place] | None, effort: Effort
    ) -> None:
        self.automaton = automaton
        self.effort = effort
        self.vertices: list[tuple[int, Place | None]] = []
        self.edges: list[dict[Place | None, dict[int, list[Edge]]]] = []
        self._numbers: dict[tuple[int, Place | None], int] = {}
        self._useful = automaton.leading_to_loops
        starts = [None] if first_places is None else first_places
        self.starts = [self._vertex(automaton.start, place) for place in starts]
        for node, place in self.vertices:
            self.edges.append(self._edges_from(node, place))
        self._cannot_fail = automaton.cannot_fail() if first_places is None else set()

    def _vertex(self, node: int, place: Place | None) -> int:
        number = self._numbers.setdefault((node, place), len(self.vertices))
        if number == len(self.vertices):
            self.vertices.append((node, place))
        return number

    def _edges_from(
        self, start: int, place: Place | None
    ) -> dict[Place | None, dict[int, list[Edge]]]:
        nodes = self.automaton.states
        onward: dict[Place | None, int] = {None: self.automaton.symbols.everything}
        if place is not None:
            onward = dict(place.onward.items())
        edges: dict[Place | None, dict[int, list[Edge]]] = {}
        for consumer in _tried(self.automaton, start, place, self.effort):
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
