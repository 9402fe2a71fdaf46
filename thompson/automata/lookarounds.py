"""The position automaton of a pattern with lookarounds or atomic groups.

A *place* is all that the pattern can learn about one position: first its neighbouring symbols, and
then, for each body of a lookaround or atomic group, the states that can finish it from there. Every
text is one path through the graph of places. Bodies are added innermost first, each by a subset
construction that runs against its reading direction. The pattern itself then runs beside the graph.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from thompson.errors import UnsupportedError
from thompson.nfa.anchors import NOTHING, holds
from thompson.nfa.states import NFA

MAX_STEPS = 1_000_000  # free moves and edges followed, which is about two seconds
_DEEPEST = 50  # nested bodies, each of which recurses


class Layer(NamedTuple):
    """Where a state lies. The bodies in one layer never depend on each other."""

    looks: int
    backward: bool
    atomics: int  # within the innermost lookaround


class Place(NamedTuple):
    before: int  # a symbol that no anchor can tell from the real one
    after: int
    after_is_last: bool
    finishing: frozenset[tuple[Layer, int]]  # `chars` states that go on to the end of that layer


_MAIN = Layer(0, False, 0)
Edge = tuple[Place, int, Place]  # on any of the symbols in a mask


class LookaroundAutomaton:
    """`labels`, `follow` and `accepting` are as in `PositionNFA`."""

    def __init__(self, nfa: NFA, codes: list[int]) -> None:
        self.nfa = nfa
        self.codes = codes
        self.steps = 0
        self.layers = self.find_layers()
        self.masks = {
            i: sum(1 << bit for bit, code in enumerate(codes) if code in nfa.states[i].node.chars)
            for i in self.layers
            if nfa.states[i].kind == "chars"
        }
        self.known: dict[tuple[int, int, Layer, Place], tuple[list[int], bool]] = {}
        self.places, self.edges = self.neighbours()
        for layer in sorted(set(self.layers.values()) - {_MAIN}, reverse=True):
            self.add_layer(layer)
        self.run_pattern()

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise UnsupportedError("the automaton for these lookarounds is too large")

    def find_layers(self) -> dict[int, Layer]:
        layers = {}
        work = [(self.nfa.start, _MAIN, 0)]
        while work:
            i, layer, nested = work.pop()
            if i < 0 or i in layers:
                continue
            if nested > _DEEPEST:
                raise UnsupportedError(
                    f"automata take at most {_DEEPEST} nested lookarounds and atomic groups"
                )
            layers[i] = layer
            state = self.nfa.states[i]
            deeper = (state.kind == "atomic") - (state.kind == "commit")
            work.append(
                (state.next, layer._replace(atomics=layer.atomics + deeper), nested + deeper)
            )
            if state.kind == "look":
                work.append((state.other, Layer(layer.looks + 1, state.node.behind, 0), nested + 1))
            elif state.kind != "atomic":
                work.append((state.other, layer, nested))
        return layers

    def neighbours(self) -> tuple[list[Place], list[Edge]]:
        """The graph for anchors alone."""
        anchors = {s.node.chars for s in self.nfa.states if s.kind == "anchor"}
        alike: dict[tuple[bool, ...], int] = {}
        masks: dict[int, int] = {}
        for bit, code in enumerate(self.codes):
            example = alike.setdefault(tuple(code in chars for chars in anchors), code)
            masks[example] = masks.get(example, 0) | 1 << bit
        self.spend(len(masks) ** 3)
        onward = [(NOTHING, False), *product(masks, (False, True))]
        places = [Place(b, a, last, frozenset()) for b in (NOTHING, *masks) for a, last in onward]
        return places, [
            (place, masks[place.after], Place(place.after, after, last, frozenset()))
            for place in places
            for after, last in onward
            if place.after != NOTHING and place.after_is_last == (after == NOTHING)
        ]

    def reach(self, start: int, empty: int, layer: Layer, place: Place) -> tuple[list[int], bool]:
        """The `chars` states that free moves lead to, and whether they lead to the layer's end."""
        if (key := (start, empty, layer, place)) not in self.known:
            seen = {(start, empty)}
            work = [(start, empty)]
            ends = False
            for i, count in work:
                kind = self.nfa.states[i].kind
                if kind == "accept" or (kind == "commit" and self.layers[i] == layer):
                    ends = True
                elif kind != "chars":
                    work += [
                        move for move in self.moves(i, count, layer, place) if move not in seen
                    ]
                    seen.update(work[-2:])
            self.spend(len(work))
            self.known[key] = [i for i, _ in work if i in self.masks], ends
        return self.known[key]

    def moves(self, i: int, empty: int, layer: Layer, place: Place) -> list[tuple[int, int]]:
        state = self.nfa.states[i]
        match state.kind:
            case "split" if self.layers[i] == layer:
                return [(state.next, empty), (state.other, empty)]
            case "split" if not self.finishes(state.next, empty, self.layers[i], place):
                return [(state.other, empty)]  # an atomic group takes its first way that works
            case "enter":
                empty += 1
            case "check" if empty:
                return [(state.other, empty - 1)]
            case "anchor" if not holds(state.node, *place[:3]):
                return []
            case "look":
                if (
                    self.finishes(state.other, 0, self.layers[state.other], place)
                    == state.node.negated
                ):
                    return []
        return [(state.next, empty)]

    def finishes(self, start: int, empty: int, layer: Layer, place: Place) -> bool:
        waiting, ends = self.reach(start, empty, layer, place)
        return ends or any((layer, i) in place.finishing for i in waiting)

    def add_layer(self, layer: Layer) -> None:
        """Split each place by the states that can finish the layer from there."""
        inside = [
            i for i in self.masks if self.layers[i][:2] == layer[:2] and self.layers[i] >= layer
        ]
        against: dict[Place, list[tuple[int, Place]]] = {}
        for source, mask, target in self.edges:
            near, far = (source, target) if layer.backward else (target, source)
            against.setdefault(near, []).append((mask, far))
        self.places = [
            p for p in self.places if (p.before if layer.backward else p.after) == NOTHING
        ]
        self.edges = []
        origins = {place: place for place in self.places}
        for place in self.places:
            self.spend(len(inside))
            alive = [i for i in inside if self.finishes(self.nfa.states[i].next, 0, layer, place)]
            for mask, far in against.get(origins[place], ()):
                for part in self.parts(mask, alive):
                    more = {(layer, i) for i in alive if self.masks[i] & part}
                    split = far._replace(finishing=far.finishing | more)
                    if split not in origins:
                        origins[split] = far
                        self.places.append(split)
                    self.edges.append(
                        (place, part, split) if layer.backward else (split, part, place)
                    )
                    self.spend(8 + len(alive))

    def parts(self, mask: int, states: list[int]) -> list[int]:
        """The symbols of a mask, in groups that none of the states tells apart."""
        parts = [mask]
        for own in {self.masks[i] for i in states}:
            parts = [piece for part in parts for piece in (part & own, part & ~own) if piece]
        return parts

    def run_pattern(self) -> None:
        onward: dict[Place, list[tuple[int, Place]]] = {}
        for source, mask, target in self.edges:
            onward.setdefault(source, []).append((mask, target))

        def steps(start: int, place: Place) -> Iterator[tuple[int, int, Place]]:
            for i in self.reach(start, 0, _MAIN, place)[0]:
                self.spend(len(onward.get(place, ())))
                yield from (
                    (i, m & self.masks[i], to)
                    for m, to in onward.get(place, ())
                    if m & self.masks[i]
                )

        # Each position stands for where the pattern and the text may be after it.
        positions = [[(self.nfa.start, place) for place in self.places if place.before == NOTHING]]
        numbers: dict[tuple[int, int, Place], int] = {}
        self.labels = [0]
        self.follow = list[tuple[int, ...]]()
        self.accepting = list[bool]()
        for pairs in positions:
            found = [step for pair in pairs for step in steps(*pair)]
            for step in found:
                if numbers.setdefault(step, len(positions)) == len(positions):
                    positions.append([(self.nfa.states[step[0]].next, step[2])])
                    self.labels.append(step[1])
            self.follow.append(tuple(sorted({numbers[step] for step in found})))
            self.accepting.append(
                any(p.after == NOTHING and self.reach(i, 0, _MAIN, p)[1] for i, p in pairs)
            )
