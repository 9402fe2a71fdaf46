"""The syntax tree. Flags are already applied: `(?i)a` is the set of a and A."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

import cython
from cython import bint, longlong

from thompson.syntax.charset import CharSet

UNBOUNDED = 2**40
_UNBOUNDED = cython.declare(longlong, UNBOUNDED)

# What an anchor asks about the characters on either side of a position.
AHEAD, NOT_AHEAD, BEHIND, NOT_BEHIND, BOUNDARY, NOT_BOUNDARY, LAST_LINE_END = range(7)
EMPTY_TEXT_IS_INSIDE_WORD = sys.version_info >= (3, 14)  # whether NOT_BOUNDARY holds there

# A tree's `features`
KEEPS = "\\K"
TESTS_SEARCH_START = "\\G"
NESTED_NUMBER = "a group inside another with the same number"
LATE_FLAGS = "flags that hold only for the rest of the pattern"
FULL_CASE = "full case folding"
_NO_FEATURES: Any = frozenset()
_NO_LISTS: Any = ()


@cython.no_gc
@cython.cclass
class Node:
    """`shortest` and `longest` bound the length of a match; `size` bounds the NFA's states.

    `compact_size` bounds them when a repeat of one set is a single state.
    """

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        children: tuple[Node, ...]
        shortest: int
        longest: int
        size: int
        compact_size: int

    def with_children(self, children: tuple[Node, ...]) -> Node:
        """The same kind of node over other children; itself if they are the same."""
        node: Any = self
        if children == self.children:
            return self
        if isinstance(self, Repeat):
            return Repeat(children[0], node.least, node.most, node.greedy)
        if isinstance(self, Group):
            return Group(children[0], node.index)
        if isinstance(self, Look):
            return Look(children[0], node.behind, node.negated, node.keeps_rightmost)
        if isinstance(self, Conditional):
            return Conditional(node.index, children[0], children[1], node.position)
        if isinstance(self, Atomic):
            return Atomic(children[0])
        return Sequence(children) if isinstance(self, Sequence) else Alternation(children)


@cython.no_gc
@cython.cclass
class Chars(Node):
    """One character out of a set."""

    def __init__(self, chars: CharSet, label: str) -> None:
        self.children = ()
        self.chars = chars
        self.label = label
        self.shortest = self.longest = self.size = self.compact_size = 1


@cython.no_gc
@cython.cclass
class Anchor(Node):
    r"""A test of the neighbouring characters: `^`, `$`, `\b`, or a lookaround of one character."""

    def __init__(self, test: cython.int, chars: CharSet, label: str) -> None:
        self.children = ()
        self.test = test
        self.chars = chars
        self.label = label
        self.shortest = self.longest = 0
        self.size = self.compact_size = 1


@cython.no_gc
@cython.cclass
class Sequence(Node):
    """One child after another. With no children, the empty pattern."""

    def __init__(self, children: tuple[Node, ...]) -> None:
        self.children = children
        self.shortest = self.longest = 0
        self.size = self.compact_size = 0 if children else 1
        child: Node
        for child in children:
            self.shortest += child.shortest
            self.longest += child.longest
            self.size += child.size
            self.compact_size += child.compact_size
        self.longest = min(self.longest, _UNBOUNDED)


@cython.no_gc
@cython.cclass
class Alternation(Node):
    """The first child that leads to a match."""

    def __init__(self, children: tuple[Node, ...]) -> None:
        self.children = children
        self.shortest = _UNBOUNDED
        self.longest = 0
        self.size = -1
        self.compact_size = -1
        self.is_trie = False
        child: Node
        for child in children:
            self.shortest = min(self.shortest, child.shortest)
            self.longest = max(self.longest, child.longest)
            self.size += child.size + 1
            self.compact_size += child.compact_size + 1


@cython.no_gc
@cython.cclass
class Repeat(Node):
    """From `least` to `most` times the child; `most` may be UNBOUNDED."""

    def __init__(self, child: Node, least: longlong, most: longlong, greedy: bint = True) -> None:
        self.children = (child,)
        self.least = least
        self.most = most
        self.greedy = greedy
        self.shortest = _times(child.shortest, least)
        self.longest = _times(child.longest, most)
        self.size = _written_out(self, child.size)
        simple: bint = isinstance(child, Chars)
        self.compact_size = 1 if simple else _written_out(self, child.compact_size)


@cython.cfunc
def _times(one: longlong, other: longlong) -> longlong:
    return one * other if one == 0 or other < _UNBOUNDED // one else _UNBOUNDED


@cython.cfunc
def _written_out(repeat: Repeat, body: longlong) -> longlong:
    optional: longlong = body + (1 if cython.cast(Node, repeat.children[0]).shortest else 3)
    if repeat.most < _UNBOUNDED:
        return max(1, _times(body, repeat.least) + _times(optional, repeat.most - repeat.least))
    return _times(body, repeat.least - (repeat.shortest > 0)) + optional


@cython.no_gc
@cython.cclass
class Group(Node):
    """A capturing group."""

    def __init__(self, child: Node, index: cython.int) -> None:
        self.children = (child,)
        self.index = index
        self.shortest = child.shortest
        self.longest = child.longest
        self.size = child.size + 2
        self.compact_size = child.compact_size + 2


@cython.no_gc
@cython.cclass
class Look(Node):
    """A lookahead or a lookbehind.

    If it `keeps_rightmost`, a group that is repeated in a lookbehind keeps its rightmost match.
    Otherwise it keeps the one that is read last, which is the leftmost.
    """

    def __init__(
        self, child: Node, behind: bint, negated: bint, keeps_rightmost: bint = True
    ) -> None:
        self.keeps_rightmost = keeps_rightmost
        self.children = (child,)
        self.behind = behind
        self.negated = negated
        self.shortest = 0
        self.longest = 0
        self.size = child.size + 2
        self.compact_size = child.compact_size + 2


@cython.no_gc
@cython.cclass
class Atomic(Node):
    """The child's first match, never given back."""

    def __init__(self, child: Node) -> None:
        self.children = (child,)
        self.shortest = child.shortest
        self.longest = child.longest
        self.size = child.size + 2
        self.compact_size = child.compact_size + 2


