"""Ways to read a counted repeat, such as `x{2,50}`. Each gives the node to stand for it."""

import math

from thompson.auditing.form import Counting
from thompson.syntax import tree
from thompson.syntax.tree import UNBOUNDED, Node, Repeat

ENDLESS_FROM = 10_000  # optional iterations; a bound that high protects no one
LOOSE_FROM = 20  # iterations; with two ways through each, that many make a million paths
_MANY = 30  # iterations, past which the number of ways need not be known
_FEW = 3  # optional iterations, which is enough for them to compete


def unchanged(repeat: Repeat, body: Node) -> Node:
    return Repeat(body, repeat.least, repeat.most, repeat.greedy)


def usual(repeat: Repeat, body: Node) -> Node:
    """The usual reading: as it is written, unless its bound is huge."""
    return Repeat(body, repeat.least, UNBOUNDED if is_loop(repeat) else repeat.most, repeat.greedy)


def tightened(repeat: Repeat, body: Node) -> Node:
    """Far fewer states, and most texts that are slow on it are slow on the pattern."""
    if is_loop(repeat):
        return usual(repeat, body)
    return Repeat(body, repeat.least, min(repeat.most, repeat.least + _FEW), repeat.greedy)


def loosened(repeat: Repeat, body: Node) -> Node:
    """As a loop, which is how it behaves on a text too short to reach its bound."""
    if not is_counted(repeat):
        return usual(repeat, body)
    if body.shortest == 0 and repeat.least >= LOOSE_FROM:
        # Any of the required iterations may be empty, which in a loop only the last may be.
        return Repeat(tree.Sequence((body, body)), 0, UNBOUNDED, repeat.greedy)
    least = min(repeat.least, 1) if _has_choice(body) else repeat.least
    return Repeat(body, least, UNBOUNDED, repeat.greedy)


def for_length(length: int) -> Counting:
    """Exact on a text no longer than that, and no larger than it need be."""

    def counting(repeat: Repeat, body: Node) -> Node:
        most = UNBOUNDED if repeat.most - repeat.least > length else repeat.most
        return Repeat(body, repeat.least, most, repeat.greedy)

    return counting


def is_loop(repeat: Repeat) -> bool:
    return repeat.most - repeat.least >= ENDLESS_FROM


def is_counted(repeat: Repeat) -> bool:
    """Whether it has a bound, and makes several choices."""
    if repeat.most < _FEW or is_loop(repeat):
        return False
    return repeat.most - repeat.least >= _FEW - 1 or _has_choice(repeat.children[0])


def ways_through(node: Node) -> float:
    """An upper bound on those that its choices give, with each loop taken once."""
    inner = [ways_through(child) for child in node.children if child.children]
    inner += [1.0] * (len(node.children) - len(inner))
    if isinstance(node, (tree.Alternation, tree.Conditional)):
        return sum(inner)
    if isinstance(node, Repeat) and not is_loop(node):
        turns = min(node.most, _MANY)
        return float((node.most - node.least + 1) * min(inner[0], ENDLESS_FROM) ** turns)
    return math.prod(inner, start=1.0)


def is_long(repeat: Repeat) -> bool:
    """Whether it makes many choices, though it has a bound."""
    optional = repeat.most - repeat.least
    if repeat.most < LOOSE_FROM or is_loop(repeat):
        return False
    return optional >= LOOSE_FROM - 1 or _has_choice(repeat.children[0])


def _has_choice(body: Node) -> bool:
    return any(
        isinstance(node, tree.Alternation) or (isinstance(node, Repeat) and node.least < node.most)
        for node in tree.descendants(body)
    )
