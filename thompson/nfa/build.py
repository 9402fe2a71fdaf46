"""Thompson's construction.

Read the postfix tokens in order, and keep a stack of fragments. A fragment is a piece of NFA with
one way in and some loose ends. An operand pushes a fragment of one state. An operator pops its
operands, ties their loose ends, and pushes the result. The last fragment is tied to `accept`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import cython
from cython import cfunc

from thompson.nfa.states import NFA, State
from thompson.syntax.postfix import Postfix, Token
from thompson.syntax.tree import Group, Node, Repeat


class Pushed(NamedTuple):
    """The stack after one token: each fragment's first state, and its states with loose ends."""

    token: Token
    stack: list[tuple[int, list[int]]]
    state_count: int


def build_nfa(postfix: Postfix, on_event: Callable[[Pushed], object] | None = None) -> NFA:
    """Build the NFA. `on_event` is told the stack after each token."""
    builder = _Builder()
    token: Token
    for token in postfix.tokens:
        builder.stack.append(builder.apply(token))
        if on_event is not None:
            on_event(Pushed(token, [*map(builder.describe, builder.stack)], len(builder.states)))
    whole: _Fragment = builder.stack.pop()
    accept = builder.add("accept")
    builder.tie(whole, accept)
    return NFA(builder.states, whole.start, accept, postfix.groups)


@cython.final
@cython.no_gc
@cython.freelist(64)
@cython.cclass
class _Fragment:
    """A loose end is a state's id for its `next`, or ~id for its `other`.

    Until it is tied, each loose end holds the one after it, so they form a list that costs nothing.
    """

    start: cython.int
    first_end: cython.int
    last_end: cython.int


@cfunc
def _fragment(start: cython.int, end: cython.int) -> _Fragment:
    fragment: _Fragment = _Fragment.__new__(_Fragment)
    fragment.start, fragment.first_end, fragment.last_end = start, end, end
    return fragment


@cython.final
@cython.cclass
class _Builder:
    states: list[State]
    stack: list[_Fragment]

    def __init__(self) -> None:
        self.states = []
        self.stack = []

    @cfunc
    def apply(self, token: Token) -> _Fragment:
        kind = token.kind
        if kind == "chars" or kind == "anchor" or kind == "empty":
            state = self.add(kind, -1, -1, token.node)
            return _fragment(state, state)
        last: _Fragment = self.stack.pop()
        if kind == "concat":
            first: _Fragment = self.stack.pop()
            self.tie(first, last.start)
            last.start = first.start
            return last
        if kind == "either":
            first = self.stack.pop()
            first.start = self.add("split", first.start, last.start)
            return self.with_ends_of(first, last)
        if kind == "star" or kind == "plus" or kind == "optional":
            return self.repeat(kind, last, cython.cast(Repeat, token.node))
        if kind == "again":
            return self.with_ends_of(self.iteration(self.stack.pop(), last.start), last)
        if kind == "group":
            return self.group(last, cython.cast(Group, token.node).index, token.backward)
        if kind == "look":
            self.tie(last, self.add("accept"))
            state = self.add("look", -1, last.start, token.node)
            return _fragment(state, state)
        commit = self.add("commit")
        self.tie(last, commit)
        return _fragment(self.add("atomic", last.start, commit), commit)

    @cfunc
    def repeat(self, kind: str, body: _Fragment, repeat: Repeat) -> _Fragment:
        """`?`, `*` and `+` are one split each, with one arm into the body and one arm loose."""
        split = self.add("split")
        result = _fragment(
            body.start if kind == "plus" else split, ~split if repeat.greedy else split
        )
        child: Node = repeat.children[0]
        if kind == "optional":
            self.with_ends_of(result, body)
        elif child.shortest == 0:
            body = self.iteration(body, split)
            self.with_ends_of(result, body)
        else:
            self.tie(body, split)
        self.point(split if repeat.greedy else ~split, body.start)
        return result

    @cfunc
    def iteration(self, body: _Fragment, again: cython.int) -> _Fragment:
        """As in `re`, an iteration that consumes nothing counts, and is the last."""
        check = self.add("check", again)
        self.tie(body, check)
        return _fragment(self.add("enter", body.start), ~check)

    @cfunc
    def group(self, body: _Fragment, index: cython.int, backward: cython.bint) -> _Fragment:
        first, last = self.add("save", body.start), self.add("save")
        self.states[first].slot = 2 * index + backward
        self.states[last].slot = 2 * index + 1 - backward
        self.tie(body, last)
        return _fragment(first, last)

    @cfunc
    def add(
        self, kind: str, next: cython.int = -1, other: cython.int = -1, node: Node | None = None
    ) -> cython.int:
        state: State = State.__new__(State)
        state.kind, state.next, state.other, state.node = kind, next, other, node
        self.states.append(state)
        return len(self.states) - 1

    @cfunc
    def point(self, end: cython.int, target: cython.int) -> cython.int:
        """Make an end lead to `target`, and return what it held."""
        state: State = self.states[max(end, ~end)]
        if end >= 0:
            state.next, target = target, state.next
        else:
            state.other, target = target, state.other
        return target

    @cfunc
    def tie(self, fragment: _Fragment, target: cython.int) -> cython.void:
        end = fragment.first_end
        while end != fragment.last_end:
            end = self.point(end, target)
        self.point(end, target)

    @cfunc
    def with_ends_of(self, fragment: _Fragment, other: _Fragment) -> _Fragment:
        self.point(fragment.last_end, other.first_end)
        fragment.last_end = other.last_end
        return fragment

    def describe(self, fragment: _Fragment) -> tuple[int, list[int]]:
        ends = [fragment.first_end]
        while ends[-1] != fragment.last_end:
            ends.append(
                self.states[ends[-1]].next if ends[-1] >= 0 else self.states[~ends[-1]].other
            )
        return fragment.start, sorted({max(end, ~end) for end in ends})