@cython.no_gc
@cython.cclass
class Reference(Node):
    """The text that a `group` last matched. casefold.py says what a `fold` is."""

    def __init__(self, group: Group, fold: cython.int, position: cython.Py_ssize_t) -> None:
        self.children = ()
        self.group = group
        self.index = group.index
        self.fold = fold
        self.position = position
        self.shortest = group.shortest
        self.longest = group.longest
        self.size = 1
        self.compact_size = 1


@cython.no_gc
@cython.cclass
class Conditional(Node):
    """The first child if the group `index` has matched, else the second."""

    def __init__(self, index: cython.int, yes: Node, no: Node, position: cython.Py_ssize_t) -> None:
        self.children = (yes, no)
        self.index = index
        self.position = position
        self.shortest, self.longest = min(yes.shortest, no.shortest), max(yes.longest, no.longest)
        self.size = yes.size + no.size + 1
        self.compact_size = yes.compact_size + no.compact_size + 1


@cython.no_gc
@cython.cclass
class Mark(Node):
    """The end of one pattern in a union. It saves its `number` as the start of group `index`."""

    def __init__(self, index: cython.int, number: cython.int) -> None:
        self.children = ()
        self.index = index
        self.number = number
        self.shortest = 0
        self.longest = 0
        self.size = 1
        self.compact_size = 1


def kept_whole(node: Node) -> Node:
    """For the body of a repeat, so that the engines do not merge the matches of its group."""
    return Sequence((node,)) if isinstance(node, Group) else node


def descendants(node: Node) -> list[Any]:
    """The node and all below it, parents first."""
    nodes = [node]
    for each in nodes:
        nodes += each.children
    return nodes


def holders(root: Node, nodes: Any) -> set[Node]:
    """Those nodes, and all that any of them lies in."""
    found = set(nodes)
    for node in reversed(descendants(root)):
        if not found.isdisjoint(node.children):
            found.add(node)
    return found


class Tree:
    """A parsed pattern: its `root` node, final `flags`, number of `groups` and their `names`.

    `recalls` lists its references and conditionals. It is `plain` if the parser has met none of
    those, no lookaround of several characters, and nothing atomic. `empty_loops` counts its repeats
    whose body can be empty. It `has_warnings` if `re` warns of its syntax. `features` names what it
    has of `regex` that the nodes alone do not express, and `named_lists` the lists that it uses.
    """

    def __init__(
        self,
        root: Node,
        pattern: str | bytes,
        flags: cython.int,
        groups: cython.int,
        names: dict[str, int],
        recalls: list[Node],
    ) -> None:
        self.root = root
        self.pattern = pattern
        self.flags = flags
        self.groups = groups
        self.names = names
        self.recalls = recalls
        self.plain = False
        self.has_warnings = False
        self.empty_loops = 0
        self.features = _NO_FEATURES
        self.named_lists = _NO_LISTS
