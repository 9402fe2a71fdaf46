"""Read a text through the trie."""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, address, bint, cast, cfunc, double, p_uchar, pointer, ulonglong
from cython.cimports.cpython.pyport import PY_SSIZE_T_MAX
from cython.cimports.thompson.engines.literals.trie import (
    NO_MEMBER,
    ROOT,
    Trie,
    child_of,
    folded_code,
    hashed,
    with_char,
)
from cython.cimports.thompson.engines.literals.walk import (
    CHARS_PER_FILTER_STEP,
    EDGE_STEPS,
    FEW_MEMBERS,
    Reading,
    start_reading,
)
from cython.cimports.thompson.engines.machinery import (
    INTERRUPTED,
    LITERAL_STEPS,
    STRETCH,
    Scan,
    char_at,
    check_limits,
    close_scan,
    count_steps,
    deadline_of,
    open_scan,
    raise_failure,
    take_gil,
    tick,
)


def next_output(trie: Trie, scan: pointer[Scan], reading: pointer[Reading]) -> cython.int:
    """Read on until a string ends, and give the node of the longest that does. Else ROOT."""
    nodes = trie.nodes
    while not tick(scan, EDGE_STEPS):
        depth = nodes[reading.node].depth
        start = reading.at - depth
        if start > reading.last_start:
            break
        if start > reading.candidate and depth < trie.gram_length:
            # No string has ended since `start`, so it is safe to go back there, and cheap.
            reading.at = reading.candidate = _next_candidate(trie, scan, start, reading.last_start)
            reading.node = ROOT
            continue
        if reading.at == scan.end:
            break
        code = folded_code(trie, char_at(scan, reading.at))
        node = reading.node
        reading.node = child_of(trie, node, code)
        while reading.node == ROOT and node != ROOT:
            node = nodes[node].suffix
            reading.node = child_of(trie, node, code)
            scan.steps += EDGE_STEPS
        reading.at += 1
        if nodes[reading.node].output != ROOT:
            return nodes[reading.node].output
    return ROOT


def undecided_start(trie: Trie, scan: pointer[Scan], reading: pointer[Reading]) -> Py_ssize_t:
    """At the end of the text: the first start from which more text may make a string."""
    node = reading.node
    while node != ROOT and not trie.nodes[node].children:
        node = trie.nodes[node].suffix
        scan.steps += 1
    return reading.at - trie.nodes[node].depth


def _next_candidate(
    trie: Trie, scan: pointer[Scan], at: Py_ssize_t, last: Py_ssize_t
) -> Py_ssize_t:
    """The first start that passes the filter, or that is past `last` or too near the end for it."""
    end: Py_ssize_t = min(last, scan.end - trie.gram_length) + 1
    while at < end:
        start = at
        stop = min(end, at + STRETCH)
        at = _filter_stretch(trie, scan, at, stop)
        if tick(scan, (at - start + trie.gram_length) // CHARS_PER_FILTER_STEP) or at < stop:
            return at
    return at if scan.open_end or at > last else scan.end


def _filter_stretch(
    trie: Trie, scan: pointer[Scan], at: Py_ssize_t, stop: Py_ssize_t
) -> Py_ssize_t:
    lead: Py_ssize_t = trie.gram_length - 1
    bits = trie.filter
    size = trie.filter_bits
    mask = trie.gram_mask
    gram: ulonglong = 0
    for i in range(at, at + lead):
        gram = with_char(gram, folded_code(trie, char_at(scan, i)))
    is_narrow: bint = scan.kind == 1  # then folding changes only the bit that a gram has set anyway
    text = cast(p_uchar, scan.data) + lead
    while at < stop:
        code = text[at] if is_narrow else folded_code(trie, char_at(scan, at + lead))
        gram = with_char(gram, code)
        bit = hashed(gram & mask, size)
        if bits[bit // 8] >> bit % 8 & 1:
            break
        at += 1
    return at


def members_in(
    trie: Trie, text: object, mode: object, timeout: object, longest: Py_ssize_t = PY_SSIZE_T_MAX
) -> Any:
    """As `Set.matches`. None if it would have to search a text of more than `longest`."""
    if mode != "search" and mode != "match" and mode != "fullmatch":
        raise ValueError(f"mode must be search, match or fullmatch, not {mode!r}")
    anywhere: bint = mode == "search"
    whole: bint = not anywhere and mode == "fullmatch"
    scan = cython.declare(Scan)
    reading = cython.declare(Reading)
    found: list[int] = []
    seen: set[int] | None = None  # members, once they are too many to look for in `found`
    open_scan(address(scan), text, trie.is_text, 0, PY_SSIZE_T_MAX, deadline_of(timeout))
    start_reading(address(reading), 0, scan.end if anywhere else 0)
    try:
        if anywhere and scan.end > longest:
            return None
        while node := _checked_output(trie, address(scan), address(reading)):
            if anywhere:
                if seen is None and len(found) > FEW_MEMBERS:
                    seen = set(found)
                while node != ROOT:
                    member: Any = trie.nodes[node].member
                    if member in found if seen is None else member in seen:
                        break  # and its suffixes came with it
                    if seen is not None:
                        seen.add(member)
                    _add_members(trie, node, found)
                    node = trie.nodes[trie.nodes[node].suffix].output
            elif trie.nodes[node].depth == reading.at and (not whole or reading.at == scan.end):
                _add_members(trie, node, found)
    finally:
        close_scan(address(scan))
    if len(found) > 1:
        found.sort()
    return found


def occurrences(
    trie: Trie, text: object, first: Py_ssize_t, last: Py_ssize_t, deadline: double
) -> list[tuple[int, int]]:
    """The start and the member of each that starts from `first` to `last`, in order."""
    scan = cython.declare(Scan)
    reading = cython.declare(Reading)
    found: list[Any] = []
    open_scan(address(scan), text, trie.is_text, first, PY_SSIZE_T_MAX, deadline)
    start_reading(address(reading), scan.start, last)
    try:
        while node := _checked_output(trie, address(scan), address(reading)):
            while node != ROOT and reading.at - trie.nodes[node].depth <= last:
                member = trie.nodes[node].member
                while member != NO_MEMBER:
                    found.append((reading.at - trie.nodes[node].depth, member))
                    member = trie.duplicates[member]
                    scan.steps += 1
                node = trie.nodes[trie.nodes[node].suffix].output
    finally:
        close_scan(address(scan))
    found.sort()
    return found


@cfunc
@cython.exceptval(-1)
def _checked_output(trie: Trie, scan: pointer[Scan], reading: pointer[Reading]) -> cython.int:
    if scan.deadline and not scan.steps:
        check_limits(scan)
    node = next_output(trie, scan, reading)
    take_gil(scan)
    count_steps(scan, LITERAL_STEPS)
    return raise_failure(scan, INTERRUPTED) if scan.interrupted else node


@cfunc
def _add_members(trie: Trie, node: cython.int, found: list[int]) -> cython.void:
    member = trie.nodes[node].member
    while member != NO_MEMBER:
        found.append(member)
        member = trie.duplicates[member]
