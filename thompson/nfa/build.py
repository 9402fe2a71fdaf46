"""Thompson's construction.

Read the postfix tokens in order, and keep a stack of fragments. A fragment is a piece of NFA with
one way in and some loose ends. An operand pushes a fragment of one state. An operator pops its
operands, ties their loose ends, and pushes the result. The last fragment is tied to `accept`.

To step through it: python -m pdb thompson/nfa/build.py '(a|b)*c'
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from thompson.nfa.states import NFA, State
from thompson.syntax.postfix import Postfix, Token

LOOSE = -1  # an arrow that leads nowhere yet
OPERANDS = {"chars", "anchor", "empty", "reference", "run", "mark"}


# The stack after one token: each fragment's first state, and its states with loose ends.
# As a class, its annotations would be strings, and compiling those slows the import by a tenth.
Pushed = NamedTuple(  # noqa: UP014
    "Pushed", [("token", Token), ("stack", list[tuple[int, list[int]]]), ("state_count", int)]
)
Pushed.__module__ = __name__


class Fragment:
    """The way in is the state `start`. Each state in `ends` has one loose arrow."""

    def __init__(self, start: int, ends: list[int]) -> None:
        self.start = start
        self.ends = ends


def build_nfa(postfix: Postfix, on_event: Callable[[Pushed], object] | None = None) -> NFA:
    """Build an automaton from the postfix form, by Thompson's construction.

    Args:
        postfix: What `to_postfix` returned.
        on_event: A function to call after each token, with the stack as it then is.

    Returns:
        An `NFA`.

    Example:
        >>> len(build_nfa(to_postfix(parse("(a|ab)*c"))).states)
        9
    """
    builder = Builder()
    for token in postfix.tokens:
        builder.stack.append(builder.apply(token))
        if on_event is not None:
            stack = [(each.start, sorted(each.ends)) for each in builder.stack]
            on_event(Pushed(token, stack, len(builder.states)))
    whole = builder.stack.pop()
    accept = builder.add("accept")
    builder.tie(whole, accept)
    nfa = NFA(builder.states, whole.start, accept, postfix.groups)
    nfa.tokens = postfix.tokens
    return nfa


class Builder:
    def __init__(self) -> None:
        self.states: list[State] = []
        self.stack: list[Fragment] = []

    def apply(self, token: Token) -> Fragment:
        """Pop the token's operands, and make its fragment."""
        kind = token.kind
        if kind == "concat":
            last = self.stack.pop()
            return self.concat(self.stack.pop(), last)
        if kind in OPERANDS:
            state = self.add(kind, LOOSE, LOOSE, token.node)
            return Fragment(state, [state])
        last = self.stack.pop()
        if kind == "either":
            return self.either(self.stack.pop(), last, "split", None)
        if kind == "condition":
            return self.either(self.stack.pop(), last, kind, token.node)
        if kind == "again":
            return self.again(self.stack.pop(), last)
        if kind in ("star", "plus", "optional"):
            return self.repeat(last, kind, token.node)
        if kind == "group":
            return self.group(last, token.node, token.backward)
        if kind == "look":
            return self.look(last, token.node)
        return self.atomic(last)

    def concat(self, first: Fragment, second: Fragment) -> Fragment:
        """→ first → second →"""
        self.tie(first, second.start)
        second.start = first.start
        return second

    def either(self, first: Fragment, second: Fragment, kind: str, node: Any) -> Fragment:
        """A state that leads into both, whose loose ends all stay loose."""
        fork = self.add(kind, first.start, second.start, node)
        return Fragment(fork, joined(first.ends, second.ends))

    def repeat(self, body: Fragment, kind: str, repeat: Any) -> Fragment:
        """`?`, `*` and `+` are one split each, with one arm into the body and one arm loose."""
        split = self.add("split")
        start = body.start if kind == "plus" else split
        if kind == "optional":
            ends = body.ends
        elif repeat.children[0].shortest == 0:
            body = self.iteration(body, split)
            ends = body.ends
        else:
            self.tie(body, split)
            ends = []
        if repeat.greedy:
            self.states[split].next = body.start
        else:
            self.states[split].other = body.start
        return Fragment(start, joined(ends, [split]))

    def iteration(self, body: Fragment, again: int) -> Fragment:
        """As in `re`, an iteration that consumes nothing counts, and is the last."""
        check = self.add("check", again)
        self.tie(body, check)
        return Fragment(self.add("enter", body.start), [check])

    def again(self, first: Fragment, rest: Fragment) -> Fragment:
        """One iteration of a counted repeat, and the rest of them unless it was empty."""
        once = self.iteration(first, rest.start)
        return Fragment(once.start, joined(once.ends, rest.ends))

    def group(self, body: Fragment, group: Any, backward: bool) -> Fragment:
        """→ save → body → save →"""
        first, last = self.add("save", body.start), self.add("save")
        self.states[first].slot = 2 * group.index + backward
        self.states[last].slot = 2 * group.index + 1 - backward
        self.tie(body, last)
        return Fragment(first, [last])

    def look(self, body: Fragment, look: Any) -> Fragment:
        """The body hangs off one state, and ends in an `accept` of its own."""
        self.tie(body, self.add("accept"))
        state = self.add("look", LOOSE, body.start, look)
        return Fragment(state, [state])

    def atomic(self, body: Fragment) -> Fragment:
        """→ atomic → body → commit →"""
        commit = self.add("commit")
        self.tie(body, commit)
        return Fragment(self.add("atomic", body.start, commit), [commit])

    def add(self, kind: str, next: int = LOOSE, other: int = LOOSE, node: Any = None) -> int:
        """A new state's id."""
        self.states.append(State(kind, next, other, 0, node))
        return len(self.states) - 1

    def tie(self, fragment: Fragment, target: int) -> None:
        for end in fragment.ends:
            state = self.states[end]
            if state.next == LOOSE:
                state.next = target
            else:
                state.other = target


def joined(one: list[int], other: list[int]) -> list[int]:
    """Both lists in one. The longer one takes the shorter, so a long alternation stays linear."""
    if len(one) < len(other):
        one, other = other, one
    one.extend(other)
    return one


if __name__ == "__main__":
    import sys

    from thompson.syntax.parser import parse
    from thompson.syntax.postfix import to_postfix

    print(*build_nfa(to_postfix(parse(sys.argv[1])), print).states, sep="\n")
