"""An NFA whose choices keep the order in which `re` tries them, with no cycle of free moves.

As in the engines' programs, each state of Thompson's NFA is paired with the number of enclosing
iterations that are still empty. That leaves nothing that only counts.
"""

from __future__ import annotations

from typing import Any

from thompson.automata.classes import Symbols
from thompson.automata.graphs import Effort
from thompson.nfa.states import NFA

NOWHERE = -1
_UNITS_PER_NODE = 5


class OrderedBody:
    """That of a pattern, a lookaround or an atomic group. Its choices end when it does."""

    def __init__(
        self,
        outer: OrderedBody | None = None,
        is_behind: bool = False,
        needs_text_end: bool = False,
    ) -> None:
        self.outer = outer  # of an atomic group, whose paths go on there
        self.depth: int = outer.depth + 1 if outer else 0  # among atomic groups
        self.is_behind = is_behind  # it reads from right to left
        self.needs_text_end = needs_text_end
        self.ends: list[int] = []


class OrderedState:
    """The kinds are `State`'s: chars, split, save, anchor, look, atomic, commit and accept."""

    __slots__ = ("body", "kind", "next", "other", "slot", "source", "symbols")

    def __init__(
        self,
        kind: str,
        body: OrderedBody,
        source: Any = None,
        next: int = NOWHERE,
        other: int = NOWHERE,
        symbols: int = 0,
        slot: int = 0,
    ) -> None:
        self.kind = kind
        self.body = body
        self.source = source  # in the tree
        self.next = next
        self.other = other
        self.symbols = symbols  # those that it consumes
        self.slot = slot

    @property
    def otherwise(self) -> int:
        """Where a path goes if not to `next`."""
        return self.other if self.kind == "split" else NOWHERE

    @property
    def depends_on_place(self) -> bool:
        """For one who asks only whether a text matches, and so tries both ways of a split.

        That does not do in an atomic group, which takes its first way to its own end.
        """
        if self.kind == "split":
            return self.body.outer is not None
        return self.kind in ("anchor", "look")


class OrderedNFA:
    """It can hold several patterns. Each of its `bodies` comes after the one that it lies in.

    `Places` tells whether the rest of a text matches from a state, if a choice depends on that or
    the state is among the `asked`.
    """

    def __init__(self, symbols: Symbols, effort: Effort) -> None:
        self.symbols = symbols
        self.states: list[OrderedState] = []
        self.bodies: list[OrderedBody] = []
        self.asked: list[int] = []
        self.never_asked: set[int] = set()
        self._effort = effort
        self._numbers: dict[tuple[int, int, OrderedBody], int] = {}
        self._inner_bodies: dict[tuple[int, OrderedBody], OrderedBody] = {}
        self._waiting: list[tuple[OrderedState, int, int]] = []

    def add(self, nfa: NFA, body: OrderedBody, must_consume: bool = False) -> int:
        """The first state of a pattern. Its `nfa` recalls nothing."""
        if body not in self.bodies:
            self.bodies.append(body)
        # To forbid an empty match, the whole match is one more iteration, which `accept` checks.
        start = self._number(nfa, nfa.start, int(must_consume), body)
        while self._waiting:
            self._effort.spend(_UNITS_PER_NODE)
            self._fill(nfa, *self._waiting.pop())
        return start

    def _number(self, nfa: NFA, state_id: int, empty: int, body: OrderedBody) -> int:
        state = nfa.states[state_id]
        while state.kind in ("empty", "enter", "check"):
            state_id, empty = state.onward(empty)
            state = nfa.states[state_id]
        if state.kind == "chars":
            empty = 0
        key = state_id, empty, body
        if key not in self._numbers:
            self._numbers[key] = len(self.states)
            self.states.append(OrderedState(state.kind, body, state.node, slot=state.slot))
            self._waiting.append((self.states[-1], state_id, empty))
            if state.kind == "commit" or (state.kind == "accept" and not empty):
                body.ends.append(self._numbers[key])
        return self._numbers[key]

    def _fill(self, nfa: NFA, new: OrderedState, state_id: int, empty: int) -> None:
        state = nfa.states[state_id]
        body = new.body
        if new.kind == "chars":
            new.symbols = self.symbols.mask(new.source.chars)
        elif new.kind == "split":
            new.other = self._number(nfa, state.other, empty, body)
        elif new.kind == "look":
            inner = self._inner_body(state_id, body, OrderedBody(None, new.source.behind))
            new.other = self._number(nfa, state.other, 0, inner)
        elif new.kind == "atomic":
            body = self._inner_body(state_id, body, OrderedBody(body, body.is_behind))
        elif new.kind == "commit":
            body = body.outer or body
        if new.kind != "accept":
            new.next = self._number(nfa, state.next, empty, body)

    def _inner_body(self, opener: int, around: OrderedBody, new: OrderedBody) -> OrderedBody:
        body = self._inner_bodies.setdefault((opener, around), new)
        if body is new:
            self.bodies.append(new)
        return body

    def reachable(self, start: int) -> list[int]:
        """The states that any moves lead to, those into lookarounds too."""
        found = [start]
        seen = {start, NOWHERE}
        for number in found:
            for target in (self.states[number].next, self.states[number].other):
                if target not in seen:
                    seen.add(target)
                    found.append(target)
        self._effort.spend(len(found))
        return found

    def tests_in(self, body: OrderedBody) -> list[int]:
        """Its own anchors, lookarounds and beginnings of atomic groups."""
        return [
            number
            for number, state in enumerate(self.states)
            if state.body is body and state.kind in ("anchor", "look", "atomic")
        ]

    def shape_of_test(self, number: int) -> tuple[object, ...]:
        """Equal for two anchors or lookarounds that test the same, such as copies in a repeat."""
        state = self.states[number]
        return self._test_of(state), self.shape(state.other) if state.kind == "look" else ()

    def shape(self, start: int) -> tuple[object, ...]:
        """Equal for two starts if the same states follow them, whatever their numbers."""
        numbers = self.reachable(start)
        indexes = {number: index for index, number in enumerate(numbers)}
        return tuple(
            (state.kind, self._test_of(state), indexes.get(state.next), indexes.get(state.other))
            for state in map(self.states.__getitem__, numbers)
        )

    def _test_of(self, state: OrderedState) -> object:
        if state.kind == "anchor":
            return state.source.test, self.symbols.mask(state.source.chars)
        if state.kind == "look":
            return state.source.negated, state.source.behind
        return state.symbols
