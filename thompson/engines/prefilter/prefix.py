"""A factor's *prefix*: what a match consumes before it, which bounds where that match starts."""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, cast, cfunc, pointer, sizeof
from cython.cimports.libc.string import memset
from cython.cimports.thompson.engines.machinery import Input, Meter, skip_back
from cython.cimports.thompson.engines.prefilter.prefix import (
    MOST_PREFIX_NODES,
    MOST_PREFIX_PARTS,
    Prefix,
)
from cython.cimports.thompson.syntax.charset import Mask, fill_all, unite

from thompson.syntax.tree import Chars, Look, Node, Reference


def describe_prefix(prefix: pointer[Prefix], elements: list[Node]) -> cython.void:
    memset(prefix, 0, sizeof(Prefix))
    prefix.count = min(len(elements), MOST_PREFIX_PARTS)
    sharing_first: Py_ssize_t = len(elements) - prefix.count
    for i in range(len(elements)):
        element: Node = elements[i]
        part = address(prefix.parts[max(i - sharing_first, 0)])
        part.longest += element.longest
        _add_consumed(address(part.chars), element)


def walk_back(
    prefix: pointer[Prefix],
    input: pointer[Input],
    meter: pointer[Meter],
    hit: Py_ssize_t,
    floor: Py_ssize_t,
) -> Py_ssize_t:
    """From the factor at `hit` to the earliest that each part can begin, but not past `floor`."""
    for i in range(prefix.count - 1, -1, -1):
        part = address(prefix.parts[i])
        stop = max(floor, hit - part.longest)
        hit = skip_back(input, meter, hit, stop, part.chars.low, part.chars.wide != 0, True)
    return hit


@cfunc
def _add_consumed(chars: pointer[Mask], element: Node) -> cython.void:
    pending: list[Node] = [element]
    for node in pending:
        if isinstance(node, Chars):
            unite(chars, address(cast(Chars, node).chars.members.mask))
        elif isinstance(node, Reference) or len(pending) > MOST_PREFIX_NODES:
            fill_all(chars)
            return
        elif not isinstance(node, Look):
            pending += node.children
