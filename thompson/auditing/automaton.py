"""The ordered NFA of a form, for one kind of call."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

from thompson.auditing.finding import Span
from thompson.auditing.form import Counting, Form
from thompson.automata.classes import Symbols
from thompson.automata.graphs import Effort
from thompson.automata.ordered import NOWHERE, OrderedBody, OrderedNFA, OrderedState
from thompson.automata.results import Mode
from thompson.errors import UnsupportedError
from thompson.nfa.build import build_nfa
from thompson.nfa.unfold import unfolded
from thompson.syntax.postfix import to_postfix
from thompson.syntax.tree import Node, Tree

_MOST_COPIES = 4_000  # states, once references are unfolded
_UNITS_PER_NODE = 10
_UNITS_PER_COPY = 30


def call_nfa(
    parsed: Tree, spans: Mapping[Node, list[Span]], counting: Counting, mode: Mode, effort: Effort
) -> CallNFA:
    """If its references cannot be unfolded, its form `guesses`."""
    effort.spend(len(parsed.pattern))  # a huge pattern is refused before it is copied
    try:
        return CallNFA(Form(parsed, spans, counting, None), mode, effort)
    except UnsupportedError:
        return CallNFA(Form(parsed, spans, counting, "any"), mode, effort)


class CallNFA(OrderedNFA):
    """`search` and `findall` start at `restart`, which tries the pattern or skips a character.

    After a match, `findall` goes back there. It takes no empty match, since after one it tries the
    same position again for a longer one.
    """

    def __init__(self, form: Form, mode: Mode, effort: Effort) -> None:
        effort.spend(_UNITS_PER_NODE * form.tree.root.size)
        nfa = unfolded(build_nfa(to_postfix(form.tree, False)), _MOST_COPIES)
        effort.spend(_UNITS_PER_COPY * len(nfa.states) if form.tree.recalls else 0)
        super().__init__(Symbols([nfa], isinstance(form.tree.pattern, str), effort), effort)
        self.form = form
        self.mode = mode
        self.main = OrderedBody(needs_text_end=mode == "fullmatch")
        self.start = self.add(nfa, self.main, must_consume=mode == "findall")
        self.restart = NOWHERE
        if mode in ("search", "findall"):
            self._add_restart()
        self.lookaheads_in = self._lookaheads_in_lookbehinds()

    def _add_restart(self) -> None:
        self.restart = len(self.states)
        skip = self.restart + 1
        self.states += [
            OrderedState("split", self.main, next=self.start, other=skip),
            OrderedState("chars", self.main, next=self.restart, symbols=self.symbols.everything),
        ]
        self.never_asked.add(skip)  # whether a later start would match does not matter to this one
        self.start = self.restart
        if self.mode == "findall":
            for end in self.main.ends:
                self.states[end].next = self.restart

    def _lookaheads_in_lookbehinds(self) -> dict[int, list[int]]:
        """By the first state of a lookbehind's body, those of the lookaheads in it, if any."""
        found = {}
        for state in self.states:
            if state.kind == "look" and state.source.behind and state.other not in found:
                inside = [self.states[number] for number in self.reachable(state.other)]
                looks = [each for each in inside if each.kind == "look"]
                found[state.other] = [look.other for look in looks if not look.source.behind]
        return {body: starts for body, starts in found.items() if starts}

    @cached_property
    def has_loop_behind(self) -> bool:
        """Whether a lookahead in a lookbehind has a loop. Its paths are then only estimated."""
        starts = [start for each in self.lookaheads_in.values() for start in each]
        return not self.leading_to_loops.isdisjoint(starts)

    def cannot_fail(self) -> set[int]:
        """The states from which splits alone lead to a match, wherever they are met."""
        if self.mode == "fullmatch" or self.form.guesses:
            return set()
        splits: dict[int, list[int]] = {}
        for number, state in enumerate(self.states):
            if state.kind in ("split", "save"):
                splits.setdefault(state.next, []).append(number)
                splits.setdefault(state.other, []).append(number)
        found = list(self.main.ends)
        for number in found:
            found += splits.pop(number, ())
        return set(found)

    @cached_property
    def leading_to_loops(self) -> set[int]:
        """The states from which a cycle can be reached: all but those that are peeled off."""
        sources: list[list[int]] = [[] for _ in self.states]
        ways_on = [0] * len(self.states)
        for number, state in enumerate(self.states):
            for target in (state.next, state.other):
                if target != NOWHERE:
                    sources[target].append(number)
                    ways_on[number] += 1
        peeled = [number for number, ways in enumerate(ways_on) if not ways]
        for target in peeled:
            for number in sources[target]:
                ways_on[number] -= 1
                if not ways_on[number]:
                    peeled.append(number)
        return {number for number, ways in enumerate(ways_on) if ways}
