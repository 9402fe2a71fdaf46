"""The reference simulation of lookarounds, atomic groups, references and conditionals.

A lookaround or an atomic group is a simulation of its own. That is plain to read but not linear;
the compiled engines give the same answers in linear time. A path leaps over an atomic group or a
reference, and waits where it lands until the others catch up. If the pattern has references or
conditionals, two paths in a state merge only when they also remember the same of those groups.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from copy import copy

from thompson.errors import UnsupportedError
from thompson.nfa.path import Path, reverses
from thompson.nfa.simulate import Mode, Policy, Simulation
from thompson.nfa.states import NFA, State
from thompson.syntax.casefold import same

MAX_INNER_DEPTH = 100  # nested simulations; each takes five frames of the interpreter's stack
_NO_GOAL = -1
_UNSET = (-1, -1, False)  # in a path's memory


class ExtendedSimulation(Simulation):
    def __init__(self, nfa: NFA, text: str | bytes, mode: Mode, policy: Policy) -> None:
        super().__init__(nfa, text, mode, policy)
        self.goal = _NO_GOAL  # in the simulation of an atomic group, the state at its end
        self.depth = 0
        # For each group that is recalled, whether its text matters.
        self.recalled = {s.node.index: False for s in nfa.states if s.kind == "condition"}
        self.recalled |= {s.node.index: True for s in nfa.states if s.kind == "reference"}

    def consume(self, path: Path, symbol: int) -> Path | None:
        has_leapt = path.position != self.at - self.direction
        return path if has_leapt else super().consume(path, symbol)

    def key(self, path: Path, empty: int) -> Hashable:
        memory = () if self.is_at_goal(path) else tuple(self.recollect(path))
        return super().key(path, empty), path.position, memory

    def waits(self, path: Path) -> bool:
        return super().waits(path) or path.state == self.goal or path.position != self.at

    def has_finished(self, path: Path) -> bool:
        return self.is_at_goal(path) and path.position == self.at

    def is_at_goal(self, path: Path) -> bool:
        return super().has_finished(path) or path.state == self.goal

    def moves(self, path: Path, empty: int) -> list[tuple[Path, int]]:
        state = self.nfa.states[path.state]
        onward: Path | None
        match state.kind:
            case "save" if self.recalled:
                onward = Path(state.next, path.position, path)
                self.remember(onward, [(state.slot, path.position)])
            case "condition":
                has_matched = self.text_of(state.node.index, path) is not None
                onward = Path(state.next if has_matched else state.other, path.position, path)
            case "reference":
                onward = self.past_reference(path, state)
            case "look":
                onward = self.past_lookaround(path, state)
            case "atomic":
                onward = self.past_atomic_group(path, state)
            case _:
                return super().moves(path, empty)
        return [] if onward is None else [(onward, empty)]

    def past_reference(self, path: Path, state: State) -> Path | None:
        text = self.text_of(state.node.index, path)
        if text is None:
            return None
        landing = path.position + self.direction * len(text)
        low, high = sorted((path.position, landing))
        if low < 0 or not same(self.codes[low:high], text, state.node.fold):
            return None
        return Path(state.next, landing, path)

    def past_lookaround(self, path: Path, state: State) -> Path | None:
        body = self.inner(state.other, _NO_GOAL, path, -1 if state.node.behind else 1)
        if (body is None) != state.node.negated:
            return None
        onward = Path(state.next, path.position, path, body)
        if body is not None and self.recalled:
            self.remember(onward, body.saves(self.nfa, reverses(state.node)))
        return onward

    def past_atomic_group(self, path: Path, state: State) -> Path | None:
        body = self.inner(state.next, state.other, path, self.direction)
        if body is None:
            return None
        onward = Path(state.other, body.position, path, body)
        onward.memory = body.memory
        return onward

    def inner(self, start: int, goal: int, outer: Path, direction: int) -> Path | None:
        """The path that `re` would take through a body, from where the `outer` path stands."""
        if self.depth == MAX_INNER_DEPTH:
            limit = f"at most {MAX_INNER_DEPTH} nested lookarounds and atomic groups"
            raise UnsupportedError(f"the reference simulation takes {limit}")
        inner = copy(self)
        inner.mode = "match"
        inner.policy = "priority"
        inner.goal = goal
        inner.direction = direction
        inner.depth += 1
        first = Path(start, outer.position)
        first.memory = outer.memory
        return inner.run(first)

    def remember(self, path: Path, saves: list[tuple[int, int]]) -> None:
        for slot, at in saves:
            if (group := slot // 2) in self.recalled:
                start, end, _ = path.memory.get(group, _UNSET)
                span = (start, at, False) if slot % 2 else (at, end, True)
                path.memory = {**path.memory, group: span}

    def text_of(self, group: int, path: Path) -> list[int] | None:
        start, end, _ = path.memory.get(group, _UNSET)
        return self.codes[start:end] if 0 <= start <= end else None

    def recollect(self, path: Path) -> Iterator[object]:
        """All that the path's future can learn from its memory."""
        for group, (start, end, is_open) in sorted(path.memory.items()):
            yield group, 0 <= start <= end, max(end - path.position, -1)
            if self.recalled[group]:
                yield start if is_open else tuple(self.codes[start:end])
