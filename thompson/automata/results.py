"""Whether two patterns give the same result in a call: the same span, and the same groups.

A place says which way each choice succeeds. So along the places of a text, the path that `re`
returns can be followed from left to right, with no going back. Follow it for both patterns at once,
and note the slots that they last saved at different positions. The texts on which the results
differ are then the paths to the end of a finite graph, in which a shortest one is easy to find.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Literal, NamedTuple, get_args

from thompson.automata.classes import Symbols, first_bit
from thompson.automata.graphs import Effort, TooHard, shortest_path
from thompson.automata.ordered import OrderedBody, OrderedNFA
from thompson.automata.places import Place, Places
from thompson.nfa.states import NFA

Mode = Literal["search", "match", "fullmatch", "findall"]
Difference = Literal["only_first", "only_second", "differently"]
_START, _END = 1 << 0, 1 << 1  # the slots of the whole match, as bits
_EVERY_SLOT = -1
_UNITS_PER_MOMENT = 20
_UNITS_PER_MOVE = 3


class Strand(NamedTuple):
    """The match, or a lookahead whose groups end further on. A later one's saves replace its."""

    state: int
    slots: int  # those that it may still set


class Progress(NamedTuple):
    """How far one pattern has come. The `strands` are in the order in which `re` would run them."""

    phase: Literal["waiting", "running", "matched", "failed"]
    strands: tuple[Strand, ...] = ()


class Moment(NamedTuple):
    """Both patterns at one position."""

    place: Place
    attempts: tuple[Progress, ...] = (Progress("waiting"), Progress("waiting"))
    unequal_slots: int = 0
    has_agreed: bool = False  # on an earlier match of `findall`


def check_mode(mode: str) -> None:
    if mode not in get_args(Mode):
        raise ValueError(f"mode must be search, match, fullmatch or findall, not {mode!r}")


class Results:
    """For two NFAs that have their groups, and recall nothing. Its methods raise `TooHard`.

    If it is given a `longest`, it knows only the texts of up to that length, which takes less work.
    """

    def __init__(
        self,
        nfas: Sequence[NFA],
        symbols: Symbols,
        mode: Mode,
        effort: Effort,
        longest: float = math.inf,
    ) -> None:
        self._longest = longest
        self._mode = mode
        self._effort = effort
        self._has_equal_groups = nfas[0].groups == nfas[1].groups
        self._automaton = automaton = OrderedNFA(symbols, effort)
        self._starts: dict[tuple[int, bool], int] = {}  # by pattern, and whether it must consume
        for side, nfa in enumerate(nfas):
            body = OrderedBody(needs_text_end=mode == "fullmatch")
            for must_consume in (False, True) if mode == "findall" else (False,):
                self._starts[side, must_consume] = automaton.add(nfa, body, must_consume)
        automaton.asked += self._starts.values()
        self._slots_in = cache(self._slots_after)
        self._advanced = cache(self._advance)
        for state in automaton.states:
            is_kept = state.kind == "look" and not state.source.negated
            if is_kept and state.source.behind and self._slots_in(state.other):
                raise TooHard("groups inside a lookbehind cannot be compared")
        places = Places(automaton, effort)
        self._places = places.of_all_texts(symbols.everything, longest)
        self._first_places = places.first_of(self._places)

    def shortest(self, *kinds: Difference) -> list[int] | None:
        """The codes of a shortest text with one of these kinds of difference, or with any."""
        return self._shortest(self._first_places, kinds or get_args(Difference))

    def differ_from_any_position(self) -> bool:
        """As when the call is given a `pos`, so that the text before it can be looked at."""
        return self._shortest(self._places, get_args(Difference)) is not None

    def _shortest(self, places: list[Place], kinds: Sequence[Difference]) -> list[int] | None:
        def is_goal(moment: Moment) -> bool:
            if not moment.place.is_end:
                return False
            return any(self._difference(each) in kinds for each in self._settled(moment))

        found = shortest_path(map(Moment, places), self._steps, is_goal)
        if found is None or len(found[1]) > self._longest:
            return None
        return [self._automaton.symbols.codes[symbol] for symbol in found[1]]

    def _difference(self, last: Moment) -> Difference | None:
        first, second = (attempt.phase == "matched" for attempt in last.attempts)
        if first and second:
            return "differently" if last.unequal_slots or not self._has_equal_groups else None
        if not (first or second):
            return None
        if last.has_agreed:
            return "differently"
        return "only_first" if first else "only_second"

    def _steps(self, moment: Moment) -> Iterator[tuple[int, Moment]]:
        onward = sorted(moment.place.onward.items(), key=lambda pair: first_bit(pair[1]))
        for _, *rest in self._settled(moment):
            self._effort.spend(_UNITS_PER_MOMENT + _UNITS_PER_MOVE * len(onward))
            for later, symbols in onward:
                yield first_bit(symbols), Moment(later, *rest)  # type: ignore[arg-type]

    def _settled(self, moment: Moment, must_consume: bool = False) -> Iterator[Moment]:
        """After the free moves. If a match of `findall` ends here, also with the next begun."""
        (first, one), (second, other) = (
            self._advanced(attempt, moment.place, self._starts[side, must_consume])
            for side, attempt in enumerate(moment.attempts)
        )
        unequal = moment.unequal_slots & ~(one | other) | one ^ other
        yield Moment(moment.place, (first, second), unequal, moment.has_agreed)
        if self._mode == "findall" and one & other & _END and not unequal & _START:
            was_empty = bool(one & _START)
            yield from self._settled(Moment(moment.place, has_agreed=True), was_empty)

    def _advance(self, attempt: Progress, place: Place, start: int) -> tuple[Progress, int]:
        """The attempt once its strands have consumed the symbol, and the slots that they saved."""
        phase, strands = attempt
        saved = 0
        if phase == "waiting":
            if start not in place.finishing[self._automaton.states[start].body]:
                goes_on = self._mode in ("search", "findall")
                return Progress("waiting" if goes_on else "failed"), 0
            phase, strands, saved = "running", (Strand(start, _EVERY_SLOT),), _START
        later: dict[int, int] = {}
        for strand in strands:
            saved |= self._follow(strand, place, later)
        if saved & _END:
            phase = "matched"
        return Progress(phase, tuple([Strand(*each) for each in later.items() if each[1]])), saved

    def _follow(self, strand: Strand, place: Place, later: dict[int, int]) -> int:
        """Take a strand past its next symbol, into `later`. Gives the slots that it saves."""
        states = self._automaton.states
        number, slots = strand
        saved = 0
        while (state := states[number]).kind not in ("chars", "accept"):
            self._effort.spend(1)
            number = state.next
            if state.kind == "split" and place.tries_other(state):
                number = state.other
            elif state.kind == "save":
                bit = slots & 1 << state.slot
                saved |= bit
                for earlier in later:
                    later[earlier] &= ~bit
            elif state.kind == "look" and not state.source.negated:
                if inside := slots & self._slots_in(state.other):
                    saved |= self._follow(Strand(state.other, inside), place, later)
        if state.kind == "accept":
            return saved | slots & _END  # which only the match itself may set
        later.pop(state.next, None)  # an earlier strand with the same future has no say
        later[state.next] = slots
        return saved

    def _slots_after(self, start: int) -> int:
        states = [self._automaton.states[number] for number in self._automaton.reachable(start)]
        return sum({1 << state.slot for state in states if state.kind == "save"})
