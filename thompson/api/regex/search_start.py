r"""`\G`, which holds where the search has started, as trees that do not depend on the search.

A match starts at or after that place. So `\G` can hold only at the start of the match, or before it
in a lookbehind, and there only if the match starts at one certain distance from the search.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from thompson.api.regex.forms import replacing
from thompson.errors import UnsupportedError
from thompson.syntax.atoms import NEVER, SEARCH_START
from thompson.syntax.derived import EMPTY, rebuilt
from thompson.syntax.tree import (
    Chars,
    Conditional,
    Group,
    Look,
    Node,
    Reference,
    Repeat,
    Sequence,
    holders,
)

_REFUSAL = "\\G after a backreference, or in a lookaround of varying width, is not supported"


class _Arrival(NamedTuple):
    """How a node is entered."""

    node: Any
    least: int  # characters after the start of the match
    most: int
    is_leftward: bool = False
    is_in_lookaround: bool = False
    precedes_test: bool = False  # a `\G` can come after it, within any lookaround that it is in


def variants(root: Node, spare_group: int) -> tuple[dict[int, Node], Node]:
    """By the distance of the match from the start of the search; and for any other distance."""
    root, tests = _with_tests_told_apart(root)
    arrivals = list(_arrivals(root, tests))
    distances: dict[Node, int] = {}
    is_certain = True  # that nothing has been taken, at each test of distance 0
    for arrival in arrivals:
        if arrival.node not in tests or arrival.least > 0:
            continue
        if arrival.least < arrival.most and arrival.is_in_lookaround:
            raise UnsupportedError(_REFUSAL)
        distances[arrival.node] = -arrival.least
        is_certain &= arrival.least == arrival.most
    near = {}
    for distance in {0, *distances.values()}:
        changes: dict[Node, Node] = {
            each: NEVER for each in tests if distances.get(each) != distance
        }
        if distance == 0 and not is_certain:
            changes = _until_something_is_taken(arrivals, tests, spare_group) | changes
        near[distance] = replacing(root, changes)
    return near, replacing(root, dict.fromkeys(tests, NEVER))


def _with_tests_told_apart(root: Node) -> tuple[Node, set[Node]]:
    """The parser shares its leaves. Here each gets a node of its own."""
    tests: set[Node] = set()

    def unshared(node: Any) -> Node:
        if node is SEARCH_START:
            tests.add(node := Sequence(()))
        return Chars(node.chars, node.label) if isinstance(node, Chars) else node

    def tell_apart(_: Node, node: Node) -> Node:
        return node.with_children(tuple(map(unshared, node.children)))

    return rebuilt(Sequence((root,)), tell_apart), tests


def _arrivals(root: Node, tests: set[Node]) -> Iterator[_Arrival]:
    has_test = holders(root, tests)
    pending = [_Arrival(root, 0, 0)]
    while pending:
        arrival = pending.pop()
        yield arrival
        node = arrival.node
        if isinstance(node, Look):
            arrival = arrival._replace(
                is_leftward=node.behind, is_in_lookaround=True, precedes_test=False
            )
        elif isinstance(node, Repeat) and isinstance(node.children[0], Chars):
            continue  # a run is taken as one leaf
        elif isinstance(node, Repeat) and node.most > 1:
            arrival = _after(arrival, 0, node.children[0].longest * (node.most - 1))
            arrival = arrival._replace(precedes_test=arrival.precedes_test or node in has_test)
        if not isinstance(node, Sequence):
            pending += [arrival._replace(node=child) for child in node.children]
            continue
        children = node.children[:: -1 if arrival.is_leftward else 1]
        last_test = max([i for i, child in enumerate(children) if child in has_test], default=0)
        for i, child in enumerate(children):
            precedes_test = arrival.precedes_test or i < last_test
            pending.append(arrival._replace(node=child, precedes_test=precedes_test))
            arrival = _after(arrival, child.shortest, child.longest)


def _after(arrival: _Arrival, fewest: int, most: int) -> _Arrival:
    """After so many characters more."""
    if arrival.is_leftward:
        return arrival._replace(least=arrival.least - most, most=arrival.most - fewest)
    return arrival._replace(least=arrival.least + fewest, most=arrival.most + most)


def _until_something_is_taken(
    arrivals: list[_Arrival], tests: set[Node], group: int
) -> dict[Node, Node]:
    """Whatever may take the first character sets the group, and the tests ask about that."""
    changes: dict[Node, Node] = {}
    for node, least, most, _, is_in_lookaround, precedes_test in arrivals:
        if node in tests and least < most:
            changes[node] = Conditional(group, NEVER, EMPTY, 0)
        if least > 0 or is_in_lookaround or not precedes_test or not node.longest:
            continue
        if isinstance(node, Reference):
            raise UnsupportedError(_REFUSAL)
        if isinstance(node, Chars):
            changes[node] = Sequence((node, Group(EMPTY, group)))
        elif isinstance(node, Repeat) and isinstance(node.children[0], Chars):
            run = Repeat(node.children[0], max(node.least, 1), node.most, node.greedy)
            some = Sequence((run, Group(EMPTY, group)))
            changes[node] = some if node.least else Repeat(some, 0, 1, node.greedy)
    return changes
