"""A *place* is all that a pattern can learn about one position in a text: what succeeds from it.

What succeeds to the right of a position, its *future*, follows from its symbol and the next place.
Likewise its *past*, which is what lookbehinds find, follows from the place before. So the pasts are
found by a subset construction that runs forward, and then the places by one that runs backward from
the end. Every text is exactly one path through the places.

A lookahead or `$` inside a lookbehind makes the past depend on the future. The forward construction
then tries each outcome that those *far tests* can have together, and the backward one keeps the
steps that prove true.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from thompson.automata.classes import bits_of, first_bit, representatives
from thompson.automata.graphs import Effort, TooHard
from thompson.automata.ordered import NOWHERE, OrderedBody, OrderedNFA, OrderedState
from thompson.nfa.anchors import NOTHING, holds
from thompson.syntax import atoms, tree

_NEWLINE = 10
_UNITS_PER_PLACE = 20
_BITS_PER_UNIT = 256  # of a long integer that is kept
_AHEAD_TESTS = {tree.AHEAD, tree.NOT_AHEAD, tree.LAST_LINE_END, tree.BOUNDARY, tree.NOT_BOUNDARY}
_BEHIND_TESTS = {tree.BEHIND, tree.NOT_BEHIND, tree.BOUNDARY, tree.NOT_BOUNDARY}


class Side(NamedTuple):
    """The past or the future of a position."""

    code: int  # a character that no anchor can tell from the real neighbour, or NOTHING
    finishers: int  # a bit for each body and `chars` state that consumes it and goes on to the end
    is_last_newline: bool = False


END = Side(NOTHING, 0)


class Place:
    """`finishing` has, for each body, the states from which it comes to its end."""

    def __init__(self, past: Side, future: Side) -> None:
        self.past = past
        self.future = future
        self.finishing: dict[OrderedBody, set[int]] = {}
        self.finishers = 0  # those of its neighbours, if every set had the symbol between
        self.onward: dict[Place, int] = {}  # the symbols that lead to each next place
        self.toward_end: tuple[int, Place] | None = None  # the first step of a shortest way
        self.distance = 0  # the length of that way

    @property
    def is_end(self) -> bool:
        return self.future.code == NOTHING

    def passes(self, test: OrderedState, states: list[OrderedState]) -> bool:
        """Whether an anchor or a lookaround holds here, or a split takes its first way."""
        if test.kind == "split":
            return not self.tries_other(test)
        if test.kind == "anchor":
            return holds(test.source, self.past.code, self.future.code, self.future.is_last_newline)
        return (test.other in self.finishing[states[test.other].body]) != bool(test.source.negated)

    def tries_other(self, split: OrderedState) -> bool:
        return split.next not in self.finishing[split.body]


def _inside(automaton: OrderedNFA, tests: Sequence[int]) -> list[int]:
    """The states in the bodies that these open."""
    states = automaton.states
    around = {states[test].body for test in tests if states[test].kind == "atomic"}
    waiting = [states[test].other for test in tests if states[test].kind == "look"]
    waiting += [states[test].next for test in tests if states[test].kind == "atomic"]
    found: dict[int, None] = {}
    for number in waiting:
        if number != NOWHERE and number not in found and states[number].body not in around:
            found[number] = None
            waiting += states[number].next, states[number].other
    return list(found)


def _consulted(automaton: OrderedNFA, numbers: Sequence[int], bodies: set[OrderedBody]) -> set[int]:
    """The states whose success can decide a choice. Any other would only make more places."""
    states = automaton.states
    waiting = [*automaton.asked]
    waiting += [states[each].next for each in numbers if states[each].kind == "split"]
    waiting += [states[each].other for each in numbers if states[each].kind in ("split", "look")]
    found = {NOWHERE, *automaton.never_asked}
    for number in waiting:
        if number not in found and states[number].body in bodies:
            found.add(number)
            if states[number].kind != "accept":
                waiting.append(states[number].next)
    return found - {NOWHERE, *automaton.never_asked}


def _alike_for(anchors: list[tree.Anchor], tests: set[int], codes: list[int]) -> dict[int, int]:
    """For each code, and NOTHING, the first that the anchors with these tests treat alike."""
    sets = {anchor.chars for anchor in anchors if anchor.test in tests}
    if any(anchor.test == tree.NOT_BOUNDARY for anchor in anchors):
        sets.add(atoms.ANYTHING.chars)  # it may tell an empty text from any other
    return representatives([*codes, NOTHING], sets)


def _is_far_test(state: OrderedState) -> bool:
    if state.kind == "look":
        return state.body.is_behind and not state.source.behind
    is_dollar = state.kind == "anchor" and state.source.test == tree.LAST_LINE_END
    return state.body.is_behind and is_dollar


def _far_tests(automaton: OrderedNFA, numbers: Sequence[int]) -> list[list[int]]:
    """In groups that test the same, such as the copies in a counted repeat."""
    groups: dict[object, list[int]] = {}
    for number in numbers:
        if _is_far_test(automaton.states[number]):
            groups.setdefault(automaton.shape_of_test(number), []).append(number)
    return list(groups.values())


class Places:
    """They decide every choice and test of the automaton, or only some `tests` of its pattern.

    Those are anchors, lookarounds and the beginnings of atomic groups. The fewer there are, the
    fewer the places.
    """

    def __init__(
        self, automaton: OrderedNFA, effort: Effort, tests: Sequence[int] | None = None
    ) -> None:
        self.automaton = automaton
        self._effort = effort
        self._known: dict[tuple[Side, Side], Place] = {}
        states = automaton.states
        inside = range(len(states)) if tests is None else _inside(automaton, tests)
        numbers = [*(tests or ()), *inside]
        bodies = {states[number].body for number in inside}
        anchors = [states[each].source for each in numbers if states[each].kind == "anchor"]
        self._before = _alike_for(anchors, _BEHIND_TESTS, automaton.symbols.codes)
        self._after = _alike_for(anchors, _AHEAD_TESTS, automaton.symbols.codes)
        self._beginning = Side(self._before[NOTHING], 0)
        self._bodies = [each for each in automaton.bodies[::-1] if each in bodies]  # inner first
        self._far_tests = _far_tests(automaton, inside)
        has_dollar = any(anchor.test == tree.LAST_LINE_END for anchor in anchors)
        self._newline = _NEWLINE if has_dollar else None
        self._sources: dict[int, list[int]] = defaultdict(list)  # of free moves
        self._bits: list[tuple[OrderedBody, int]] = []
        self._behind_bits = 0
        self._feeding: dict[OrderedBody, dict[int, int]] = {body: {} for body in self._bodies}
        self._consuming: dict[int, int] = {}  # the bits of the states with each set of symbols
        effort.spend(3 * len(numbers))
        for number in _consulted(automaton, numbers, bodies):
            state = states[number]
            if state.kind == "chars":
                self._add_bits(number, state)
            elif state.kind != "accept":
                self._sources[state.next].append(number)
            if state.kind == "split" and state.other != state.next:
                self._sources[state.other].append(number)
        self._bits_on = cache(self._bits_consuming)

    def _add_bits(self, number: int, state: OrderedState) -> None:
        body: OrderedBody | None = state.body
        while body is not None and body in self._feeding:
            self._effort.spend(len(self._bits) // _BITS_PER_UNIT)
            bit = 1 << len(self._bits)
            self._bits.append((body, number))
            self._feeding[body][state.next] = self._feeding[body].get(state.next, 0) | bit
            self._consuming[state.symbols] = self._consuming.get(state.symbols, 0) | bit
            if body.is_behind:
                self._behind_bits |= bit
            body = body.outer

    def _bits_consuming(self, symbol: int, is_behind: bool) -> int:
        bits = sum(bits for mask, bits in self._consuming.items() if mask >> symbol & 1)
        return bits & (self._behind_bits if is_behind else ~self._behind_bits)

    def of_all_texts(self, symbols: int, longest: float = math.inf) -> list[Place]:
        """Every place in a text of these symbols, the nearest to the end first. Call it once.

        It may leave out those that only a text of over `longest` symbols has.
        """
        afters = [self._after[code] for code in self.automaton.symbols.codes]
        arrivals = {
            later: [(past, symbol, self._bits_on(symbol, False)) for past, symbol in each]
            for later, each in self._arrivals(symbols, longest).items()
        }
        places = [self._place(past, END) for past in arrivals]
        for later in places:
            if later.distance >= longest:
                break
            # Most symbols lead back to the same few places, so they are sorted first.
            groups: dict[tuple[Side, int, int], int] = {}
            for past, symbol, bits in arrivals[later.past]:
                group = past, afters[symbol], later.finishers & bits
                groups[group] = groups.get(group, 0) | 1 << symbol
            self._effort.spend(len(arrivals[later.past]) + 4 * len(groups))
            for (past, *_), mask in groups.items():
                place = self._place(past, self._future_before(later, first_bit(mask)))
                if self._far_tests:
                    mask = self._leading_to(later, place, mask)
                if not mask:
                    continue
                place.onward[later] = mask
                if place.toward_end is None:
                    place.toward_end = first_bit(mask), later
                    place.distance = later.distance + 1
                    places.append(place)
        return self._reached(places) if self._far_tests else places

    def first_of(self, places: list[Place]) -> list[Place]:
        """Those with which a text can begin."""
        return [place for place in places if place.past == self._beginning]

    def _leading_to(self, later: Place, place: Place, symbols: int) -> int:
        true = [each for each in bits_of(symbols) if self._past_after(place, each) == later.past]
        return sum(1 << symbol for symbol in true)

    def _reached(self, places: list[Place]) -> list[Place]:
        """Without those whose past came only of a wrong outcome of a far test."""
        waiting = self.first_of(places)
        reached = set(waiting)
        for place in waiting:
            new = place.onward.keys() - reached
            reached |= new
            waiting += new
        return [place for place in places if place in reached]

    def _arrivals(self, symbols: int, longest: float) -> dict[Side, list[tuple[Side, int]]]:
        """Every past of a text of these symbols, with each past and symbol that leads to it."""
        codes = self.automaton.symbols.codes
        arrivals: dict[Side, list[tuple[Side, int]]] = {self._beginning: []}
        pasts = [self._beginning]
        guesses = self._far_outcomes(symbols, longest)
        for past in pasts:
            possible = cache(partial(self._looking_back, past, guesses))
            for symbol in bits_of(symbols):
                places = possible(self._after[codes[symbol]])
                self._effort.spend(2 * len(places))
                for later in dict.fromkeys([self._past_after(each, symbol) for each in places]):
                    if later not in arrivals:
                        pasts.append(later)
                    arrivals.setdefault(later, []).append((past, symbol))
        return arrivals

    def _far_outcomes(self, symbols: int, longest: float) -> list[dict[int, bool]]:
        """The ways in which the far tests can come out together, which their own places show."""
        if not self._far_tests:
            return [{}]
        states = self.automaton.states
        tests = [alike[0] for alike in self._far_tests]
        try:
            places = Places(self.automaton, self._effort, tests).of_all_texts(symbols, longest)
        except RecursionError:  # one level for each far test inside another
            raise TooHard("the lookarounds are nested too deeply") from None
        self._effort.spend(len(places) * len(tests))
        ways = {tuple([place.passes(states[test], states) for test in tests]) for place in places}
        groups = list(enumerate(self._far_tests))
        return [{test: way[i] for i, alike in groups for test in alike} for way in sorted(ways)]

    def _looking_back(self, past: Side, guesses: list[dict[int, bool]], after: int) -> list[Place]:
        """Places with only the lookbehinds settled: one for each guess at the far tests."""
        bodies = [body for body in self._bodies if body.is_behind]
        places = []
        for outcomes in guesses:
            places.append(Place(past, Side(after, 0)))
            self._settle(places[-1], bodies, outcomes)
        return places

    def of_text(self, symbols: list[int]) -> list[Place]:
        """The place at each position of one text.

        A pass in each direction settles one more level of the lookarounds' nesting.
        """
        places = [self._place(self._beginning, END)] * (len(symbols) + 1)
        while True:
            earlier = places.copy()
            self._effort.spend(4 * len(symbols))
            for at in reversed(range(len(symbols))):
                future = self._future_before(places[at + 1], symbols[at])
                places[at] = self._place(places[at].past, future)
            if not self._behind_bits and len(set(self._before.values())) == 1:
                return places
            for at, symbol in enumerate(symbols):
                past = self._past_after(places[at], symbol)
                places[at + 1] = self._place(past, places[at + 1].future)
            if places == earlier:
                return places

    def _past_after(self, earlier: Place, symbol: int) -> Side:
        code = self.automaton.symbols.codes[symbol]
        return Side(self._before[code], earlier.finishers & self._bits_on(symbol, True))

    def _future_before(self, later: Place, symbol: int) -> Side:
        code = self.automaton.symbols.codes[symbol]
        finishers = later.finishers & self._bits_on(symbol, False)
        return Side(self._after[code], finishers, code == self._newline and later.is_end)

    def _place(self, past: Side, future: Side) -> Place:
        place = self._known.get((past, future))
        if place is None:
            place = self._known[past, future] = Place(past, future)
            self._settle(place, self._bodies, {})
            self._effort.spend(_UNITS_PER_PLACE)
        return place

    def _settle(self, place: Place, bodies: list[OrderedBody], outcomes: dict[int, bool]) -> None:
        seeds = {
            body: [] if body.needs_text_end and not place.is_end else list(body.ends)
            for body in bodies
        }
        for bit in bits_of(place.past.finishers | place.future.finishers):
            body, number = self._bits[bit]
            seeds[body].append(number)
        for body in bodies:
            self._find_finishing(place, body, seeds[body], outcomes)

    def _find_finishing(
        self, place: Place, body: OrderedBody, found: list[int], outcomes: dict[int, bool]
    ) -> None:
        """Follow the free moves backward. The bodies inside this one are settled already."""
        states = self.automaton.states
        feeding = self._feeding[body]
        finishing = place.finishing[body] = set(found)
        for target in found:
            place.finishers |= feeding.get(target, 0)
            for number in self._sources[target]:
                state = states[number]
                if number in finishing:
                    continue
                if state.kind == "split":
                    # An atomic group takes its first way to its own end, whatever follows.
                    leads = state.body is body or target == state.next or place.tries_other(state)
                elif state.kind == "atomic":
                    leads = states[target].body is not body
                elif state.kind in ("commit", "save"):
                    leads = True
                elif number in outcomes:
                    leads = outcomes[number]
                else:
                    leads = place.passes(state, states)
                if leads:
                    finishing.add(number)
                    found.append(number)
        self._effort.spend(2 + 2 * len(found))
