"""Read a text through the trie."""

from __future__ import annotations

from typing import Any

import cython
from cython import NULL, Py_ssize_t, address, bint, cfunc, double, pointer
from cython.cimports.cpython.pyport import PY_SSIZE_T_MAX
from cython.cimports.thompson.engines.literals.trie import (
    NO_MEMBER,
    ROOT,
    Trie,
    child_of,
    folded_code,
)
from cython.cimports.thompson.engines.literals.walk import (
    EDGE_STEPS,
    FEW_MEMBERS,
    Reading,
    start_reading,
)
from cython.cimports.thompson.engines.machinery import (
    ANYWHERE,
    FOUND,
    MATCH,
    NEEDS_MORE,
    NOT_FOUND,
    SEARCH,
    Answer,
    Engine,
    Input,
    Meter,
    Starts,
    call_of,
    char_at,
    check_limits,
    clear_slots,
    count_steps,
    invariant,
    open_input,
    start_meter,
    starts_between,
    stop_pacing,
    tick,
)


class TrieSearch(Engine):
    """The alternation of the strings: the first in the list wins, or else the `longest`.

    As in any union, the member is saved as the start of a last group, here the only one. To settle
    one match it reads on for up to the longest string's length, and the next search reads that
    again. So a character costs at most that many steps, which is within the usual budget.
    """

    def __init__(self, trie: Trie, longest: bint) -> None:
        self.counter = b"literal_steps"
        self.trie = trie
        self.longest = longest

    def search(
        self, input: pointer[Input], meter: pointer[Meter], starts: Starts, answer: pointer[Answer]
    ) -> cython.int:
        invariant(input.goal == ANYWHERE, b"nothing asks an alternation for a full match")
        reading = cython.declare(Reading)
        start_reading(address(reading), starts.first, min(starts.last, input.end))
        best: cython.int = NO_MEMBER
        while node := next_output(self.trie, input, meter, address(reading)):
            start: Py_ssize_t = reading.at - self.trie.nodes[node].depth
            member = self.trie.nodes[node].member
            is_better: bint = best == NO_MEMBER or self.longest or member < best
            if start < reading.last_start or (start == reading.last_start and is_better):
                best = member
                answer.start = reading.last_start = start
                answer.end = reading.at
        if input.open_end and reading.at == input.end:
            undecided = undecided_start(self.trie, meter, address(reading))
            if undecided <= reading.last_start:
                answer.start = undecided
                return NEEDS_MORE
        if best == NO_MEMBER:
            answer.resume = reading.last_start + 1
            return NOT_FOUND
        clear_slots(answer.slots, 1)
        answer.slots[2] = best
        answer.has_groups = True
        return FOUND


def next_output(
    trie: Trie, input: pointer[Input], meter: pointer[Meter], reading: pointer[Reading]
) -> cython.int:
    """Read on until a string ends, and give the node of the longest that does. Else ROOT."""
    nodes = trie.nodes
    while not tick(meter, EDGE_STEPS):
        depth = nodes[reading.node].depth
        start = reading.at - depth
        if start > reading.last_start:
            break
        if start > reading.candidate and depth < trie.filter.gram_length:
            # No string has ended since `start`, so it is safe to go back there, and cheap.
            starts = starts_between(start, reading.last_start)
            reading.candidate = trie.filter.next_candidates(input, meter, starts, NULL).first
            reading.at = reading.candidate
            reading.node = ROOT
            continue
        if reading.at == input.end:
            break
        code = folded_code(trie.folds, char_at(input, reading.at))
        node = reading.node
        reading.node = child_of(trie, node, code)
        while reading.node == ROOT and node != ROOT:
            node = nodes[node].suffix
            reading.node = child_of(trie, node, code)
            meter.steps += EDGE_STEPS
        reading.at += 1
        if nodes[reading.node].output != ROOT:
            return nodes[reading.node].output
    return ROOT


def undecided_start(trie: Trie, meter: pointer[Meter], reading: pointer[Reading]) -> Py_ssize_t:
    """At the end of the text: the first start from which more text may make a string."""
    node = reading.node
    while node != ROOT and not trie.nodes[node].children:
        node = trie.nodes[node].suffix
        meter.steps += 1
    return reading.at - trie.nodes[node].depth


def members_in(
    trie: Trie,
    text: object,
    mode: object,
    deadline: double,
    pos: Py_ssize_t,
    endpos: Py_ssize_t,
    longest: Py_ssize_t,
) -> Any:
    """As `Set.matches`. None if it would have to search a text of more than `longest`."""
    input = cython.declare(Input)
    meter = cython.declare(Meter)
    reading = cython.declare(Reading)
    call = call_of(mode)
    _view = open_input(address(input), text, trie.is_text, pos, endpos)
    if input.pos > input.end:
        return []
    if call == SEARCH and input.end - input.pos > longest:
        return None
    start_meter(address(meter), address(input), deadline)
    start_reading(address(reading), input.pos, input.end if call == SEARCH else input.pos)
    found: list[int] = []
    seen: set[int] | None = None  # members, once they are too many to look for in `found`
    while node := _checked_output(trie, address(input), address(meter), address(reading)):
        if call == SEARCH:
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
        elif reading.at - trie.nodes[node].depth == input.pos:
            if call == MATCH or reading.at == input.end:
                _add_members(trie, node, found)
    if len(found) > 1:
        found.sort()
    return found


def occurrences(
    trie: Trie, text: object, first: Py_ssize_t, last: Py_ssize_t, deadline: double
) -> list[tuple[int, int]]:
    """The start and the member of each that starts from `first` to `last`, in order."""
    input = cython.declare(Input)
    meter = cython.declare(Meter)
    reading = cython.declare(Reading)
    _view = open_input(address(input), text, trie.is_text, first, PY_SSIZE_T_MAX)
    start_meter(address(meter), address(input), deadline)
    start_reading(address(reading), input.pos, last)
    found: list[Any] = []
    while node := _checked_output(trie, address(input), address(meter), address(reading)):
        while node != ROOT and reading.at - trie.nodes[node].depth <= last:
            member = trie.nodes[node].member
            while member != NO_MEMBER:
                found.append((reading.at - trie.nodes[node].depth, member))
                member = trie.duplicates[member]
                meter.steps += 1
            node = trie.nodes[trie.nodes[node].suffix].output
    found.sort()
    return found


@cfunc
@cython.exceptval(-1)
def _checked_output(
    trie: Trie, input: pointer[Input], meter: pointer[Meter], reading: pointer[Reading]
) -> cython.int:
    if meter.deadline and not meter.steps:
        check_limits(meter)
    node = next_output(trie, input, meter, reading)
    count_steps(meter, b"literal_steps")
    stop_pacing(meter)
    return node


@cfunc
def _add_members(trie: Trie, node: cython.int, found: list[int]) -> cython.void:
    member = trie.nodes[node].member
    while member != NO_MEMBER:
        found.append(member)
        member = trie.duplicates[member]
