"""A *place* is all that matters about one position in a text: its past, and what succeeds from it.

What succeeds from a position follows from its symbol and from what succeeds at the next position.
So the places are found by a subset construction that runs backward from the end of the text, and
every text is exactly one path through them.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from thompson.auditing.automaton import NOWHERE, Automaton, Node, Scope
from thompson.auditing.graphs import Effort
from thompson.auditing.lookbehinds import AHEAD_TESTS, Lookbehinds, Past, alike_for
from thompson.auditing.symbols import bits_of, first_bit
from thompson.nfa.anchors import NOTHING, holds
from thompson.syntax import tree

_NEWLINE = 10
_UNITS_PER_PLACE = 20


class Key(NamedTuple):
    past: Past
    after: int  # a character that no anchor can tell from the real one; NOTHING at the end
    is_last_newline: bool
    future: int  # a bit for each scope and `chars` node that consumes here, and goes on to end it


class Place:
    """`finishing` has, for each scope, the nodes from which it comes to its end."""

    def __init__(self, key: Key, number: int, behind: set[int]) -> None:
        self.key = key
        self.number = number
        self.behind = behind
        self.finishing: dict[Scope, set[int]] = {}
        self.earlier_future = 0  # the `future` of the position before, if every set had its symbol
        self.onward: dict[Place, int] = {}  # the symbols that lead to each next place
        self.toward_end: tuple[int, Place] | None = None  # the first step of a shortest way

    def passes(self, node: Node, nodes: list[Node]) -> bool:
        """Whether an anchor or a lookaround holds here."""
        if node.kind == "anchor":
            return holds(node.source, self.key.past.before, *self.key[1:3])
        body = nodes[node.other].scope
        if body.is_behind:
            return self.behind.isdisjoint(body.ends) == bool(node.source.negated)
        return (node.other in self.finishing[body]) != bool(node.source.negated)

    def tries_other(self, split: Node) -> bool:
        return split.next not in self.finishing[split.scope]


def _consulted(automaton: Automaton) -> set[int]:
    """The nodes whose success can decide a choice. Any other would only make more places."""
    nodes = automaton.nodes
    waiting = [node.next for node in nodes if node.kind == "split"]
    waiting += [node.other for node in nodes if node.kind in ("split", "look")]
    found = {automaton.restart + 1} if automaton.restart != NOWHERE else set()
    skipping = set(found)  # whether a later start would match does not matter to this one
    for number in waiting:
        if number not in found and number != NOWHERE and not nodes[number].scope.is_behind:
            found.add(number)
            waiting += [] if nodes[number].kind == "accept" else [nodes[number].next]
    return found - skipping


class Places:
    def __init__(self, automaton: Automaton, effort: Effort) -> None:
        self.automaton = automaton
        self.lookbehinds = Lookbehinds(automaton, effort)
        self._effort = effort
        self._known: dict[Key, Place] = {}
        self._after = alike_for(automaton, AHEAD_TESTS)
        self._scopes = [scope for scope in reversed(automaton.scopes) if not scope.is_behind]
        nodes = automaton.nodes
        tests = {node.source.test for node in nodes if node.kind == "anchor"}
        self._newline = _NEWLINE if tree.LAST_LINE_END in tests else None
        self._sources: list[list[int]] = [[] for _ in nodes]  # of free moves
        self._bits: list[tuple[Scope, int]] = []
        self._feeding: dict[Scope, dict[int, int]] = {scope: {} for scope in self._scopes}
        self._consuming: dict[int, int] = {}  # the bits of the nodes with each set of symbols
        effort.spend(3 * len(nodes))
        for number in _consulted(automaton):
            node = nodes[number]
            if node.kind == "chars":
                self._add_bits(number, node)
            elif node.kind != "accept":
                self._sources[node.next].append(number)
            if node.kind == "split" and node.other != node.next:
                self._sources[node.other].append(number)
        self._by_symbol = cache(self._bits_consuming)

    def _bits_consuming(self, symbol: int) -> int:
        return sum(bits for mask, bits in self._consuming.items() if mask >> symbol & 1)

    def _add_bits(self, number: int, node: Node) -> None:
        scope: Scope | None = node.scope
        while scope is not None:
            bit = 1 << len(self._bits)
            self._bits.append((scope, number))
            self._feeding[scope][node.next] = self._feeding[scope].get(node.next, 0) | bit
            self._consuming[node.symbols] = self._consuming.get(node.symbols, 0) | bit
            scope = scope.outer

    def of_all_texts(self, symbols: int) -> list[Place]:
        """Every place in a text of these symbols, the nearest to the end first. Call it once."""
        arrivals = {
            later: [(past, symbol, self._by_symbol(symbol)) for past, symbol in each]
            for later, each in self.lookbehinds.arrivals(symbols).items()
        }
        afters = [self._after[code] for code in self.automaton.symbols.codes]
        places = [self.at_end(past) for past in arrivals]
        for later in places:
            # Most symbols lead back to the same few places, so they are sorted first.
            groups: dict[tuple[Past, int, int], int] = {}
            for past, symbol, bits in arrivals[later.key.past]:
                group = past, afters[symbol], later.earlier_future & bits
                groups[group] = groups.get(group, 0) | 1 << symbol
            self._effort.spend(len(arrivals[later.key.past]) + 4 * len(groups))
            for (past, *_), mask in groups.items():
                place = self.before(later, past, first_bit(mask))
                place.onward[later] = mask
                if place.toward_end is None:
                    place.toward_end = first_bit(mask), later
                    places.append(place)
        return places

    def of_text(self, symbols: list[int]) -> list[Place]:
        """The place at each position of one text."""
        pasts = [self.lookbehinds.first]
        for symbol in symbols:
            pasts.append(self.lookbehinds.after(pasts[-1], symbol))
        places = [self.at_end(pasts.pop())]
        for symbol in reversed(symbols):
            places.append(self.before(places[-1], pasts.pop(), symbol))
        return places[::-1]

    def at_end(self, past: Past) -> Place:
        return self._place(Key(past, NOTHING, False, 0))

    def before(self, later: Place, past: Past, symbol: int) -> Place:
        code = self.automaton.symbols.codes[symbol]
        is_last_newline = code == self._newline and later.key.after == NOTHING
        future = later.earlier_future & self._by_symbol(symbol)
        return self._place(Key(past, self._after[code], is_last_newline, future))

    def _place(self, key: Key) -> Place:
        place = self._known.get(key)
        if place is None:
            behind = self.lookbehinds.reached(key.past, key.after)
            place = self._known[key] = Place(key, len(self._known), behind)
            seeds = {scope: list(scope.ends) for scope in self._scopes}
            if self.automaton.mode == "fullmatch" and key.after != NOTHING:
                seeds[self.automaton.main] = []
            for bit in bits_of(key.future):
                seeds[self._bits[bit][0]].append(self._bits[bit][1])
            for scope in self._scopes:
                self._find_finishing(place, scope, seeds[scope])
            self._effort.spend(_UNITS_PER_PLACE)
        return place

    def _find_finishing(self, place: Place, scope: Scope, found: list[int]) -> None:
        """Follow the free moves backward. The scopes inside this one are settled already."""
        nodes = self.automaton.nodes
        feeding = self._feeding[scope]
        finishing = place.finishing[scope] = set(found)
        for target in found:
            place.earlier_future |= feeding.get(target, 0)
            for number in self._sources[target]:
                node = nodes[number]
                if number in finishing:
                    continue
                if node.kind == "split":
                    # An atomic group takes its first way to its own end, whatever follows.
                    leads = node.scope is scope or target == node.next or place.tries_other(node)
                elif node.kind == "atomic":
                    leads = nodes[target].scope is not scope
                else:
                    leads = node.kind == "commit" or place.passes(node, nodes)
                if leads:
                    finishing.add(number)
                    found.append(number)
        self._effort.spend(2 + 2 * len(found))
