"""Equivalent forms of a node that the compiled engines run faster. Traces never see them.

    a|[bc]          [abc]
    (x){2,5}        x{1,4}(x)
    x++             x+(?!x)
    cat|dog|cow     c(?:at|ow)|dog

In a trie, branches that begin with different characters never compete, so they may change places.
Those that begin alike keep their order, and the pattern's priorities with it.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, bint, cast, cfunc
from cython.cimports.thompson.syntax.compact import DEEPEST, FEW, FEWEST_BRANCHES

from thompson.syntax.charset import CharSet
from thompson.syntax.tree import (
    NOT_AHEAD,
    NOT_BEHIND,
    UNBOUNDED,
    Alternation,
    Anchor,
    Atomic,
    Chars,
    Group,
    Node,
    Repeat,
    Sequence,
)


def compacted(node: Node, backward: bint) -> Node:
    """Another form of the node itself, not of its descendants; the same object if there is none."""
    child: Node = node.children[0]
    if isinstance(node, Repeat):
        return _repeat(cast(Repeat, node), child)
    if isinstance(node, Atomic):
        return (
            _possessive(cast(Repeat, child), backward) or node
            if isinstance(child, Repeat)
            else node
        )
    if (chars := _one_set(node)) is not None:
        return chars
    if len(node.children) < FEWEST_BRANCHES or backward or cast(Alternation, node).is_trie:
        return node
    branches: list[tuple[Node, ...]] = []
    for child in node.children:
        branches.append(child.children if isinstance(child, Sequence) else (child,))
    return _trie(branches, 0, 0)


@cfunc
def _one_set(node: Node) -> Chars | None:
    if isinstance(node, Chars):
        return node
    if not isinstance(node, Alternation) or node.longest != 1:
        return None
    ranges: list[tuple[int, int]] = []
    categories: cython.int = 0
    sets: list[CharSet] = []
    parts = list(node.children)
    for part in parts:
        if isinstance(part, Alternation):
            parts += part.children
        elif isinstance(part, Chars) and not (part.chars.negated and part.chars.categories):
            sets.append(part.chars)
        else:
            return None
    for chars in sets:
        ranges += chars.spans() if chars.negated else chars.ranges
        categories |= chars.categories
    return Chars(CharSet(ranges, categories), "")


@cfunc
def _repeat(repeat: Repeat, child: Node) -> Node:
    group: Any = child if isinstance(child, Group) else None
    chars = _one_set(child if group is None else child.children[0])
    if chars is None or chars is child:
        return repeat
    if group is None:
        return Repeat(chars, repeat.least, repeat.most, repeat.greedy)
    if repeat.most < 2:
        return repeat
    most = repeat.most - (repeat.most != UNBOUNDED)
    all_but_last = Repeat(chars, max(repeat.least - 1, 0), most, repeat.greedy)
    some = Sequence((all_but_last, Group(chars, group.index)))
    return some if repeat.least else Repeat(some, 0, 1, repeat.greedy)


@cfunc
def _possessive(repeat: Repeat, backward: bint) -> Node | None:
    chars = _one_set(repeat.children[0])
    if chars is None or not repeat.greedy or repeat.least == repeat.most:
        return None
    stop = Anchor(NOT_BEHIND if backward else NOT_AHEAD, chars.chars, "")
    parts = (Repeat(chars, repeat.least, repeat.most), stop)
    exhausted = Sequence(parts[::-1] if backward else parts)
    if repeat.most == UNBOUNDED:
        return exhausted
    return Alternation((Repeat(chars, repeat.most, repeat.most), exhausted))


@cfunc
def _head(branch: tuple[Node, ...], offset: Py_ssize_t) -> CharSet | None:
    """The set at that offset, if it is small enough to tell branches apart."""
    if offset >= len(branch) or not isinstance(branch[offset], Chars):
        return None
    chars: CharSet = cast(Chars, branch[offset]).chars
    members: cython.int = 0
    for i in range(min(chars.members.count, FEW + 1)):
        members += chars.members.bounds[2 * i + 1] - chars.members.bounds[2 * i] + 1
    return chars if 0 < members <= FEW and not (chars.categories or chars.negated) else None


@cfunc
def _same(one: CharSet | None, other: CharSet | None) -> bint:
    return one is not None and other is not None and (one is other or one.ranges == other.ranges)


@cfunc
def _trie(branches: list[tuple[Node, ...]], offset: Py_ssize_t, depth: cython.int) -> Node:
    """The choice between the branches, from `offset` on."""
    families: list[list[tuple[Node, ...]]] = []
    owners: dict[int, list[tuple[Node, ...]]] = {}  # the families that a branch may still join
    for branch in branches:
        head: CharSet | None = _head(branch, offset) if depth < DEEPEST else None
        family = None if head is None else owners.get(head.members.bounds[0])
        if family is not None and _same(head, _head(family[0], offset)):
            family.append(branch)
            continue
        families.append([branch])
        if head is None or not _claim(owners, head, families[-1]):
            owners.clear()  # it competes with earlier branches, so no later one may overtake it
    arms = [_merged(family, offset, depth) for family in families]
    if len(arms) == 1:
        return arms[0]
    choice: Alternation = Alternation(tuple(arms))
    choice.is_trie = True
    return choice


@cfunc
def _claim(owners: dict[int, Any], head: CharSet, family: object) -> bint:
    for i in range(head.members.count):
        for code in range(head.members.bounds[2 * i], head.members.bounds[2 * i + 1] + 1):
            if owners.setdefault(code, family) is not family:
                return False
    return True


@cfunc
def _merged(family: list[tuple[Node, ...]], offset: Py_ssize_t, depth: cython.int) -> Node:
    first = family[0]
    end = offset + 1
    if len(family) == 1:
        return first[offset] if len(first) == end else Sequence(first[offset:])
    while _all_share(family, end):
        end += 1
    return Sequence((*first[offset:end], _trie(family, end, depth + 1)))


@cfunc
def _all_share(family: list[tuple[Node, ...]], offset: Py_ssize_t) -> bint:
    head = _head(family[0], offset)
    for branch in family:
        if not _same(head, _head(branch, offset)):
            return False
    return True
