"""The NFA of a form, for one kind of call, with nothing left that only records or counts.

As in the engines' programs, each state is paired with the number of enclosing iterations that are
still empty, so that no cycle of free moves remains.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from thompson.auditing.finding import Mode
from thompson.auditing.form import Form
from thompson.auditing.graphs import Effort
from thompson.auditing.symbols import Symbols
from thompson.nfa.build import build_nfa
from thompson.nfa.unfold import unfolded
from thompson.syntax.charset import LAST_CODE
from thompson.syntax.postfix import to_postfix

NOWHERE = -1
_LAST_BYTE = 255
_MOST_COPIES = 4_000  # states, once references are unfolded
_UNITS_PER_NODE = 10
_UNITS_PER_COPY = 30


@dataclass(eq=False)
class Scope:
    """The pattern, the body of a lookaround, or an atomic group. Its choices end when it does."""

    outer: Scope | None  # that of an atomic group, whose paths go on there; else None
    is_behind: bool = False
    ends: list[int] = field(default_factory=list)


@dataclass(slots=True)
class Node:
    """The kinds are those of `State`: chars, split, anchor, look, atomic, commit and accept."""

    kind: str
    scope: Scope
    state: int = NOWHERE  # in the NFA
    source: Any = None  # in the form
    next: int = NOWHERE
    other: int = NOWHERE
    symbols: int = 0  # those that it consumes


class Automaton:
    """Each of its `scopes` comes after the one that it lies in.

    `search` and `findall` start at `restart`, which tries the pattern, or else skips a character.
    After a match, `findall` goes back there. It takes no empty match, since after one it tries the
    same position again for a longer one.
    """

    def __init__(self, form: Form, mode: Mode, effort: Effort) -> None:
        effort.spend(_UNITS_PER_NODE * form.tree.root.size)
        self.form = form
        self.mode = mode
        self.nfa = unfolded(build_nfa(to_postfix(form.tree, False)), _MOST_COPIES)
        effort.spend(_UNITS_PER_COPY * len(self.nfa.states) if form.tree.recalls else 0)
        sets = {each.node.chars for each in self.nfa.states if each.kind in ("chars", "anchor")}
        is_text = isinstance(form.tree.pattern, str)
        self.symbols = Symbols(sets, LAST_CODE if is_text else _LAST_BYTE, effort)
        self.main = Scope(None)
        self.scopes = [self.main]
        self.nodes: list[Node] = []
        self._numbers: dict[tuple[int, int, Scope], int] = {}
        self._inner_scopes: dict[tuple[int, Scope], Scope] = {}
        self._waiting: list[tuple[Node, int]] = []
        # For `findall`, the whole match is one more iteration, which `accept` checks.
        self.start = self._number(self.nfa.start, mode == "findall", self.main)
        while self._waiting:
            effort.spend(_UNITS_PER_NODE // 2)
            self._fill(*self._waiting.pop())
        self.restart = NOWHERE
        if mode in ("search", "findall"):
            self._add_restart()

    def _add_restart(self) -> None:
        self.restart = len(self.nodes)
        skip = Node("chars", self.main, next=self.restart, symbols=self.symbols.everything)
        self.nodes += [Node("split", self.main, next=self.start, other=self.restart + 1), skip]
        self.start = self.restart
        if self.mode == "findall":
            for end in self.main.ends:
                self.nodes[end].next = self.restart

    def _number(self, state_id: int, empty: int, scope: Scope) -> int:
        state = self.nfa.states[state_id]
        while state.kind in ("empty", "save", "enter", "check"):
            leaves_loop = state.kind == "check" and empty > 0
            state_id = state.other if leaves_loop else state.next
            empty += (state.kind == "enter") - leaves_loop
            state = self.nfa.states[state_id]
        key = state_id, 0 if state.kind == "chars" else empty, scope
        if key not in self._numbers:
            self._numbers[key] = len(self.nodes)
            self.nodes.append(Node(state.kind, scope, state_id, state.node))
            self._waiting.append((self.nodes[-1], key[1]))
            if state.kind == "commit" or (state.kind == "accept" and not empty):
                scope.ends.append(self._numbers[key])
        return self._numbers[key]

    def _fill(self, node: Node, empty: int) -> None:
        state = self.nfa.states[node.state]
        scope = node.scope
        if node.kind == "chars":
            node.symbols = self.symbols.mask(node.source.chars)
        elif node.kind == "split":
            node.other = self._number(state.other, empty, scope)
        elif node.kind == "look":
            body = self._inner_scope(node, Scope(None, node.source in self.form.lookbehinds))
            node.other = self._number(state.other, 0, body)
        elif node.kind == "atomic":
            scope = self._inner_scope(node, Scope(scope, scope.is_behind))
        elif node.kind == "commit":
            scope = scope.outer or scope
        if node.kind != "accept":
            node.next = self._number(state.next, empty, scope)

    def _inner_scope(self, opener: Node, new: Scope) -> Scope:
        scope = self._inner_scopes.setdefault((opener.state, opener.scope), new)
        self.scopes += [new] if scope is new else []
        return scope

    def cannot_fail(self) -> set[int]:
        """The nodes from which splits alone lead to a match, wherever they are met."""
        if self.mode == "fullmatch" or self.form.guesses:
            return set()
        splits: dict[int, list[int]] = {}
        for number, node in enumerate(self.nodes):
            if node.kind == "split":
                splits.setdefault(node.next, []).append(number)
                splits.setdefault(node.other, []).append(number)
        found = list(self.main.ends)
        for number in found:
            found += splits.pop(number, ())
        return set(found)

    @cached_property
    def leading_to_loops(self) -> set[int]:
        """The nodes from which a cycle can be reached: all but those that are peeled off."""
        sources: list[list[int]] = [[] for _ in self.nodes]
        ways_on = [0] * len(self.nodes)
        for number, node in enumerate(self.nodes):
            for target in (node.next, node.other):
                if target != NOWHERE:
                    sources[target].append(number)
                    ways_on[number] += 1
        peeled = [number for number, ways in enumerate(ways_on) if not ways]
        for target in peeled:
            for number in sources[target]:
                ways_on[number] -= 1
                peeled += [] if ways_on[number] else [number]
        return {number for number, ways in enumerate(ways_on) if ways}
