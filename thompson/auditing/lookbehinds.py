"""What a pattern can learn of the text before a position: its *past*."""

from typing import NamedTuple

from thompson.auditing.automaton import Automaton, Node
from thompson.auditing.graphs import Effort, TooHard
from thompson.auditing.symbols import bits_of
from thompson.nfa.anchors import NOTHING, holds
from thompson.syntax import tree

AHEAD_TESTS = {tree.AHEAD, tree.NOT_AHEAD, tree.LAST_LINE_END, tree.BOUNDARY, tree.NOT_BOUNDARY}
BEHIND_TESTS = {tree.BEHIND, tree.NOT_BEHIND, tree.BOUNDARY, tree.NOT_BOUNDARY}


class Past(NamedTuple):
    before: int  # a character that no anchor can tell from the real one
    threads: frozenset[int]  # the nodes that the bodies of lookbehinds have come to


def alike_for(automaton: Automaton, tests: set[int]) -> dict[int, int]:
    """For each symbol, and for NOTHING, the first that these anchors treat in the same way."""
    anchors = [node.source for node in automaton.nodes if node.kind == "anchor"]
    sets = {anchor.chars for anchor in anchors if anchor.test in tests}
    firsts: dict[tuple[bool, ...], int] = {}
    return {
        code: firsts.setdefault(tuple([code in chars for chars in sets]), code)
        for code in [*automaton.symbols.codes, NOTHING]
    }


class Lookbehinds:
    """A DFA whose states are pasts. It starts the body of every lookbehind at every position."""

    def __init__(self, automaton: Automaton, effort: Effort) -> None:
        self._automaton = automaton
        self._effort = effort
        self._before = alike_for(automaton, BEHIND_TESTS)
        self._after = alike_for(automaton, AHEAD_TESTS)
        nodes = automaton.nodes
        looks = [node for node in nodes if node.kind == "look"]
        bodies = {node.other for node in looks if nodes[node.other].scope.is_behind}
        depth = {scope: i for i, scope in enumerate(automaton.scopes)}
        self._starts = sorted(bodies, key=lambda start: -depth[nodes[start].scope])
        self._reached: dict[tuple[Past, int], set[int]] = {}
        self.first = Past(self._before[NOTHING], frozenset())
        if any(node.scope.is_behind and self._looks_far_ahead(node) for node in nodes):
            raise TooHard("a lookbehind has a lookahead or $ inside it")

    def _looks_far_ahead(self, node: Node) -> bool:
        if node.kind == "look":
            return not self._automaton.nodes[node.other].scope.is_behind
        return node.kind == "anchor" and node.source.test == tree.LAST_LINE_END

    def after(self, past: Past, symbol: int) -> Past:
        nodes = self._automaton.nodes
        code = self._automaton.symbols.codes[symbol]
        reached = self.reached(past, self._after[code])
        self._effort.spend(2 + len(reached) // 4)
        threads = [nodes[i].next for i in reached if nodes[i].symbols >> symbol & 1]
        return Past(self._before[code], frozenset(threads))

    def arrivals(self, symbols: int) -> dict[Past, list[tuple[Past, int]]]:
        """Every past of a text of these symbols, with each past and symbol that leads to it."""
        arrivals: dict[Past, list[tuple[Past, int]]] = {self.first: []}
        pasts = [self.first]
        for past in pasts:
            for symbol in bits_of(symbols):
                later = self.after(past, symbol)
                pasts += [] if later in arrivals else [later]
                arrivals.setdefault(later, []).append((past, symbol))
        return arrivals

    def reached(self, past: Past, after: int) -> set[int]:
        """The nodes of the bodies that free moves lead to. A body whose end is there has matched.

        A body has one width, so an atomic group in it changes nothing.
        """
        if (past, after) in self._reached:
            return self._reached[past, after]
        nodes = self._automaton.nodes
        reached = self._reached[past, after] = set()
        waiting = [*past.threads, *self._starts]
        held: list[Node] = []  # inner lookbehinds, which wait until their own bodies are settled
        while waiting or held:
            if not waiting:
                held.sort(key=lambda look: -self._starts.index(look.other))
                look = held.pop()
                has_matched = not reached.isdisjoint(nodes[look.other].scope.ends)
                waiting += [look.next] if has_matched != look.source.negated else []
                continue
            number = waiting.pop()
            node = nodes[number]
            if number in reached:
                continue
            reached.add(number)
            if node.kind == "look":
                held.append(node)
            elif node.kind == "split":
                waiting += [node.next, node.other]
            elif node.kind == "anchor":
                waiting += [node.next] if holds(node.source, past.before, after, False) else []
            elif node.kind in ("atomic", "commit"):
                waiting.append(node.next)
        self._effort.spend(len(reached))
        return reached
