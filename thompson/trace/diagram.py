"""An NFA as an SVG picture. A solid arrow consumes what is written on it; a dashed one is free."""

import math
from html import escape
from itertools import groupby

from thompson.nfa.states import NFA
from thompson.trace.layout import LETTER, RADIUS, Arrow, Point, label, lay_out

MOST_STATES = 300
_MARGIN = 26
_BEND = 12


def nfa_svg(nfa: NFA) -> str | None:
    """For a notebook. None if there are too many states to draw."""
    return diagram(nfa, 860, 'class="nfa"', "color:#223;background:#fff")


def diagram(nfa: NFA, room: int, attributes: str, style: str = "") -> str | None:
    """It is drawn in the colour of the text around it."""
    if len(nfa.states) > MOST_STATES or not nfa.tokens:
        return None
    box = lay_out(nfa, room - 2 * _MARGIN)
    shapes = [f"<g>{_line([(-_MARGIN + 4, 0), (0, 0)], '')}</g>"]
    shapes += [_arrow(nfa, arrow) for arrow in box.arrows]
    shapes += [_state(nfa, number, *place) for number, place in sorted(box.places.items())]
    width, height = round(box.width + 2 * _MARGIN), round(box.above + box.below + 8)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {attributes} width="{width}" height="{height}" '
        f'style="--width:{width};--height:{height};{style}" '
        f'viewBox="{-_MARGIN} {-box.above - 4:g} {width} {height}" role="img" aria-label="the NFA" '
        'font-family="monospace" font-size="12" text-anchor="middle" fill="currentColor">'
        f"{''.join(shapes)}</svg>"
    )


def _state(nfa: NFA, number: int, x: float, y: float) -> str:
    kind = nfa.states[number].kind
    text = label(nfa, number)
    rings = "".join(
        f'<circle r="{radius}" fill="transparent" stroke="currentColor"/>'
        for radius in (RADIUS, RADIUS - 3)[: 1 + (kind == "accept")]
    )
    if kind in ("chars", "reference"):
        place = f'x="{RADIUS + 5 + LETTER * len(text) / 2:g}" y="-6" font-weight="bold"'
    else:  # beside the loops that come in at the top
        place = f'x="{4 + LETTER * len(text) / 2 if len(text) < 4 else 0:g}" y="-17" font-size="10"'
    return (
        f'<g class="state" data-state="{number}" transform="translate({x:g} {y:g})">{rings}'
        f'<text class="id" y="4">{number}</text><text {place}>{escape(text)}</text></g>'
    )


def _arrow(nfa: NFA, arrow: Arrow) -> str:
    state = nfa.states[arrow.source]
    dashes = "" if state.kind in ("chars", "reference") else ' stroke-dasharray="4 3"'
    route = [point for point, _ in groupby(arrow.route)]
    (x, y) = route[0]
    mark = ""
    if state.kind == "split" and arrow.target == state.next:  # the arm that is tried first
        x, y = _towards(route[0], route[1], 5)
        mark = f'<circle cx="{x:g}" cy="{y:g}" r="2.5"/>'
    return (
        f'<g class="arrow{" ties" * arrow.was_loose}" data-from="{arrow.source}" '
        f'data-to="{arrow.target}">{_line(route, dashes)}{mark}</g>'
    )


def _towards(start: Point, end: Point, distance: float) -> Point:
    share = distance / math.dist(start, end)
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _line(route: list[Point], dashes: str) -> str:
    """With rounded corners and a head."""
    corners = [route[0]]
    for point, following in zip(route[1:], route[2:], strict=False):
        if corners[-1][0] != following[0] and corners[-1][1] != following[1]:
            corners.append(point)
    corners.append(route[-1])
    path = "M{:g} {:g}".format(*corners[0])
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        bend = min(_BEND, math.dist(before, corner) / 2, math.dist(corner, after) / 2)
        path += "L{:g} {:g}Q{:g} {:g} {:g} {:g}".format(
            *_towards(corner, before, bend), *corner, *_towards(corner, after, bend)
        )
    (x, y) = corners[-1]
    (p, q) = _towards(corners[-1], corners[-2], 7)
    across, down = (q - y) / 2, (p - x) / 2
    return (
        f'<path d="{path}L{x:g} {y:g}" fill="none" stroke="currentColor"{dashes}/>'
        f'<polygon points="{x:g},{y:g} {p + across:g},{q + down:g} {p - across:g},{q - down:g}"/>'
    )
