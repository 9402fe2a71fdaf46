"""The plan for following a pattern's most preferred path in *strides*, with no DFA.

A stride takes as many of a set's members as it may, which one look at the set's bitmap tells. If
the path gets to the end, that is the match. If not, nothing is known, and the DFA must try.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from thompson.columns.groups import opened
from thompson.columns.starts import Marking, members_of
from thompson.syntax import tree, utf8
from thompson.syntax.charset import CharSet
from thompson.syntax.tree import Anchor, Chars, Node, Repeat

NO_TEST = NO_BITMAP = -1
_MOST_COPIES = 4  # of a counted repeat's body that are written out
_MOST_STRIDES = 16


class Stride(NamedTuple):
    chars: CharSet
    least: int = 1
    most: int = 1
    bitmap: int = NO_BITMAP  # the number of its set in the marking, if its length varies
    test: int = NO_TEST  # if it is an anchor, which takes no character


def strides_for(root: Node, marking: Marking, is_utf8: bool) -> list[Stride] | None:
    """None unless the pattern is a short sequence of anchors, sets and greedy runs of them."""
    if root.compact_size > _MOST_STRIDES * _MOST_COPIES:
        return None
    bitmaps = {members_of(chars): number for number, chars in enumerate(marking.sets)}
    strides: list[Any] = [_stride_of(node, bitmaps, is_utf8) for node in _written_out(root)]
    return strides if None not in strides and len(strides) <= _MOST_STRIDES else None


def _written_out(root: Node) -> Iterator[Node]:
    for part in opened(root):
        if isinstance(part, int):
            continue
        is_count = isinstance(part, Repeat) and part.least == part.most <= _MOST_COPIES
        if isinstance(part, Repeat) and is_count and not isinstance(part.children[0], Chars):
            yield from [*_written_out(part.children[0])] * part.least
        else:
            yield part


def _stride_of(node: Node, bitmaps: dict[bytes, int], is_utf8: bool) -> Stride | None:
    """In UTF-8, a fixed number of characters are taken only if they are ASCII."""
    if isinstance(node, Anchor):
        return Stride(node.chars, test=node.test)
    body = node.children[0] if isinstance(node, Repeat) else node
    if not isinstance(body, Chars):
        return None
    chars = body.chars
    if node.shortest == node.longest:
        narrow = utf8.ascii_part(chars, utf8.ASCII) if is_utf8 else chars
        return Stride(narrow, node.shortest, node.longest)
    if not (isinstance(node, Repeat) and node.greedy):
        return None
    if is_utf8 and utf8.wide_members(chars):
        bytes_of_members = utf8.exact_bytes(chars)
        if bytes_of_members is None or node.least > 1 or node.most != tree.UNBOUNDED:
            return None
        chars = bytes_of_members
    bitmap = bitmaps.get(members_of(chars))
    return None if bitmap is None else Stride(chars, node.least, node.most, bitmap)
