"""Large alternations as tries: `cat|dog|cow` becomes `c(?:at|ow)|dog`.

Branches that begin with different characters never compete, so they may change places. Those that
begin alike keep their order, and the pattern's priorities with it.
"""

from itertools import groupby

from thompson.syntax.charset import CharSet, merged
from thompson.syntax.tree import Alternation, Atomic, Chars, Group, Node, Repeat, Sequence

_FEWEST_BRANCHES = 16  # with fewer, trying each is as quick
_DEEPEST = 24  # levels of recursion; few words share a longer prefix

_Branch = tuple[Node, ...]


def with_tries(node: Node, depth: int = 0) -> Node:
    """An equivalent tree; the same object if nothing is worth changing."""
    if depth == _DEEPEST or node.size < 2 * _FEWEST_BRANCHES:
        return node
    if isinstance(node, Alternation) and len(node.children) >= _FEWEST_BRANCHES:
        return _trie([b.children if isinstance(b, Sequence) else (b,) for b in node.children], 0)
    children = tuple(with_tries(child, depth + 1) for child in node.children)
    if children == node.children:
        return node
    if isinstance(node, Group):
        return Group(children[0], node.index)
    if isinstance(node, Repeat):
        return Repeat(children[0], node.least, node.most, node.greedy)
    if isinstance(node, Atomic):
        return Atomic(children[0])
    if isinstance(node, (Sequence, Alternation)):
        return type(node)(children)
    return node


def _head(branch: _Branch) -> CharSet | None:
    if branch and isinstance(head := branch[0], Chars):
        return None if head.chars.categories or head.chars.negated else head.chars
    return None


def _disjoint(heads: list[tuple[tuple[int, int], ...]]) -> bool:
    ranges = [span for head in heads for span in head]
    return sum(b - a + 1 for a, b in ranges) == sum(b - a + 1 for a, b in merged(ranges))


def _trie(branches: list[_Branch], depth: int) -> Node:
    arms: list[Node] = []
    for _, neighbours in groupby(branches, key=lambda branch: _head(branch) is None):
        run = list(neighbours)
        families: dict[tuple[tuple[int, int], ...], list[_Branch]] = {}
        for branch in run:
            if (head := _head(branch)) is not None:
                families.setdefault(head.ranges, []).append(branch)
        if depth == _DEEPEST or not families or not _disjoint(list(families)):
            arms += map(Sequence, run)
            continue
        for family in families.values():
            if len(family) == 1:
                arms.append(Sequence(family[0]))
            else:
                rests = _trie([branch[1:] for branch in family], depth + 1)
                arms.append(Sequence((family[0][0], rests)))
    return arms[0] if len(arms) == 1 else Alternation(tuple(arms))
