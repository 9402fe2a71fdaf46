"""Which groups may still be recalled after each state.

The states of a strongly connected component all have the same answer. Kosaraju's algorithm gives
each component after all those that it leads to, so one pass serves any number of groups.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from thompson.nfa.states import State
from thompson.nfa.unfold.tries import Trie, Tries

_Graph = list[list[int]]


def liveness(states: list[State], places: Mapping[int, int], tries: Tries) -> list[Trie]:
    """For each state, the set of the places of those groups."""
    recalled = {
        i: tries.put(None, places[state.node.index], True)
        for i, state in enumerate(states)
        if state.kind in ("reference", "condition")
    }
    exits = _exits(states)
    order = _postorder(_sources(states, exits), recalled)
    is_waiting = [False] * len(states)
    for i in order:
        is_waiting[i] = True
    needed: list[Trie] = [None] * len(states)
    for root in reversed(order):
        if not is_waiting[root]:
            continue
        is_waiting[root] = False
        component = [root]
        live: Trie = None
        for i in component:
            if i in recalled:
                live = tries.union(live, recalled[i])
            state = states[i]
            for target in (exits.get(i, state.next), state.other):
                if target < 0:
                    continue
                if is_waiting[target]:
                    is_waiting[target] = False
                    component.append(target)
                elif live is None:
                    live = needed[target]
                else:
                    live = tries.union(live, needed[target])
        for i in component:
            needed[i] = live
    return needed


def _exits(states: list[State]) -> dict[int, int]:
    """Where a path goes on from the end of a lookaround's body, with the groups that it has set."""
    return {
        i - 1: state.next  # a body's `accept` is made just before its `look`
        for i, state in enumerate(states)
        if state.kind == "look" and not state.node.negated
    }


def _sources(states: list[State], exits: Mapping[int, int]) -> _Graph:
    """For each state, those that lead to it."""
    sources: _Graph = [[] for _ in states]
    for i, state in enumerate(states):
        if state.next >= 0:
            sources[state.next].append(i)
        if state.other >= 0:
            sources[state.other].append(i)
    for body_end, target in exits.items():
        sources[target].append(body_end)
    return sources


def _postorder(graph: _Graph, roots: Iterable[int]) -> list[int]:
    """What the roots lead to, in the order in which a depth-first search leaves it."""
    order: list[int] = []
    is_seen = [False] * len(graph)
    work = list(roots)  # a state to enter, or the complement of one to leave
    while work:
        i = work.pop()
        if i < 0:
            order.append(~i)
        elif not is_seen[i]:
            is_seen[i] = True
            work.append(~i)
            work += graph[i]
    return order
