"""The reference simulation: follow every path at once, one symbol at a time.

At each position a hash table maps a state id to the one path kept for that state, so a symbol
costs O(states). Paths go in turn, and the first to reach a state keeps it. The policy
sets the turns:

- "priority": the order in which `re` would try the paths.
- "leftmost": the path furthest along the pattern goes first. So a path that already repeats in a
  state beats one that is just arriving, and every state is entered as early as possible.

A lookaround or an atomic group is a simulation of its own. That is plain to read but not linear;
the compiled engines give the same answers in linear time. If the pattern has references or
conditionals, two paths in a state merge only when they also remember the same of those groups.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from thompson.errors import UnsupportedError
from thompson.nfa.anchors import NOTHING, holds
from thompson.nfa.path import Path
from thompson.nfa.states import NFA, State
from thompson.syntax.casefold import same

Mode = Literal["search", "match", "fullmatch"]
Policy = Literal["priority", "leftmost"]
MAX_INNER_DEPTH = 100  # nested simulations; each takes four frames of the interpreter's stack
_WAITING = {"chars", "accept"}


class Merge(NamedTuple):
    """Two paths met in a state."""

    kept: Path
    dropped: Path


class Step(NamedTuple):
    """The paths at one position, before the symbol there is consumed."""

    position: int
    active: list[Path]
    merges: list[Merge]
    accepted: Path | None
    outranked: list[Path]  # dropped because `accepted` is preferred to whatever they might find


def simulate(
    nfa: NFA,
    text: str | bytes,
    mode: Mode = "search",
    policy: Policy = "priority",
    pos: int = 0,
    on_event: Callable[[Step], object] | None = None,
) -> Path | None:
    """Run an automaton on a text. It is written to be read and traced, and is not fast.

    Args:
        nfa: What `build_nfa` returned.
        text: A string or bytes.
        mode: "search", "match" or "fullmatch".
        policy: Which of two paths is kept when they meet in a state. "priority" keeps the one that
            `re` would try first. "leftmost" keeps the one that got further sooner.
        pos: The index at which to start.
        on_event: A function to call at each position, with the paths that are active there.

    Returns:
        The `Path` of the match, or None.

    Raises:
        ValueError: There is no such mode or policy.

    Example:
        >>> nfa = build_nfa(to_postfix(parse("(a|ab)*c")))
        >>> simulate(nfa, "abac").spans(nfa)
        [(0, 4), (2, 3)]
    """
    if mode not in ("search", "match", "fullmatch"):
        raise ValueError(f"mode must be search, match or fullmatch, not {mode!r}")
    if policy not in ("priority", "leftmost"):
        raise ValueError(f"policy must be priority or leftmost, not {policy!r}")
    first = Path(nfa.start, min(max(pos, 0), len(text)))
    return new_simulation(nfa, text, mode, policy).run(first, on_event)


def new_simulation(nfa: NFA, text: str | bytes, mode: Mode, policy: Policy) -> _Simulation:
    codes = list(map(ord, text)) if isinstance(text, str) else list(text)
    simulation = _Simulation(nfa, codes, nfa.accept, mode, policy)
    simulation.recalled = {s.node.index: False for s in nfa.states if s.kind == "condition"}
    simulation.recalled |= {s.node.index: True for s in nfa.states if s.kind == "reference"}
    return simulation


class _Simulation:
    def __init__(self, nfa: NFA, codes: list[int], goal: int, mode: Mode, policy: Policy) -> None:
        self.nfa = nfa
        self.codes = codes
        self.goal = goal
        self.mode = mode
        self.policy = policy
        self.direction = 1
        self.recalled: dict[int, bool] = {}  # for each such group, whether its text matters
        self.depth = 0

    def symbol(self, index: int) -> int:
        return self.codes[index] if 0 <= index < len(self.codes) else NOTHING

    def run(self, first: Path, on_event: Callable[[Step], object] | None = None) -> Path | None:
        best = None
        arrivals = [first]
        at = first.position
        while arrivals:
            merges: list[Merge] = []
            current = self.spread(arrivals, at, merges)
            accepted, active, outranked = self.accept(current, at)
            best = accepted or best
            if on_event is not None:
                on_event(Step(at, active, merges, accepted, outranked))
            symbol = self.symbol(at if self.direction > 0 else at - 1)
            if symbol == NOTHING:
                break
            arrivals = self.consume(active, symbol, at)
            at += self.direction
            if self.mode == "search" and best is None:
                arrivals.append(Path(first.state, at))
        return best

    def consume(self, active: list[Path], symbol: int, at: int) -> list[Path]:
        """The paths that survive the symbol, in the order of their turns."""
        if self.policy == "leftmost":
            active = sorted(active, key=lambda path: (path.start, -path.state))
        survivors = []
        for path in active:
            state = self.nfa.states[path.state]
            if path.position != at:
                survivors.append(path)
            elif symbol in state.node.chars:
                survivors.append(Path(state.next, at + self.direction, path))
        return survivors

    def spread(self, arrivals: list[Path], at: int, merges: list[Merge]) -> list[Path]:
        """Follow the free moves, until each path waits for a symbol or has accepted."""
        following = []
        # `empty` counts the enclosing loop iterations that have consumed nothing yet.
        reached: dict[object, Path] = {}
        pending = [(path, 0) for path in reversed(arrivals)]
        while pending:
            path, empty = pending.pop()
            state = self.nfa.states[path.state]
            waits = state.kind in _WAITING or path.state == self.goal or path.position != at
            # A path that has leapt over an atomic group or a reference waits where it lands.
            key = path.state, 0 if waits else empty, path.position
            recalls = path.memory and state.kind != "accept" and path.state != self.goal
            kept = reached.setdefault((key, *self.recollect(path)) if recalls else key, path)
            if kept is not path:
                merges.append(Merge(kept, path))
            elif waits:
                following.append(path)
            else:
                pending += self.moves(path, state, empty)[::-1]
        return following

    def moves(self, path: Path, state: State, empty: int) -> list[tuple[Path, int]]:
        """Where a path can go without a symbol, best first."""
        at = path.position
        onward = Path(state.next, at, path)
        match state.kind:
            case "split":
                return [(onward, empty), (Path(state.other, at, path), empty)]
            case "enter":
                empty += 1
            case "check" if empty:
                return [(Path(state.other, at, path), empty - 1)]
            case "anchor":
                last = at == len(self.codes) - 1
                if not holds(state.node, self.symbol(at - 1), self.symbol(at), last):
                    return []
            case "save" if self.recalled:
                self.remember(onward, [(state.slot, at)])
            case "condition" if self.text_of(state.node.index, path) is None:
                onward.state = state.other
            case "reference":
                if (text := self.text_of(state.node.index, path)) is None:
                    return []
                onward.position += self.direction * len(text)
                low, high = sorted((at, onward.position))
                if low < 0 or not same(self.codes[low:high], text, state.node.fold):
                    return []
            case "look":
                onward.within = self.inner(state.other, -1, path, -1 if state.node.behind else 1)
                if (onward.within is None) != state.node.negated:
                    return []
                if onward.within is not None and self.recalled:
                    self.remember(onward, onward.within.saves(self.nfa, state.node.behind))
            case "atomic":
                body = self.inner(state.next, state.other, path, self.direction)
                if body is None:
                    return []
                onward = Path(state.other, body.position, path, body)
                onward.memory = body.memory
        return [(onward, empty)]

    def remember(self, path: Path, saves: list[tuple[int, int]]) -> None:
        for slot, at in saves:
            if (group := slot // 2) in self.recalled:
                start, end, _ = path.memory.get(group, (-1, -1, False))
                span = (start, at, False) if slot % 2 else (at, end, True)
                path.memory = {**path.memory, group: span}

    def text_of(self, group: int, path: Path) -> list[int] | None:
        start, end, _ = path.memory.get(group, (-1, -1, False))
        return self.codes[start:end] if 0 <= start <= end else None

    def recollect(self, path: Path) -> Iterator[object]:
        """All that the path's future can learn from its memory."""
        for group, (start, end, is_open) in sorted(path.memory.items()):
            yield group, 0 <= start <= end, max(end - path.position, -1)
            if self.recalled[group]:
                yield start if is_open else tuple(self.codes[start:end])

    def accept(self, paths: list[Path], at: int) -> tuple[Path | None, list[Path], list[Path]]:
        """The path that accepts here, those that may still beat it, and those that cannot."""
        for rank, path in enumerate(paths):
            if self.nfa.states[path.state].kind != "chars" and path.position == at:
                others = paths[:rank] + paths[rank + 1 :]
                if self.mode == "fullmatch" and at < len(self.codes):
                    return None, others, []
                if self.policy == "leftmost":
                    rank = sum(other.start < path.start for other in others)
                return path, others[:rank], others[rank:]
        return None, paths, []

    def inner(self, start: int, goal: int, outer: Path, direction: int) -> Path | None:
        if self.depth == MAX_INNER_DEPTH:
            limit = f"at most {MAX_INNER_DEPTH} nested lookarounds and atomic groups"
            raise UnsupportedError(f"the reference simulation takes {limit}")
        inner = _Simulation(self.nfa, self.codes, goal, "match", "priority")
        inner.direction = direction
        inner.depth = self.depth + 1
        inner.recalled = self.recalled
        first = Path(start, outer.position)
        first.memory = outer.memory
        return inner.run(first)
