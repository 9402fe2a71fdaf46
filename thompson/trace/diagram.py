"""An NFA as an SVG picture, for notebooks: its states in a row, and its moves as arcs."""

from html import escape

from thompson.nfa.states import NFA
from thompson.terminal import printable
from thompson.trace.tables import MOST_ROWS, moves

_PITCH, _RADIUS = 84, 15


def _order(nfa: NFA) -> list[int]:
    """Reverse postorder, in which only loops point backwards."""
    finished, seen = [], {nfa.start}
    stack = [(nfa.start, sorted(moves(nfa, nfa.start)))]
    while stack:
        state, targets = stack[-1]
        if not targets:
            finished.append(stack.pop()[0])
        elif (target := targets.pop()[0]) not in seen:
            seen.add(target)
            stack.append((target, sorted(moves(nfa, target))))
    return finished[::-1]


def nfa_svg(nfa: NFA) -> str | None:
    """None if there are too many states to draw."""
    if len(nfa.states) > MOST_ROWS:
        return None
    x = {state: 50 + _PITCH * place for place, state in enumerate(_order(nfa))}
    shapes, top, bottom = [_arrow(f"M8 0H{50 - _RADIUS}", False)], -34, 24
    for number, left in x.items():
        state = nfa.states[number]
        for radius in (_RADIUS, _RADIUS - 3)[: 1 + (state.kind == "accept")]:
            shapes.append(f'<circle cx="{left}" r="{radius}" fill="#eef4ff" stroke="#234"/>')
        shapes.append(f'<text x="{left}" y="4">{number}</text>')
        for target, when in moves(nfa, number):
            right, middle, bend = x[target], (left + x[target]) // 2, 0
            route = f"M{left + _RADIUS} 0H{right - _RADIUS}"
            if right != left + _PITCH:
                side = -1 if right > left else 1
                edge, bend = side * _RADIUS, side * (_RADIUS + 14 + abs(right - left) // 9)
                route = f"M{left} {edge}Q{middle} {2 * bend - edge} {right} {edge}"
                top, bottom = min(top, bend - 22), max(bottom, bend + 8)
            label = escape(printable(f"{when or state!s:.14}"))
            shapes.append(_arrow(route, state.kind != "chars"))
            shapes.append(f'<text x="{middle}" y="{bend - 6}">{label}</text>')
    width, height = max(x.values()) + 30, bottom - top
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 {top} {width} {height}" font-family="monospace" font-size="12" '
        'text-anchor="middle"><marker id="tip" refX="8" refY="4" markerWidth="8" markerHeight="8" '
        'orient="auto"><path d="M0 0L8 4L0 8z" fill="#234"/></marker>'
        f'<rect y="{top}" width="{width}" height="{height}" fill="#fff"/>{"".join(shapes)}</svg>'
    )


def _arrow(route: str, free: bool) -> str:
    dashes = ' stroke-dasharray="4 3"' * free
    return f'<path d="{route}" fill="none" stroke="#234" marker-end="url(#tip)"{dashes}/>'
