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
            on_event(Pushed(token, builder.snapshot(), len(builder.states)))
    whole: _Fragment = builder.stack.pop()
    accept = builder.add("accept")
    builder.tie(whole.ends, accept)
    return NFA(builder.states, whole.start, accept, postfix.groups)


@cython.final
@cython.no_gc
@cython.freelist(16)
@cython.cclass
class _Fragment:
    start: cython.int
    ends: list[int]  # a state's id for its `next`, ~id for its `other`


@cfunc
def _fragment(start: cython.int, ends: list[int]) -> _Fragment:
    fragment: _Fragment = _Fragment.__new__(_Fragment)
    fragment.start, fragment.ends = start, ends
    return fragment


@cfunc
def _union(some: list[int], others: list[int]) -> list[int]:
    if len(some) < len(others):
        some, others = others, some
    some.extend(others)
    return some


@cython.final
@cython.cclass
class _Builder:
    states: list[State]
    stack: list[_Fragment]

    def __init__(self) -> None:
        self.states = []
        self.stack = []

    @cfunc
    def add(
        self, kind: str, next: cython.int = -1, other: cython.int = -1, node: Node | None = None
    ) -> cython.int:
        state: State = State.__new__(State)
        state.kind, state.next, state.other, state.node = kind, next, other, node
        self.states.append(state)
        return len(self.states) - 1

    @cfunc
    def tie(self, ends: list[int], target: cython.int) -> cython.void:
        end: cython.int
        for end in ends:
            if end >= 0:
                self.states[end].next = target
            else:
                self.states[~end].other = target

    @cfunc
    def apply(self, token: Token) -> _Fragment:
        kind = token.kind
        if kind == "chars" or kind == "anchor" or kind == "empty":
            state = self.add(kind, -1, -1, token.node)
            return _fragment(state, [state])
        last: _Fragment = self.stack.pop()
        if kind == "concat":
            first: _Fragment = self.stack.pop()
            self.tie(first.ends, last.start)
            return _fragment(first.start, last.ends)
        if kind == "either":
            first = self.stack.pop()
            split = self.add("split", first.start, last.start)
            return _fragment(split, _union(first.ends, last.ends))
        if kind == "again":
            first = self.iteration(self.stack.pop(), last.start)
            return _fragment(first.start, _union(first.ends, last.ends))
        if kind == "group":
            return self.group(last, cython.cast(Group, token.node).index, token.backward)
        if kind == "look":
            self.tie(last.ends, self.add("accept"))
            state = self.add("look", -1, last.start, token.node)
            return _fragment(state, [state])
        if kind == "atomic":
            commit = self.add("commit")
            self.tie(last.ends, commit)
            return _fragment(self.add("atomic", last.start, commit), [commit])
        return self.repeat(kind, last, cython.cast(Repeat, token.node))

    @cfunc
    def repeat(self, kind: str, body: _Fragment, repeat: Repeat) -> _Fragment:
        """`?`, `*` and `+` are one split each, with one arm into the body and one arm loose."""
        split = self.add("split")
        child: Node = repeat.children[0]
        if kind == "star" and child.shortest == 0:
            body = self.iteration(body, split)
        elif kind != "optional":
            self.tie(body.ends, split)
            body.ends = []
        self.tie([split if repeat.greedy else ~split], body.start)
        body.ends.append(~split if repeat.greedy else split)
        return _fragment(body.start if kind == "plus" else split, body.ends)

    @cfunc
    def iteration(self, body: _Fragment, again: cython.int) -> _Fragment:
        """As in `re`, an iteration that consumes nothing counts, and is the last."""
        check = self.add("check", again)
        self.tie(body.ends, check)
        return _fragment(self.add("enter", body.start), [~check])

    @cfunc
    def group(self, body: _Fragment, index: cython.int, backward: cython.bint) -> _Fragment:
        first, last = self.add("save", body.start), self.add("save")
        self.states[first].slot = 2 * index + backward
        self.states[last].slot = 2 * index + 1 - backward
        self.tie(body.ends, last)
        return _fragment(first, [last])

    def snapshot(self) -> list[tuple[int, list[int]]]:
        return [(part.start, sorted([max(end, ~end) for end in part.ends])) for part in self.stack]
