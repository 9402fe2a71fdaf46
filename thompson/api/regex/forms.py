"""What `regex` has and the engines lack is done by changing the tree."""

from typing import Any

from thompson.errors import UnsupportedError
from thompson.syntax import atoms, tree
from thompson.syntax.derived import EMPTY, rebuilt
from thompson.syntax.tree import (
    UNBOUNDED,
    Alternation,
    Anchor,
    Atomic,
    Chars,
    Conditional,
    Group,
    Look,
    Node,
    Reference,
    Repeat,
    Sequence,
)

_OPPOSITE_TESTS = {
    tree.AHEAD: tree.BEHIND,
    tree.NOT_AHEAD: tree.NOT_BEHIND,
    tree.BEHIND: tree.AHEAD,
    tree.NOT_BEHIND: tree.NOT_AHEAD,
}
_TWO_CHARACTERS = Repeat(atoms.ANYTHING, 2, 2)
_FIRST_LINE_START = Sequence((atoms.LINE_START, Look(_TWO_CHARACTERS, True, True, False)))
_REST = Repeat(atoms.ANYTHING, 0, UNBOUNDED)


# In reverse


def mirrored(root: Node, ends_in_newline: bool) -> Node:
    """What matches the text read from its end. `$` is simpler if that is known to be no newline."""

    def mirror(old: Any, node: Any) -> Node:
        if old is atoms.LAST_LINE_END:
            return _FIRST_LINE_START if ends_in_newline else atoms.TEXT_START
        if old is atoms.TEXT_END:
            return atoms.TEXT_START
        if isinstance(old, Anchor):
            return Anchor(_OPPOSITE_TESTS.get(old.test, old.test), old.chars, old.label)
        if isinstance(old, Look):
            return Look(node.children[0], not old.behind, old.negated, old.keeps_rightmost)
        return node.with_children(node.children[::-1]) if isinstance(old, Sequence) else node

    return rebuilt(root, mirror)


def reach_behind(root: Node) -> int:
    """How many characters before a match the pattern can look at."""
    nodes = tree.descendants(root)
    bodies = [node.children[0] for node in nodes if isinstance(node, Look) and node.behind]
    has_anchors = any(isinstance(node, Anchor) for node in nodes)
    return int(sum(body.longest for body in bodies) + has_anchors)


def with_margin(root: Node, margin: int, is_whole: bool) -> Node:
    """One that may look at the last `margin` characters, but not take them.

    If it `is_whole`, it must take all the others.
    """
    rest = Repeat(atoms.ANYTHING, margin, margin)
    guard = Look(rest, False, False, False)

    def guarded(old: Node, node: Node) -> Node:
        if isinstance(old, Atomic):  # which must not commit to a path into the margin
            return Atomic(Sequence((node.children[0], guard)))
        return old if isinstance(old, Look) else node

    end = Look(Sequence((rest, atoms.TEXT_END)), False, False, False) if is_whole else guard
    return Sequence((rebuilt(root, guarded), end))


# Groups


def replacing(root: Node, replacements: dict[Node, Node]) -> Node:
    return rebuilt(root, lambda old, node: replacements.get(old, node))


def inner_namesakes(root: Node) -> list[Group]:
    """The groups that lie in another with the same number."""
    found = []
    pending: list[tuple[Any, frozenset[int]]] = [(root, frozenset())]
    while pending:
        node, around = pending.pop()
        if isinstance(node, Group):
            if node.index in around:
                found.append(node)
            around |= {node.index}
        pending += [(child, around) for child in node.children]
    return list(dict.fromkeys(found))


def renumbered(root: Node, numbers: dict[Any, int | None]) -> Node:
    """With other numbers for some groups. None leaves only the group's body."""

    def renumber(old: Node, node: Node) -> Node:
        if old not in numbers:
            return node
        number = numbers[old]
        return node.children[0] if number is None else Group(node.children[0], number)

    return rebuilt(root, renumber)


def with_every_capture(root: Node) -> Node:
    def keep(_: Node, node: Node) -> Node:
        is_repeat = isinstance(node, Repeat)
        return node.with_children((tree.kept_whole(node.children[0]),)) if is_repeat else node

    return rebuilt(root, keep)


def closing_order(root: Node, is_leftward: bool) -> dict[int, int]:
    """For each group a rank, by where it closes last in the order in which the pattern is read."""
    order: dict[Any, None] = {}  # from the last to close to the first
    pending: list[tuple[Any, bool]] = [(root, is_leftward)]
    while pending:
        node, is_leftward = pending.pop()
        if isinstance(node, Group):
            order.pop(node, None)  # one in a conditional's test is there twice; the first counts
            order[node] = None
        is_leftward = node.behind if isinstance(node, Look) else is_leftward
        is_turned = is_leftward and isinstance(node, Sequence)
        pending += [(child, is_leftward) for child in node.children[:: -1 if is_turned else 1]]
    return {group.index: rank for rank, group in enumerate(reversed(order))}


# Partial matches


def cut_short(root: Node, stop_group: int) -> Node:
    """What matches if a path of the pattern wants a character at the end of the text.

    There the path sets `stop_group`, after which it passes whatever follows. As in `regex`, an
    attempt that starts there stops at once if the pattern needs a character.
    """
    stop = Sequence((atoms.TEXT_END, Group(EMPTY, stop_group)))

    def if_stopped(yes: Node, no: Node) -> Node:
        return Conditional(stop_group, yes, no, 0)

    def cut(old: Any, node: Any) -> Node:
        if isinstance(old, Reference) and old.longest > 1:
            raise UnsupportedError(
                "a partial match with a backreference is supported only if its group comes "
                "before it and is one character long"
            )
        if isinstance(old, (Chars, Reference)):
            return Alternation((old, stop))
        if isinstance(old, Repeat) and isinstance(old.children[0], Chars) and old.most:
            too_few = old.most if old.greedy else old.least
            if too_few == 0:
                return Alternation((old, Sequence((_up_to(old, old.most), stop))))
            return Alternation((Sequence((_up_to(old, too_few), stop)), old))
        if isinstance(old, Anchor) and _is_lookahead(old):
            return Alternation((stop, old))
        if isinstance(old, Anchor) or (isinstance(old, Look) and old.behind):
            return if_stopped(EMPTY, old)
        if isinstance(old, Look):
            inside = Look(node.children[0], False, False, False)
            passes = Sequence((inside, if_stopped(_REST, atoms.NEVER if old.negated else EMPTY)))
            fails = Look(node.children[0], False, True, False)
            return Alternation((passes, fails)) if old.negated else passes
        return node

    stopped = Sequence((rebuilt(root, cut), if_stopped(atoms.TEXT_END, atoms.NEVER)))
    stops_at_once = root.shortest and not atoms.is_anchored(root)
    return Alternation((stop, stopped)) if stops_at_once else stopped


def _up_to(run: Any, count: int) -> Node:
    """Fewer than so many of its characters."""
    return Repeat(run.children[0], 0, count if count == UNBOUNDED else count - 1)


def _is_lookahead(anchor: Any) -> bool:
    """Of one character; and not `$` or the like, to which the end of the text is a real end."""
    is_lookaround = anchor.label.startswith(("(?=", "(?!", "(?<")) and anchor is not atoms.NEVER
    return bool(is_lookaround and anchor.test in (tree.AHEAD, tree.NOT_AHEAD))
