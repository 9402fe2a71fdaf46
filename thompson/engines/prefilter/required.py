"""What every match must contain. A pattern's prefilter and a set's filter both start from this."""

from __future__ import annotations

from cython import bint, cast, cfunc
from cython.cimports.thompson.engines.prefilter.required import MOST_ELEMENTS

from thompson.syntax.tree import (
    UNBOUNDED,
    Alternation,
    Chars,
    Conditional,
    Look,
    Node,
    Reference,
    Repeat,
)


def required_elements(root: Node, looks: list[Look]) -> list[Node]:
    """The first nodes that a match consumes, one after the other, with groups opened up.

    Each is a character, a choice, a reference or a repeat. The lookarounds that must hold before
    all that, and whose text lies at a known place, are added to `looks`.
    """
    elements: list[Node] = []
    pending: list[Node] = [root]
    while pending and len(elements) < MOST_ELEMENTS:
        node: Node = pending.pop()
        if isinstance(node, Look):
            if not elements and _is_placed(cast(Look, node)):
                looks.append(node)
        elif isinstance(node, Repeat) and _has_required_body(cast(Repeat, node)):
            pending += _without_first(cast(Repeat, node))
            pending.append(node.children[0])
        elif not isinstance(node, (Chars, Alternation, Repeat, Conditional, Reference)):
            if len(node.children) > MOST_ELEMENTS:  # the sequence ends with the first few
                pending.clear()
            pending += node.children[:MOST_ELEMENTS][::-1]
        elif node.longest:
            elements.append(node)
    return elements


@cfunc
def _is_placed(look: Look) -> bint:
    body: Node = look.children[0]
    return not look.negated and (not look.behind or body.shortest == body.longest)


@cfunc
def _has_required_body(repeat: Repeat) -> bint:
    return repeat.least > 0 and not isinstance(repeat.children[0], Chars)


@cfunc
def _without_first(repeat: Repeat) -> list[Node]:
    if repeat.most == 1:
        return []
    most = repeat.most if repeat.most == UNBOUNDED else repeat.most - 1
    return [Repeat(repeat.children[0], repeat.least - 1, most)]
