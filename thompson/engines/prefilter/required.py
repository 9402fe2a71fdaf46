"""What every match must contain. A pattern's prefilter and a set's filter both start from this."""

from __future__ import annotations

from typing import Any

from cython import bint, cast, cfunc
from cython.cimports.thompson.engines.prefilter.required import (
    LONGEST_REQUIRED,
    MOST_CASES,
    MOST_ELEMENTS,
)

from thompson.syntax.tree import (
    UNBOUNDED,
    Alternation,
    Chars,
    Conditional,
    Look,
    Node,
    Reference,
    Repeat,
    Sequence,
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


def required_literals(root: Node) -> Any:
    """A choice of short literals, one of which is in every match. It may be the empty pattern."""
    options: list[Node] = []
    letters: list[Node] = []
    for element in required_elements(root, []):
        if _is_letter(element):
            letters.append(element)
            continue
        options.append(Sequence(tuple(letters[:LONGEST_REQUIRED])))
        letters = []
        if isinstance(element, (Alternation, Conditional)):
            options.append(Alternation(tuple(map(required_literals, element.children))))
        elif isinstance(element, Repeat) and element.least and _is_letter(element.children[0]):
            options.append(element.children[0])
    best: Node = Sequence(tuple(letters[:LONGEST_REQUIRED]))
    for option in options:
        if option.shortest > best.shortest:
            best = option
    return best


@cfunc
def _is_letter(node: Node) -> bint:
    """Whether it is one character, in any of its cases."""
    if not isinstance(node, Chars) or node.chars.negated or node.chars.categories:
        return False
    return sum([last - first + 1 for first, last in node.chars.ranges]) <= MOST_CASES
