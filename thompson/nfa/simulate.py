"""The reference simulation: follow every path at once, one symbol at a time.

There are two hash tables. `current` has the one path kept for each state at this position. To read
a symbol, each of its paths that wants the symbol moves into `following`, which then becomes
`current`. So a symbol costs O(states). Paths go in turn, and the first to reach a state keeps it.
The policy sets the turns:

- "priority": the order in which `re` would try the paths.
- "leftmost": the path furthest along the pattern goes first. So a path that already repeats in a
  state beats one that is just arriving, and every state is entered as early as possible.

Lookarounds, atomic groups, references and conditionals are in extensions.py.
"""

from collections.abc import Callable, Hashable
from typing import Literal, NamedTuple

from thompson.nfa.anchors import NOTHING, holds
from thompson.nfa.path import Path
from thompson.nfa.states import NFA

Mode = Literal["search", "match", "fullmatch"]
Policy = Literal["priority", "leftmost"]
Table = dict[Hashable, Path]  # by state; see `Simulation.key`
_EXTENSIONS = {"look", "atomic", "reference", "condition"}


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
    if any(state.kind in _EXTENSIONS for state in nfa.states):
        from thompson.nfa.extensions import ExtendedSimulation

        return ExtendedSimulation(nfa, text, mode, policy).run(first, on_event)
    return Simulation(nfa, text, mode, policy).run(first, on_event)


class Simulation:
    def __init__(self, nfa: NFA, text: str | bytes, mode: Mode, policy: Policy) -> None:
        self.nfa = nfa
        self.codes = list(map(ord, text)) if isinstance(text, str) else list(text)
        self.mode = mode
        self.policy = policy
        self.direction = 1  # a lookbehind reads from right to left
        self.at = 0  # the position of the table that is being filled
        self.merges: list[Merge] = []  # in that table

    def run(self, first: Path, on_event: Callable[[Step], object] | None = None) -> Path | None:
        best = None
        self.at, self.merges = first.position, []
        current: Table = {}
        self.add(current, first)
        while current:
            accepted, active, outranked = self.accept(current)
            best = accepted or best
            if on_event is not None:
                on_event(Step(self.at, active, self.merges, accepted, outranked))
            symbol = self.symbol(min(self.at, self.at + self.direction))
            if symbol == NOTHING:
                break
            self.at, self.merges = self.at + self.direction, []
            following: Table = {}
            for path in self.in_turn(active):
                if moved := self.consume(path, symbol):
                    self.add(following, moved)
            if self.mode == "search" and best is None:
                self.add(following, Path(first.state, self.at))
            current = following
        return best

    def symbol(self, index: int) -> int:
        return self.codes[index] if 0 <= index < len(self.codes) else NOTHING

    def in_turn(self, paths: list[Path]) -> list[Path]:
        if self.policy == "leftmost":
            return sorted(paths, key=lambda path: (path.start, -path.state))
        return paths

    def consume(self, path: Path, symbol: int) -> Path | None:
        """The path after the symbol, or None if its state does not want that."""
        state = self.nfa.states[path.state]
        return Path(state.next, self.at, path) if symbol in state.node.chars else None

    def add(self, table: Table, arrival: Path) -> None:
        """Put a path in the table, and then every path that free moves make of it."""
        pending = [(arrival, 0)]
        while pending:
            path, empty = pending.pop()
            kept = table.setdefault(self.key(path, empty), path)
            if kept is not path:
                self.merges.append(Merge(kept, path))
            elif not self.waits(path):
                pending += reversed(self.moves(path, empty))

    def key(self, path: Path, empty: int) -> Hashable:
        """Paths with the same key go on alike. It is the state, but in an empty iteration."""
        return (path.state, empty) if empty and not self.waits(path) else path.state

    def waits(self, path: Path) -> bool:
        """Whether it has no free move."""
        return self.nfa.states[path.state].kind in ("chars", "accept")

    def has_finished(self, path: Path) -> bool:
        return self.nfa.states[path.state].kind == "accept"

    def moves(self, path: Path, empty: int) -> list[tuple[Path, int]]:
        """Where a path can go without a symbol, best first. `State.onward` explains `empty`."""
        state = self.nfa.states[path.state]
        at = path.position
        if state.kind == "split":
            return [(Path(state.next, at, path), empty), (Path(state.other, at, path), empty)]
        if state.kind == "anchor":
            is_last = at == len(self.codes) - 1
            if not holds(state.node, self.symbol(at - 1), self.symbol(at), is_last):
                return []
        target, empty = state.onward(empty)
        return [(Path(target, at, path), empty)]

    def accept(self, table: Table) -> tuple[Path | None, list[Path], list[Path]]:
        """The path that accepts here, those that may still beat it, and those that cannot."""
        paths = [path for path in table.values() if self.waits(path)]
        for rank, path in enumerate(paths):
            if self.has_finished(path):
                others = paths[:rank] + paths[rank + 1 :]
                if self.mode == "fullmatch" and self.at < len(self.codes):
                    return None, others, []
                if self.policy == "leftmost":
                    rank = sum(other.start < path.start for other in others)
                return path, others[:rank], others[rank:]
        return None, paths, []
