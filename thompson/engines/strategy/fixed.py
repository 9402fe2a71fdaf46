"""The alternation of many fixed strings, by their trie alone.

To settle one match it reads on for up to the longest string's length, and the next search reads
that again. So a character costs at most that many steps, which is within the usual budget.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, pointer
from cython.cimports.thompson.engines.literals import (
    NO_MEMBER,
    Reading,
    Trie,
    next_output,
    start_reading,
    undecided_start,
)
from cython.cimports.thompson.engines.machinery import (
    FOUND,
    FULLMATCH,
    INTERRUPTED,
    LITERAL_STEPS,
    NOT_FOUND,
    SEARCH,
    Scan,
    check_limits,
    count_steps,
    invariant,
    raise_failure,
    slot_count,
    start_pacing,
    take_gil,
)

from thompson.engines.strategy.search import Strategy
from thompson.syntax.derived import EMPTY
from thompson.syntax.tree import Tree


class FixedStrategy(Strategy):
    """As in any union, the member is saved as the start of a last group, here the only one."""

    def __init__(self, trie: Trie, longest: bint) -> None:
        self.set_tree(Tree(EMPTY, "" if trie.is_text else b"", 0, 1, {}, []))
        self.linear = True
        self.trie = trie
        self.longest = longest

    def find(self, scan: pointer[Scan]) -> cython.int:
        invariant(scan.call != FULLMATCH, b"nothing asks an alternation for a full match")
        if scan.deadline or scan.counters:
            check_limits(scan)
        reading = cython.declare(Reading)
        start_reading(address(reading), scan.start, scan.end if scan.call == SEARCH else scan.start)
        start_pacing(scan)
        member = self.leftmost(scan, address(reading))
        take_gil(scan)
        scan.undecided = scan.end + 1
        if scan.open_end and reading.at == scan.end:
            undecided = undecided_start(self.trie, scan, address(reading))
            if undecided <= reading.last_start:
                scan.undecided = undecided
                member = NO_MEMBER
        count_steps(scan, LITERAL_STEPS)
        if scan.interrupted:
            return raise_failure(scan, INTERRUPTED)
        if member == NO_MEMBER:
            return NOT_FOUND
        for slot in range(slot_count(self.groups)):
            scan.slots[slot] = -1
        scan.slots[2 * self.groups] = member
        scan.resolved = True
        return FOUND

    def leftmost(self, scan: pointer[Scan], reading: pointer[Reading]) -> cython.int:
        """The member that wins, or NO_MEMBER. Sets the match's span."""
        best: cython.int = NO_MEMBER
        while node := next_output(self.trie, scan, reading):
            start: Py_ssize_t = reading.at - self.trie.nodes[node].depth
            member = self.trie.nodes[node].member
            is_better: bint = best == NO_MEMBER or self.longest or member < best
            if start < reading.last_start or (start == reading.last_start and is_better):
                best = member
                scan.match_start = reading.last_start = start
                scan.match_end = reading.at
        return best
