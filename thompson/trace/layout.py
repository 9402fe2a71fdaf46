"""Where each state and arrow of an NFA goes, by the same stack machine that built it.

A fragment is a box that is entered on the left and left on the right, at height 0. Alternatives are
stacked, a way around passes below, and a loop arches back above, so arrows join but do not cross.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

from thompson.nfa.states import NFA
from thompson.terminal import printable

RADIUS = 13
LETTER = 7.3
_GAP = 18  # between parts
_LANE = 14  # for an arrow to pass
_TALL = 26  # a state with its labels
Point = tuple[float, float]


class Arrow(NamedTuple):
    source: int
    route: list[Point]
    target: int = -1
    was_loose: bool = False  # it was tied by a later token than the one that made its state


@dataclass
class Box:
    start: int
    width: float = 0
    above: float = _TALL
    below: float = _TALL
    places: dict[int, Point] = field(default_factory=dict)
    arrows: list[Arrow] = field(default_factory=list)
    loose: list[Arrow] = field(default_factory=list)

    def put(self, other: Box, x: float, y: float = 0) -> list[Arrow]:
        """Take in another box, and give its loose arrows."""

        def moved(arrows: list[Arrow]) -> list[Arrow]:
            return [a._replace(route=[(p + x, q + y) for p, q in a.route]) for a in arrows]

        self.places |= {state: (p + x, q + y) for state, (p, q) in other.places.items()}
        self.arrows += moved(other.arrows)
        self.width = max(self.width, x + other.width)
        self.above, self.below = max(self.above, other.above - y), max(self.below, other.below + y)
        return moved(other.loose)

    def tie(self, arrows: list[Arrow], target: int, *route: Point) -> None:
        self.arrows += [a._replace(route=[*a.route, *route], target=target) for a in arrows]

    def leave(self, arrows: list[Arrow]) -> Box:
        """Lead loose arrows to the way out."""
        turn = self.width + _GAP / 3
        self.width = self.width + _GAP
        self.loose = [
            Arrow(
                a.source, [*a.route, (turn, a.route[-1][1]), (turn, 0), (self.width, 0)], -1, True
            )
            for a in arrows
        ]
        return self


def label(nfa: NFA, number: int) -> str:
    """What is written on a state's arrow or above it."""
    state = nfa.states[number]
    if state.kind == "save":
        return f"{state.slot // 2})" if state.slot % 2 else f"({state.slot // 2}"
    text = {"split": "", "accept": "", "empty": "ε"}.get(state.kind, printable(str(state)))
    return text if len(text) <= 16 else text[:15] + "…"


def _in_a_row(parts: list[Box]) -> Box:
    row = Box(parts[0].start)
    for part in parts:
        x = row.width + (_GAP if row.places else 0)
        row.tie(row.loose, part.start, (x, 0))
        row.loose = row.put(part, x)
    return row


