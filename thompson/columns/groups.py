r"""The plan for placing a match's groups without a search, once its span is known.

That works if the groups lie in the pattern's outermost sequence, and each of their ends is a fixed
way from the match's end, or is reached from its start over parts that have a fixed width or are
*delimited*. `\w+` is delimited by `@`: it can only end at the first of those.
"""

from typing import Any

from thompson.columns.kernels import MOVE_KINDS
from thompson.syntax import tree, utf8
from thompson.syntax.charset import CharSet
from thompson.syntax.tree import Chars, Node, Repeat

FORWARD, UNTIL, FROM_END, SAVE = MOVE_KINDS
Move = tuple[int, Any]


def opened(root: Node) -> list[Node | int]:
    """The parts of the outermost sequence, with the numbers of the slots that its groups save."""
    parts: list[Node | int] = []
    pending: list[Node | int] = [root]
    while pending:
        part = pending.pop()
        if isinstance(part, tree.Group):
            pending += [2 * part.index + 1, part.children[0], 2 * part.index]
        elif isinstance(part, tree.Sequence):
            pending += reversed(part.children)
        else:
            parts.append(part)
    return parts


def moves_for(root: Node, groups: int, is_utf8: bool) -> list[Move] | None:
    """For the first `groups` groups. None if it takes a search."""
    parts = opened(root)
    slots = set(range(2, 2 * (groups + 1)))
    moves: list[Move] = []
    is_known = True  # whether the moves so far lead to the part in hand
    for number, part in enumerate(parts):
        if not slots:
            break
        if isinstance(part, int):
            if part in slots and not is_known:
                return None
            moves += [(SAVE, part)] if part in slots else []
            slots.discard(part)
        elif part.shortest == part.longest:
            moves += [(FORWARD, part.shortest)] if is_known and part.shortest else []
        else:
            move = _move_over(part, parts[number + 1 :], is_utf8)
            is_known = move is not None and (is_known or move[0] == FROM_END)
            moves += [move] if move and is_known else []
    return None if slots else moves


def _move_over(part: Node, rest: list[Node | int], is_utf8: bool) -> Move | None:
    following = [each for each in rest if isinstance(each, Node) and each.longest]
    if all(each.shortest == each.longest for each in following):
        return FROM_END, sum(each.shortest for each in following)
    own, delimiter = _set_of(part), _set_of(following[0])
    if own is None or delimiter is None or not following[0].shortest:
        return None
    if is_utf8 and utf8.wide_members(delimiter):
        return None
    overlap = any(code in own and code in delimiter for code in range(256))
    return None if overlap else (UNTIL, delimiter)


def _set_of(node: Node) -> CharSet | None:
    """If it is one set, or a run of one."""
    inner = node.children[0] if isinstance(node, Repeat) else node
    return inner.chars if isinstance(inner, Chars) else None
