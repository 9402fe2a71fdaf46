"""Count the copies without making them, so that a large pattern is refused quickly.

All the memories that reach a state move on together, as one set. A pattern is large by repeating
the same few nodes, so what a node does to a set is worked out once, and each state then costs one
look-up. The count errs low, so it never refuses a pattern that would unfold.
"""

from collections import deque
from collections.abc import Iterator
from typing import Any, NamedTuple

from thompson.errors import check_deadline
from thompson.nfa.states import State
from thompson.nfa.unfold.memory import BLANK, DEEPEST, Memory, Recalled

_COPIES_OF_A_BRANCH = 3  # its split, its arm, and the state that follows


class _Visitor(NamedTuple):
    """Each one that reaches a state stands for a copy of it."""

    memory: Memory
    scope: int = 0  # stands for the memories with which it entered the lookarounds around it
    depth: int = 0  # how many those are
    backward: bool = False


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
        self.scopes: dict[tuple[int, Memory], int] = {}  # by the outer one and the entry

    def run(self) -> None:
        """Raises `UnsupportedError` if there would be too many copies."""
        self.spread(self.recalled.nfa.start, _Visitor(BLANK))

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
            if state.kind == "accept" and first.depth:
                endings += [visitor for visitor in new if visitor.scope == first.scope]
        return endings

    def effect(self, state: State, visitors: _Visitors) -> _Effect:
        if state.kind == "chars" and self.copies + self.fan_out(state, visitors) > self.most:
            raise self.recalled.refusal()
        copies = len(visitors)
        to_next: list[_Visitor] = []
        to_other: list[_Visitor] = []
        if state.kind in ("split", "check"):
            to_other += visitors
        for visitor in visitors:
            check_deadline(self.deadline)
            memory = visitor.memory
            if state.kind == "look":
                entrant = self.entrant(state, visitor)
                to_other.append(entrant)
                later = list(self.after_look(state, visitor, entrant))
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
        branches: dict[tuple[int, ...], int] = {}  # by which groups are open
        copies = 0
        for memory in {
            recalled.kept_at(state.next, recalled.after_char(v.memory, 0)) for v in visitors
        }:
            open_groups = recalled.open_places(memory)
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
            if text is None:
                return []
            for code in reversed(text) if visitor.backward else text:
                memory = recalled.after_char(memory, code)
            return [memory]
        return [] if state.kind == "accept" else [memory]

    def entrant(self, look: State, visitor: _Visitor) -> _Visitor:
        """What a visitor becomes in a lookaround's body."""
        entry = self.recalled.entering(look.node, visitor.memory)
        scope = self.scopes.setdefault((visitor.scope, entry), len(self.scopes) + 1)
        return _Visitor(entry, scope, visitor.depth + 1, look.node.behind)

    def after_look(self, look: State, visitor: _Visitor, entrant: _Visitor) -> Iterator[Memory]:
        recalled = self.recalled
        if not recalled.passes_on(look):
            yield visitor.memory
        elif entrant.depth < DEEPEST:
            for ending in self.spread(look.other, entrant):
                yield recalled.after_look(
                    look.node, visitor.memory, ending.memory, visitor.backward
                )

    def kept_at(self, state: int, visitors: list[_Visitor]) -> _Visitors:
        kept_at = self.recalled.kept_at
        kept = frozenset(each._replace(memory=kept_at(state, each.memory)) for each in visitors)
        return self.same_sets.setdefault(kept, kept)
