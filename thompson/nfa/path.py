"""A path through an NFA. Paths share their prefixes, so extending one copies nothing."""

from __future__ import annotations

from typing import Any

from thompson.nfa.states import NFA

# For each group that the pattern recalls: its start, its end, and whether it is open.
Memory = dict[int, tuple[int, int, bool]]


def reverses(look: Any) -> bool:
    """Whether its saves count in the opposite order to that in which it reads."""
    return bool(look.behind and look.keeps_rightmost)


class Path:
    """A way through an automaton, which `simulate` returns. Its methods take the same `nfa`.

    Attributes:
        state: The number of the state in which it ends.
        position: The index in the text at which it gets there.
        previous: The path without that last move, or None.
    """

    __slots__ = ("memory", "position", "previous", "start", "state", "within")

    def __init__(
        self, state: int, position: int, previous: Path | None = None, within: Path | None = None
    ) -> None:
        self.state = state
        self.position = position
        self.previous = previous
        self.within = within  # the path through the lookaround or atomic group just passed
        self.start: int = position if previous is None else previous.start
        self.memory: Memory = {} if previous is None else previous.memory

    def steps(self) -> list[Path]:
        """Every arrival, from the first to this one."""
        steps = []
        step: Path | None = self
        while step is not None:
            steps.append(step)
            step = step.previous
        return steps[::-1]

    def consumers(self, nfa: NFA) -> list[int]:
        """For each symbol consumed, the id of the state that consumed it."""
        consumers = []
        for step in self.steps()[1:]:
            assert step.previous is not None
            kind = nfa.states[step.previous.state].kind
            if kind in ("chars", "reference"):
                consumers += [step.previous.state] * abs(step.position - step.previous.position)
            elif kind == "atomic" and step.within is not None:
                consumers += step.within.consumers(nfa)
        return consumers

    def spans(self, nfa: NFA) -> list[tuple[int, int]]:
        """The span of the match and of each group; (-1, -1) for a group that took no part."""
        slots = {0: self.start, 1: self.position, **dict(self.saves(nfa, False))}
        return [(slots.get(2 * g, -1), slots.get(2 * g + 1, -1)) for g in range(nfa.groups + 1)]

    def saves(self, nfa: NFA, backward: bool) -> list[tuple[int, int]]:
        """Each (slot, position) at which a group opened or closed, in the order of the pattern.

        `backward` says that the text was read from right to left, as in a lookbehind.
        """
        saves = []
        for step in self.steps()[:: -1 if backward else 1]:
            if step.previous is None:
                continue
            passed = nfa.states[step.previous.state]
            if passed.kind == "save":
                saves.append((passed.slot, step.position))
            elif step.within is not None:
                inner = reverses(passed.node) if passed.kind == "look" else backward
                saves += step.within.saves(nfa, inner)
        return saves

    def __repr__(self) -> str:
        return f"<Path {self.start}..{self.position} in state {self.state}>"