class _Layout:
    """The stack holds sequences of boxes, so that the outermost one can be cut into rows."""

    def __init__(self, nfa: NFA) -> None:
        self.nfa = nfa
        self.ids = count()
        self.stack: list[list[Box]] = []

    def state(self, has_arrow: bool = True) -> Box:
        number = next(self.ids)
        text = LETTER * len(label(self.nfa, number))
        consumes = self.nfa.states[number].kind in ("chars", "reference")
        width = 2 * RADIUS + (text if consumes else max(text / 2 - RADIUS, 0))
        loose = []
        if has_arrow:
            loose.append(Arrow(number, [(2 * RADIUS, 0), (width, 0)], -1, True))
        return Box(number, width, places={number: (RADIUS, 0)}, loose=loose)

    def apply(self, token: Any) -> list[Box]:
        kind = token.kind
        pop = self.stack.pop
        if kind in ("chars", "anchor", "empty", "reference"):
            return [self.state()]
        last = pop()
        if kind == "concat":
            return pop() + last
        if kind in ("either", "condition"):
            return [self.stacked(self.state(False), _in_a_row(pop()), _in_a_row(last))]
        if kind == "group":
            return [self.state(), *last, self.state()]
        if kind == "atomic":
            commit = self.state()
            return [self.state(), *last, commit]
        if kind == "look":
            body = _in_a_row([*last, self.state(False)])
            return [self.hanging(self.state(), body)]
        if kind == "again":
            check = self.state()
            enter = self.state()
            return [enter, *pop(), self.around(check, last)]
        split = self.state()
        if kind == "optional":
            return [self.around(split, last)]
        if kind == "plus":
            return [self.plus(last, split)]
        if token.node.children[0].shortest:
            return [self.star(split, last, False)]
        check = self.state()
        enter = self.state()
        return [self.star(split, [enter, *last, check], True)]

    def stacked(self, fork: Box, first: Box, second: Box) -> Box:
        box = Box(fork.start)
        x = fork.width + _GAP
        y = first.below + second.above
        box.put(fork, 0)
        box.arrows.append(Arrow(fork.start, [(2 * RADIUS, 0), (x, 0)], first.start))
        box.arrows.append(Arrow(fork.start, [(RADIUS, RADIUS), (RADIUS, y), (x, y)], second.start))
        return box.leave(box.put(first, x) + box.put(second, x, y))

    def hanging(self, look: Box, body: Box) -> Box:
        box = Box(look.start)
        x = 2 * RADIUS + _GAP
        y = _LANE + body.above
        box.arrows.append(Arrow(look.start, [(RADIUS, RADIUS), (RADIUS, y), (x, y)], body.start))
        return box.leave(box.put(look, 0) + box.put(body, x, y))

    def below(self, box: Box) -> Arrow:
        """A way from the first state around the rest."""
        y = box.below + 2
        box.below = box.below + _LANE
        return Arrow(box.start, [(RADIUS, RADIUS), (RADIUS, y), (box.width, y)])

    def entered(self, split: Box, body: list[Box]) -> Box:
        split.loose = [arrow._replace(was_loose=False) for arrow in split.loose]
        return _in_a_row([split, *body])

    def around(self, split: Box, body: list[Box]) -> Box:
        box = self.entered(split, body)
        return box.leave([*box.loose, self.below(box)])

    def back(self, box: Box, x: float) -> list[Point]:
        """A way over everything, from `x` to the first state."""
        y = -box.above - 6
        box.above = box.above + _LANE
        return [(x, y), (RADIUS, y), (RADIUS, -RADIUS)]

    def plus(self, body: list[Box], split: Box) -> Box:
        box = _in_a_row([*body, split])
        x = box.places[split.start][0]
        box.arrows.append(Arrow(split.start, [(x, -RADIUS), *self.back(box, x)], box.start))
        return box

    def star(self, split: Box, body: list[Box], has_check: bool) -> Box:
        box = self.entered(split, body)
        ends = box.loose
        if has_check:
            x = box.places[body[-1].start][0]
            box.arrows.append(Arrow(body[-1].start, [(x, -RADIUS), *self.back(box, x)], box.start))
        else:
            box.width += _GAP / 2
            box.tie(ends, box.start, (box.width, 0), *self.back(box, box.width))
            ends = []
            box.width = box.width + _GAP / 2
        return box.leave([*ends, self.below(box)])


def lay_out(nfa: NFA, room: float) -> Box:
    """In rows of at most `room` pixels, unless a loop or an alternation is wider by itself."""
    layout = _Layout(nfa)
    for token in nfa.tokens:
        layout.stack.append(layout.apply(token))
    rows: list[list[Box]] = [[]]
    for part in [*layout.stack.pop(), layout.state(False)]:
        if rows[-1] and sum(each.width + _GAP for each in rows[-1]) + part.width > room:
            rows.append([])
        rows[-1].append(part)
    first, *others = map(_in_a_row, rows)
    whole = Box(nfa.start)
    loose = whole.put(first, 0)
    right = first.width + _GAP / 2
    for row in others:
        lane = whole.below + 4
        y = whole.below + 8 + row.above
        turns = [(right, loose[0].route[-1][1]), (right, lane), (-_GAP, lane), (-_GAP, y), (0, y)]
        whole.tie(loose, row.start, *turns)
        loose = whole.put(row, 0, y)
        right = row.width + _GAP / 2
    return whole
