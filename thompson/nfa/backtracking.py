"""The usual way to run a pattern, for comparison: one path at a time, and back when it fails."""

from collections.abc import Iterator

from thompson.nfa.path import Path
from thompson.nfa.simulate import Mode, new_simulation
from thompson.nfa.states import NFA


def visits(nfa: NFA, text: str | bytes, mode: Mode) -> Iterator[Path]:
    """Each arrival in a state, in order, until one accepts. Nothing is remembered."""
    rules = new_simulation(nfa, text, mode, "priority")
    for start in range(len(text) + 1 if mode == "search" else 1):
        pending = [(Path(nfa.start, start), 0)]
        while pending:
            path, empty = pending.pop()
            yield path
            state = nfa.states[path.state]
            if state.kind == "chars":
                if rules.symbol(path.position) in state.node.chars:
                    pending.append((Path(state.next, path.position + 1, path), 0))
            elif state.kind != "accept":
                moves = rules.moves(path, state, empty)[::-1]
                pending += [(to, 0 if to.position != path.position else n) for to, n in moves]
            elif mode != "fullmatch" or path.position == len(text):
                return
