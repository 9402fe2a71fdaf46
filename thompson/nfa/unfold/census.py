"""Count the copies without making them, so that a large pattern is refused quickly.

All the memories that reach a state move on together, as one set. A pattern is large by repeating
the same few nodes, so what a node does to a set is worked out once, and each state then costs one
look-up. The count errs low, so it never refuses a pattern that would unfold.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import Any, NamedTuple

from thompson.errors import check_deadline
from thompson.nfa.states import State
from thompson.nfa.unfold.memory import DEEPEST, Memory, Recalled, after_look, entering

_COPIES_OF_A_BRANCH = 3  # its split, its arm, and the state that follows


class _Visitor(NamedTuple):
    """Each one that reaches a state stands for a copy of it."""

    memory: Memory
    scope: tuple[Memory, ...]  # with which it entered each lookaround around it
    backward: bool


_Visitors = frozenset[_Visitor]


class _Effect(NamedTuple):
    """What a state does with a set of visitors."""

    to_next: _Visitors
    to_other: _Visitors
    copies: int


class Census:
    def __init__(self, recalled: Recalled, most: int, deadline: float) -> None:
        self.recalled = recalled
        self.states = recalled.nfa.states
        self.most = most
        self.deadline = deadline
        self.copies = 0
        self.visitors: list[_Visitors] = [frozenset()] * len(self.states)
        self.effects: dict[tuple[Any, ...], _Effect] = {}
        self.same_sets: dict[_Visitors, _Visitors] = {}  # so that equal sets compare at once

    def run(self) -> None:
        """Raises `UnsupportedError` if there would be too many copies."""
        self.spread(self.recalled.nfa.start, _Visitor(self.recalled.blank, (), False))

    def spread(self, start: int, first: _Visitor) -> list[_Visitor]:
        """Visit all that follows a state. Gives the visitors that come to the end of its body."""
        needed = self.recalled.needed
        endings: list[_Visitor] = []
        arrivals = deque([(start, self.kept_at(start, [first]))])
        while arrivals:
            i, new = arrivals.popleft()
            known = self.visitors[i]
            if known:
                new = frozenset() if new is known else new - known
            if not new:
                continue
            self.visitors[i] = known | new if known else new
            state = self.states[i]
            key = (state.kind, state.node, state.slot, needed[state.next], needed[state.other], new)
            effect = self.effects.get(key) or self.effects.setdefault(key, self.effect(state, new))
            self.copies += effect.copies
            if self.copies > self.most:
                raise self.recalled.refusal()
            if effect.to_next:
                arrivals.append((state.next, effect.to_next))
            if effect.to_other:
                arrivals.append((state.other, effect.to_other))
            if state.kind == "accept" and first.scope:
                endings += [visitor for visitor in new if visitor.scope == first.scope]
        return endings

    def effect(self, state: State, visitors: _Visitors) -> _Effect:
        if state.kind == "chars" and self.copies + self.fan_out(state, visitors) > self.most:
            raise self.recalled.refusal()
        copies = len(visitors)
        to_next: list[_Visitor] = []
        to_other = list(visitors) if state.kind in ("split", "check") else []
        inside = self.recalled.set_inside(state.node) if state.kind == "look" else set()
        for visitor in visitors:
            check_deadline(self.deadline)
            memory = visitor.memory
            if state.kind == "look":
                entry = entering(state.node, inside, memory)
                to_other.append(_Visitor(entry, (*visitor.scope, entry), state.node.behind))
                later = list(self.after_look(state, inside, visitor, to_other[-1]))
            elif state.kind == "condition" and self.recalled.text(state, memory) is None:
                to_other.append(visitor)
                later = []
            else:
                later = self.after(state, visitor)
            to_next += [visitor._replace(memory=each) for each in later]
            copies += 2 * max(len(later) - 1, 0)  # a split and an arm for each further way on
            if state.kind == "reference":
                copies += 1 + len(self.recalled.text(state, memory) or ())
            if self.copies + copies > self.most:
                raise self.recalled.refusal()
        return _Effect(
            self.kept_at(state.next, to_next), self.kept_at(state.other, to_other), copies
        )

    def fan_out(self, state: State, visitors: _Visitors) -> int:
        """The fewest copies that a set's branches take, which is known before they are listed."""
        recalled = self.recalled
        branches: dict[tuple[bool, ...], int] = {}  # by which groups are open
        copies = 0
        for memory in {
            recalled.kept_at(state.next, recalled.after_char(v.memory, 0)) for v in visitors
        }:
            open_groups = tuple([held.so_far is not None for held in memory])
            if open_groups not in branches:
                branches[open_groups] = len(recalled.after_set(state.node, memory))
            copies += _COPIES_OF_A_BRANCH * max(branches[open_groups] - 1, 0)
        return copies - len(self.visitors[state.next])  # those may be among them

    def after(self, state: State, visitor: _Visitor) -> list[Memory]:
        """Some or all of the memories with which a visitor goes on to `next`."""
        recalled = self.recalled
        memory = visitor.memory
        if state.kind == "chars":
            return list(recalled.after_set(state.node, memory))
        if state.kind == "run":
            return [recalled.after_char(memory, 0)]
        if state.kind == "save":
            return [recalled.after_save(state, memory, visitor.backward)]
        if state.kind == "reference":
            text = recalled.text(state, memory)
            for code in (text or ())[:: -1 if visitor.backward else 1]:
                memory = recalled.after_char(memory, code)
            return [] if text is None else [memory]
        return [] if state.kind == "accept" else [memory]

    def after_look(
        self, look: State, inside: set[int], visitor: _Visitor, entrant: _Visitor
    ) -> Iterator[Memory]:
        if not self.recalled.passes_on(look, inside):
            yield visitor.memory
        elif len(entrant.scope) < DEEPEST:
            for ending in self.spread(look.other, entrant):
                yield after_look(inside, visitor.memory, ending.memory, visitor.backward)

    def kept_at(self, state: int, visitors: list[_Visitor]) -> _Visitors:
        kept_at = self.recalled.kept_at
        kept = frozenset(each._replace(memory=kept_at(state, each.memory)) for each in visitors)
        return self.same_sets.setdefault(kept, kept)
