"""The position automaton of a pattern with lookarounds or atomic groups.

The pattern runs beside the graph of places, which decides its tests. So a position is a state that
consumes, with the place that the text is in afterwards.
"""

from __future__ import annotations

from functools import cache

from thompson.automata.classes import Symbols, bits_of
from thompson.automata.graphs import Effort, TooHard, without_collecting
from thompson.automata.ordered import NOWHERE, OrderedBody, OrderedNFA
from thompson.automata.places import Place, Places
from thompson.errors import UnsupportedError
from thompson.nfa.states import NFA

MOST_EFFORT = 4_000_000  # about two seconds
_UNITS_PER_MOVE = 3


class PlacedPositions:
    """`labels`, `follow` and `accepting` are as in `PositionNFA`."""

    def __init__(self, nfa: NFA, codes: list[int]) -> None:
        self.labels = [0]
        self.follow: list[tuple[int, ...]] = []
        self.accepting: list[bool] = []
        self._effort = Effort(MOST_EFFORT)
        try:
            with without_collecting():
                self._build(nfa, codes)
        except TooHard:
            raise UnsupportedError("the automaton for these lookarounds is too large") from None

    def _build(self, nfa: NFA, codes: list[int]) -> None:
        symbols = Symbols([nfa], True, self._effort, codes)
        automaton = OrderedNFA(symbols, self._effort)
        pattern = OrderedBody()
        start = automaton.add(nfa, pattern)
        self._states = automaton.states
        places = Places(automaton, self._effort, automaton.tests_in(pattern))
        first_places = places.first_of(places.of_all_texts(symbols.everything))
        letters = [0] * len(symbols.codes)  # the bits of the alphabet that each symbol stands for
        for bit, code in enumerate(codes):
            letters[symbols.of(code)] |= 1 << bit
        waiting_from = cache(self._waiting)
        numbers: dict[tuple[int, int, Place], int] = {}
        positions = [(start, first_places)]  # where the pattern and the text may be after each
        for state, possible in positions:
            following = set()
            for place in possible:
                for number, mask, later in self._moves(waiting_from(state, place), place):
                    position = numbers.setdefault((number, mask, later), len(positions))
                    following.add(position)
                    if position == len(positions):
                        positions.append((self._states[number].next, [later]))
                        self.labels.append(sum(letters[symbol] for symbol in bits_of(mask)))
            self.follow.append(tuple(sorted(following)))
            at_end = [n for place in possible if place.is_end for n in waiting_from(state, place)]
            self.accepting.append(any(number in pattern.ends for number in at_end))

    def _moves(self, waiting: list[int], place: Place) -> list[tuple[int, int, Place]]:
        """Each state that can consume here, with the symbols that take it to each next place."""
        self._effort.spend(_UNITS_PER_MOVE * len(waiting) * len(place.onward))
        return [
            (number, shared, later)
            for number in waiting
            for later, mask in place.onward.items()
            if (shared := mask & self._states[number].symbols)
        ]

    def _waiting(self, start: int, place: Place) -> list[int]:
        """The `chars` and `accept` states that free moves lead to."""
        waiting = []
        reached = [start]
        seen = {start, NOWHERE}
        for number in reached:
            state = self._states[number]
            if state.kind in ("chars", "accept"):
                waiting.append(number)
                continue
            targets = [state.next, state.otherwise]
            if state.depends_on_place:
                targets = [state.next if place.passes(state, self._states) else state.otherwise]
            for target in targets:
                if target not in seen:
                    seen.add(target)
                    reached.append(target)
        self._effort.spend(_UNITS_PER_MOVE * len(reached))
        return waiting
