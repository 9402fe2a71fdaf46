"""The usual way to run a pattern, for comparison: one path at a time, and back when it fails."""

from collections.abc import Callable, Generator, Iterator
from typing import Literal

from thompson.nfa.extensions import ExtendedSimulation
from thompson.nfa.path import Path
from thompson.nfa.simulate import Mode
from thompson.nfa.states import NFA


def visits(
    nfa: NFA, text: str | bytes, mode: Mode | Literal["findall"], inside: bool = False, pos: int = 0
) -> Iterator[Path]:
    """Each arrival in a state, in order, until the call has its answer. Nothing is remembered.

    Those in lookarounds and atomic groups are given only if `inside` is set.
    """
    rules = ExtendedSimulation(nfa, text, "match", "priority")

    def walk(
        first: Path, ends: Callable[[Path], bool], is_behind: bool = False
    ) -> Generator[Path, None, Path | None]:
        pending = [(first, 0)]
        while pending:
            path, empty = pending.pop()
            yield path
            state = nfa.states[path.state]
            if state.kind == "chars":
                onward = path.position - 1 if is_behind else path.position + 1
                if rules.symbol(min(path.position, onward)) in state.node.chars:
                    pending.append((Path(state.next, onward, path), 0))
                continue
            if ends(path):
                return path
            if inside and state.kind == "look":
                yield from walk(
                    Path(state.other, path.position, path), is_accept, state.node.behind
                )
            elif inside and state.kind == "atomic":
                yield from walk(
                    Path(state.next, path.position, path), is_in(state.other), is_behind
                )
            if state.kind != "accept":
                rules.direction = -1 if is_behind else 1
                moves = rules.moves(path, empty)[::-1]
                pending += [(to, 0 if to.position != path.position else n) for to, n in moves]
        return None

    def is_in(state: int) -> Callable[[Path], bool]:
        return lambda path: path.state == state

    def is_accept(path: Path) -> bool:
        return nfa.states[path.state].kind == "accept"

    def is_match(path: Path) -> bool:
        return is_accept(path) and path.position >= least_end

    start = pos
    least_end = len(text) if mode == "fullmatch" else 0
    while start <= (len(text) if mode in ("search", "findall") else pos):
        found = yield from walk(Path(nfa.start, start), is_match)
        if found is None:
            start += 1
        elif mode == "findall":
            least_end = found.position + (found.position == start)  # no second empty match there
            start = found.position
        else:
            return
