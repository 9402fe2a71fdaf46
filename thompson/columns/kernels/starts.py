"""Marking the positions of a batch at which a match may start. ../starts.py makes the plan."""

from __future__ import annotations

from typing import Any

import cython
from cython import NULL, address, bint, cast, pointer, sizeof
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.thompson.columns.kernels.starts import (
    EDGES,
    FILL,
    FIRST_ANCHOR,
    FORK,
    JOIN,
    KEEP,
    MOST_WORDS,
    NEXT_BRANCH,
    ONE,
    RUN_OF_SET,
    SHORT_RUN,
    SHORT_RUN_LENGTH,
    WORD_DOUBLINGS,
    MarkingStep,
)
from cython.cimports.thompson.engines.machinery import (
    AHEAD,
    BEHIND,
    BOUNDARY,
    NOT_BEHIND,
    NOT_BOUNDARY,
    Block,
    Meter,
    member_bits,
    vector_steps,
)
from cython.cimports.thompson.syntax.charset import (
    WORD_BITS,
    CharSet,
    Mask,
    Word,
    add_bit,
    highest_bit,
)

from thompson.columns.kernels.rows import Rows

STEP_KINDS = FILL, ONE, RUN_OF_SET, SHORT_RUN, KEEP, EDGES, FORK, NEXT_BRANCH, JOIN, FIRST_ANCHOR


class StartMarker:
    def __init__(self, steps: list[Any], sets: list[Any], is_exact: bint) -> None:
        self.is_exact = is_exact
        self.step_memory, self.set_memory, self.bitmap_memory = Block(), Block(), Block()
        self.step_count, self.set_count = len(steps), len(sets)
        size = len(steps) * sizeof(MarkingStep)
        self.steps = cast(pointer[MarkingStep], self.step_memory.zeroed(size))
        self.sets = cast(pointer[Mask], self.set_memory.zeroed(len(sets) * sizeof(Mask)))
        for number, chars in enumerate(sets):
            self.sets[number] = cast(CharSet, chars).members.mask
        depth = deepest = 1
        for number, (kind, chars, needs_more) in enumerate(steps):
            self.steps[number].kind = kind
            self.steps[number].set_number = 0 if chars is None else sets.index(chars)
            self.steps[number].needs_more = needs_more
            depth += 2 * ((kind == FORK) - (kind == JOIN))
            deepest = max(deepest, depth)
        size = (3 + len(sets) + deepest) * MOST_WORDS * sizeof(Word)
        self.edges = cast(pointer[Word], self.bitmap_memory.zeroed(size))
        self.inner = self.edges + MOST_WORDS
        self.every = self.inner + MOST_WORDS
        memset(self.every, -1, MOST_WORDS * sizeof(Word))
        self.members = self.every + MOST_WORDS
        self.marks = self.members + self.set_count * MOST_WORDS

    def mark(self, rows: Rows, meter: pointer[Meter]) -> cython.void:
        """The batch must be laid out, in no more than BATCH_BYTES."""
        words: cython.int = rows.text.end // WORD_BITS + 1
        size = (words + 1) * sizeof(Word)
        for number in range(self.set_count):
            bitmap = self.members + number * MOST_WORDS
            member_bits(address(rows.text), 0, self.sets + number, bitmap, words)
        self.mark_edges(rows, words)
        # In an alternation, the two bitmaps under this one are its result and what it starts from.
        marks = self.marks
        for number in range(self.step_count):
            kind = self.steps[number].kind
            members = self.members + self.steps[number].set_number * MOST_WORDS
            allowed = self.inner if self.steps[number].needs_more else self.every
            if kind == FILL:
                memset(marks, -1, size)
            elif kind == ONE:
                _keep_before(marks, members, allowed, words)
            elif kind == RUN_OF_SET:
                _add_runs_before(marks, members, allowed, words)
            elif kind == SHORT_RUN:
                for _ in range(SHORT_RUN_LENGTH):
                    _add_before(marks, members, allowed, words)
            elif kind == KEEP or kind == EDGES:
                _keep_by_anchor(marks, members if kind == KEEP else self.edges, NULL, AHEAD, words)
            elif kind == FORK:
                memcpy(marks + MOST_WORDS, marks, size)
                memcpy(marks + 2 * MOST_WORDS, marks, size)
                memset(marks, 0, size)
                marks += 2 * MOST_WORDS
            elif kind == NEXT_BRANCH:
                for word in range(words):
                    (marks - 2 * MOST_WORDS)[word] |= marks[word]
                memcpy(marks, marks - MOST_WORDS, size)
            elif kind == JOIN:
                marks -= 2 * MOST_WORDS
            else:
                _keep_by_anchor(marks, members, self.edges, kind - FIRST_ANCHOR, words)
        meter.steps += self.set_count * vector_steps(rows.text.end) + self.step_count * words

    def mark_edges(self, rows: Rows, words: cython.int) -> cython.void:
        edges = self.edges
        memset(edges, 0, (words + 1) * sizeof(Word))
        for row in range(rows.count + 1):
            add_bit(edges, rows.starts[row])
        inner = self.inner
        for word in range(words):
            inner[word] = ~(edges[word] >> 1 | edges[word + 1] << WORD_BITS - 1)


def _keep_before(
    marks: pointer[Word], members: pointer[Word], allowed: pointer[Word], words: cython.int
) -> cython.void:
    for word in range(words):
        before_marks: Word = marks[word] >> 1 | marks[word + 1] << WORD_BITS - 1
        marks[word] = members[word] & allowed[word] & before_marks


def _add_before(
    marks: pointer[Word], members: pointer[Word], allowed: pointer[Word], words: cython.int
) -> cython.void:
    for word in range(words):
        before_marks: Word = marks[word] >> 1 | marks[word + 1] << WORD_BITS - 1
        marks[word] |= members[word] & allowed[word] & before_marks


def _add_runs_before(
    marks: pointer[Word], members: pointer[Word], allowed: pointer[Word], words: cython.int
) -> cython.void:
    """Each turn doubles the length of the runs that a mark has spread back through.

    The words are done apart, which the compiler can vectorise, and then the marks are carried over.
    """
    for word in range(words):
        runs: Word = members[word] & allowed[word]
        spread: Word = marks[word]
        length: cython.int = 1
        for _ in range(WORD_DOUBLINGS):
            spread |= runs & spread >> length
            runs &= runs >> length
            length *= 2
        marks[word] = spread
    for word in range(words - 1, -1, -1):
        others: Word = ~(members[word] & allowed[word])
        last_run: Word = ~cast(Word, 1) << highest_bit(others) if others else ~others
        marks[word] |= last_run & -(marks[word + 1] & 1)


def _keep_by_anchor(
    marks: pointer[Word],
    members: pointer[Word],
    edges: pointer[Word],
    test: cython.int,
    words: cython.int,
) -> cython.void:
    """A test that can hold at the edge of a row is taken to hold at each."""
    carried: Word = 0
    for word in range(words):
        ahead: Word = members[word]
        behind: Word = ahead << 1 | carried
        carried = ahead >> WORD_BITS - 1
        if test == AHEAD:
            marks[word] &= ahead
        elif test == BEHIND:
            marks[word] &= behind
        elif test == NOT_BEHIND:
            marks[word] &= ~behind | edges[word]
        elif test == BOUNDARY:
            marks[word] &= ahead ^ behind | edges[word]
        elif test == NOT_BOUNDARY:
            marks[word] &= ~(ahead ^ behind) | edges[word]
        else:
            marks[word] &= ~ahead | edges[word]
