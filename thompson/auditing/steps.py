"""The steps that `re` takes: exactly on one text, and at most on all texts of a length.

A *step* is one arrival in a state of the NFA. Paths that are in the same state at the same position
do the same from there on, so they are counted together, and a count of 10²⁰ costs no more than one.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from heapq import heappop, heappush
from itertools import islice
from typing import NamedTuple

from thompson.auditing.automaton import CallNFA
from thompson.auditing.paths import free_moves
from thompson.automata.classes import bits_of
from thompson.automata.graphs import Effort, TooHard, strong_components
from thompson.automata.ordered import NOWHERE
from thompson.automata.places import Place, Places
from thompson.automata.results import Mode
from thompson.nfa.backtracking import visits
from thompson.nfa.build import build_nfa
from thompson.syntax.postfix import to_postfix
from thompson.syntax.tree import Tree

_MOST_BACKTRACKING = 20_000  # steps
_UNITS_PER_STATE, _UNITS_PER_MOVE = 8, 2


class Spread(NamedTuple):
    """What the free moves make of one path."""

    steps: int
    ways: dict[int, int]  # to each `chars` state
    lookbehinds: dict[int, int]  # to each of those, whose bodies are not in the `steps`


class Count(NamedTuple):
    steps: int
    consumed: int  # characters, over all the paths


def steps_by_backtracking(
    parsed: Tree, mode: Mode, text: str | bytes, pos: int, effort: Effort
) -> float:
    """For a pattern whose paths cannot be counted together. Infinite if there are too many."""
    nfa = build_nfa(to_postfix(parsed, False))
    steps = sum(1 for _ in islice(visits(nfa, text, mode, True, pos), _MOST_BACKTRACKING))
    effort.spend(_UNITS_PER_STATE * steps)
    return steps if steps < _MOST_BACKTRACKING else math.inf


class StepCounter:
    def __init__(self, automaton: CallNFA, effort: Effort) -> None:
        self.automaton = automaton
        self.effort = effort
        self.places = Places(automaton, effort)
        self._ranks = self._in_order_of_free_moves()
        self.spread = cache(self._spread)
        self._symbol_of = cache(automaton.symbols.of)

    def _in_order_of_free_moves(self) -> dict[int, int]:
        """A rank for each state, above those of the states that lead to it."""
        states = self.automaton.states
        self.effort.spend(_UNITS_PER_STATE * len(states))

        def successors(number: int) -> list[int]:
            state = states[number]
            targets = [] if state.kind == "chars" else [state.next, state.other]
            return [target for target in targets if target != NOWHERE]

        order = strong_components(range(len(states)), successors)  # there is no cycle
        return {number: rank for rank, (number,) in enumerate(order)}

    def _spread(self, start: int, place: Place | None) -> Spread:
        ways = {start: 1}
        waiting = [(self._ranks[start], start)]
        while waiting:
            _, number = heappop(waiting)
            for target in free_moves(self.automaton, number, place):
                if target not in ways:
                    heappush(waiting, (self._ranks[target], target))
                ways[target] = ways.get(target, 0) + ways[number]
        self.effort.spend(_UNITS_PER_MOVE * len(ways))
        spread = Spread(sum(ways.values()), {}, {})
        for number, count in ways.items():
            state = self.automaton.states[number]
            if state.kind == "chars":
                spread.ways[number] = count
            elif state.kind == "look" and state.source.behind:
                spread.lookbehinds[number] = count
        return spread

    def on(self, text: str | bytes, pos: int = 0) -> Count:
        states = self.automaton.states
        symbols = list(map(self._symbol_of, text))
        places = self.places.of_text(symbols)
        paths = {self.automaton.start: 1}
        steps = consumed = 0
        for symbol, place in zip(symbols[pos:], places[pos:], strict=False):
            later: dict[int, int] = {}
            for start, count in paths.items():
                spread = self.spread(start, place)
                self.effort.spend(1 + len(spread.ways) // 4)
                steps += count * spread.steps
                for number, ways in spread.ways.items():
                    state = states[number]
                    if state.symbols >> symbol & 1:
                        later[state.next] = later.get(state.next, 0) + count * ways
            paths = later
            consumed += sum(later.values())
        steps += sum(count * self.spread(start, places[-1]).steps for start, count in paths.items())
        return Count(steps, consumed)


Crowd = tuple[Place | None, frozenset[int]]  # a place, and the states that paths are in there
Transition = tuple[Crowd, list[tuple[int, int, int]]]  # each move is from, to, and in how many ways


class StepBound:
    """An upper bound on the steps over all texts, for one length after another.

    Texts that leave paths in the same states are merged, and for each state the larger number of
    paths is kept. So no text has more paths anywhere than the bound has, or has taken more steps.
    """

    def __init__(self, automaton: CallNFA, effort: Effort) -> None:
        if automaton.lookaheads_in:
            raise TooHard("a lookbehind has a lookahead inside it")
        self._counter = StepCounter(automaton, effort)
        self._automaton = automaton
        self._effort = effort
        self._transitions = cache(self._transitions_from)
        self._cost = cache(self._steps_of_spread)
        self._cost_behind = cache(self._steps_of_lookbehind)

    def longest_within(self, steps: int, enough: int, uses_places: bool, has_pos: bool) -> int:
        """No text of up to this length takes more than `steps`. It is -1 if none is proved.

        It looks no further than `enough`, or than its effort lasts. With places it knows which
        paths `re` never tries, which gives a better bound at a higher price.
        """
        if self._automaton.mode == "findall":
            steps //= 2  # after an empty match, a position is tried twice
        proved = -1
        with suppress(TooHard):
            for most in islice(self._by_length(uses_places, has_pos), enough + 1):
                if most > steps:
                    break
                proved += 1
            else:
                return enough  # also if every path has ended
        return proved

    def _by_length(self, uses_places: bool, has_pos: bool) -> Iterator[int]:
        first: list[Place] | list[None] = [None]
        if uses_places:
            every = self._counter.places.of_all_texts(self._automaton.symbols.everything)
            first = every if has_pos else self._counter.places.first_of(every)
        start = self._automaton.start
        paths = {(place, frozenset([start])): {start: 1} for place in first}
        steps = dict.fromkeys(paths, 0)
        while paths:
            for crowd, counts in paths.items():
                steps[crowd] += sum(n * self._cost(state, crowd[0]) for state, n in counts.items())
            yield max(steps.values())
            paths, steps = self._after_one_symbol(paths, steps)

    def _after_one_symbol(
        self, paths: dict[Crowd, dict[int, int]], steps: dict[Crowd, int]
    ) -> tuple[dict[Crowd, dict[int, int]], dict[Crowd, int]]:
        later_paths: dict[Crowd, dict[int, int]] = {}
        later_steps: dict[Crowd, int] = {}
        for crowd, counts in paths.items():
            for later, moves in self._transitions(crowd):
                self._effort.spend(4 + len(moves))
                arrived = dict.fromkeys(later[1], 0)
                for source, target, ways in moves:
                    arrived[target] += counts[source] * ways
                most = later_paths.setdefault(later, arrived)
                for state, count in arrived.items():
                    most[state] = max(most[state], count)
                later_steps[later] = max(later_steps.get(later, 0), steps[crowd])
        return later_paths, later_steps

    def _transitions_from(self, crowd: Crowd) -> list[Transition]:
        place, starts = crowd
        states = self._automaton.states
        tries = [
            (states[number].symbols, (start, states[number].next, ways))
            for start in sorted(starts)
            for number, ways in self._counter.spread(start, place).ways.items()
        ]
        onward = [(None, self._automaton.symbols.everything)]
        found = {}
        for later, symbols in onward if place is None else place.onward.items():
            for symbol in bits_of(symbols):
                self._effort.spend(2 + len(tries) // 4)
                moves = [move for wanted, move in tries if wanted >> symbol & 1]
                if moves:
                    found[later, *moves] = (later, frozenset([to for _, to, _ in moves])), moves
        return list(found.values())

    def _steps_of_spread(self, start: int, place: Place | None) -> int:
        spread = self._counter.spread(start, place)
        behind = sum(ways * self._cost_behind(look) for look, ways in spread.lookbehinds.items())
        return spread.steps + behind

    def _steps_of_lookbehind(self, look: int) -> int:
        """`re` reads the body forward, so it arrives in a state once for each way from there on."""
        states = self._automaton.states

        def successors(number: int) -> list[int]:
            state = states[number]
            targets = [state.next, state.other] if state.kind == "split" else [state.next]
            return [target for target in targets if target != NOWHERE]

        ways: dict[int, int] = {}
        steps = 0
        for (number,) in reversed(strong_components([states[look].other], successors)):
            ways[number] = sum(ways[target] for target in successors(number)) or 1
            inner = self._cost_behind(number) if states[number].kind == "look" else 0
            steps += ways[number] * (1 + inner)
        self._effort.spend(_UNITS_PER_STATE * len(ways))
        return steps
