"""A memo of the states from which a walk has failed, so that it tries none of them twice.

With references, a state is an instruction, a position, and its *context*: what the groups hold
that a later reference or conditional can read. With k such groups a text has O(n²ᵏ⁺¹) states, so
the walk is polynomial where it would have been exponential.

A MEMO instruction leaves a frame, and the failure is noted when the walk comes back to it. The
frames inside a lookaround or an atomic group are dropped once its body has matched. So there a
failure means that the body fails, which is true wherever it was entered from.
"""

from __future__ import annotations

import cython
from cython import NULL, Py_ssize_t, bint, cast, p_char, p_int, pointer, sizeof, ulonglong
from cython.cimports.libc.string import memcmp, memset
from cython.cimports.thompson.engines.backtrack.groups import index_log, latest_save
from cython.cimports.thompson.engines.backtrack.memo import (
    BUCKETS_PER_ENTRY,
    FIRST_BUCKETS,
    LOOKUP_STEPS,
    NO_ENTRY,
    NO_GROUPS,
    POSITION,
    POSITIONS_PER_ENTRY,
    SAMPLED_CHARS,
    TEXT,
    Entry,
    RecalledGroup,
    entry_at,
    high_bits,
    mixed,
    position_bit,
)
from cython.cimports.thompson.engines.backtrack.memo_program import (
    TRACKED_GROUPS,
    Slots,
    find_live_slots,
    recalled_groups,
    with_memo_instructions,
)
from cython.cimports.thompson.engines.backtrack.walk import Frame, Point, Walk, point, push
from cython.cimports.thompson.engines.machinery import (
    CONDITION,
    Block,
    Input,
    Inst,
    Meter,
    Program,
    as_recall,
    char_at,
    slot_count,
    vector_steps,
)


class Memo:
    """For one pattern and one text. It is a hash table, whose entries memo.pxd describes."""

    entry_count: int
    bucket_count: int

    def __init__(self, program: Program, most_entries: cython.int) -> None:
        self.program = with_memo_instructions(program)
        self.most_entries = most_entries
        self.entries, self.buckets = Block(), Block()
        self.live_memory, self.recalled_memory, self.latest_memory = Block(), Block(), Block()
        ranks = recalled_groups(program)
        self.live = cast(
            pointer[Slots], self.live_memory.zeroed(self.program.count * sizeof(Slots))
        )
        find_live_slots(self.program, ranks, self.live)
        self.recalled_count = len(ranks)
        self.recalled = cast(
            pointer[RecalledGroup], self.recalled_memory.zeroed(len(ranks) * sizeof(RecalledGroup))
        )
        for group, rank in ranks.items():
            self.recalled[rank].group = group
            self.recalled[rank].by_text = True
            self.recalled[rank].context_before = NO_ENTRY
        # A conditional inside its own group compares the group's new start with its old end.
        for i in range(program.count):
            if program.insts[i].op == CONDITION:
                self.recalled[ranks[as_recall(program.insts + i).group]].by_text = False
        latest = self.latest_memory.zeroed(slot_count(program.groups) * sizeof(Py_ssize_t))
        self.latest = cast(cython.p_Py_ssize_t, latest)

    def make_room(self) -> cython.void:
        """Empty the table if it is full. No walk may be using it."""
        if self.entry_count == self.most_entries:
            self.entry_count = self.bucket_count = 0
            for rank in range(self.recalled_count):
                self.recalled[rank].context_before = NO_ENTRY

    def entry_for(
        self, kind: cython.int, context: cython.int, number: Py_ssize_t, value: ulonglong
    ) -> cython.int:
        """The entry with this key, or a new one with this value. NO_ENTRY if there is no room."""
        is_crowded: bint = self.entry_count * BUCKETS_PER_ENTRY >= self.bucket_count
        if context == NO_ENTRY or (is_crowded and not self.grow()):
            return NO_ENTRY
        bucket = self.bucket_for(kind, context, number)
        if not bucket[0] and self.entry_count < self.most_entries:
            self.entry_count += 1
            bucket[0] = self.entry_count
            entry = entry_at(self, bucket[0] - 1)
            entry.kind, entry.context, entry.number = kind, context, number
            entry.value = value
        return bucket[0] - 1 if bucket[0] else NO_ENTRY

    def bucket_for(self, kind: cython.int, context: cython.int, number: Py_ssize_t) -> p_int:
        """The bucket that holds this key, or the empty one where it belongs."""
        buckets = cast(p_int, self.buckets.data)
        i = high_bits(mixed(mixed(mixed(0, kind), context), number))
        while True:
            i &= self.bucket_count - 1
            entry = entry_at(self, buckets[i] - 1) if buckets[i] else NULL
            if not entry:
                return buckets + i
            if entry.number == number and entry.kind == kind and entry.context == context:
                return buckets + i
            i += 1

    def grow(self) -> bint:
        count: Py_ssize_t = max(2 * self.bucket_count, FIRST_BUCKETS)
        if not self.entries.reserve(count // BUCKETS_PER_ENTRY * sizeof(Entry)):
            return False
        if not self.buckets.reserve(count * sizeof(cython.int)):
            return False
        memset(self.buckets.data, 0, count * sizeof(cython.int))
        self.bucket_count = count
        for i in range(self.entry_count):
            entry = entry_at(self, i)
            self.bucket_for(entry.kind, entry.context, entry.number)[0] = i + 1
        return True


def follow_memo(walk: pointer[Walk], memo: Memo, inst: pointer[Inst], at: Py_ssize_t) -> Point:
    """Go on, unless that has failed before."""
    context = _context_at(walk, memo, inst)
    entry = memo.entry_for(inst - walk.insts, context, at // POSITIONS_PER_ENTRY, 0)
    walk.meter.steps += LOOKUP_STEPS
    if entry != NO_ENTRY:
        if entry_at(memo, entry).value & position_bit(at):
            return point(NULL, at)
        push(walk, inst, at).detail.entry = entry
    return point(walk.insts + inst.next, at)


def note_failure(walk: pointer[Walk], memo: Memo, frame: pointer[Frame]) -> cython.void:
    if not (walk.saw_end and walk.input.open_end):  # or else more text might have saved it
        entry_at(memo, frame.detail.entry).value |= position_bit(frame.at)


def _context_at(walk: pointer[Walk], memo: Memo, inst: pointer[Inst]) -> cython.int:
    index_log(walk)
    walk.meter.steps += memo.recalled_count
    context: cython.int = NO_GROUPS
    live: Slots = memo.live[inst - walk.insts]
    for rank in range(memo.recalled_count):
        needs_start: bint = rank >= TRACKED_GROUPS or live >> (2 * rank) & 1
        needs_end: bint = rank >= TRACKED_GROUPS or live >> (2 * rank + 1) & 1
        if context == NO_ENTRY or not (needs_start or needs_end):
            continue
        last = memo.recalled + rank
        start = latest_save(walk, 2 * last.group) if needs_start else -1
        end = latest_save(walk, 2 * last.group + 1) if needs_end else -1
        if last.context_before != context or last.start != start or last.end != end:
            last.context_before, last.start, last.end = context, start, end
            # With no liveness to go by, the group may be open, and its two slots unrelated.
            by_text: bint = last.by_text and rank < TRACKED_GROUPS
            last.context_after = _context_with(
                walk.input, walk.meter, memo, context, by_text, start, end
            )
        context = last.context_after
    return context


def _context_with(
    input: pointer[Input],
    meter: pointer[Meter],
    memo: Memo,
    context: cython.int,
    by_text: bint,
    start: Py_ssize_t,
    end: Py_ssize_t,
) -> cython.int:
    """Add one group to a context. A slot that is unset, or not live, is -1."""
    if by_text and 0 <= start <= end:
        entry = _text_entry(input, meter, memo, context, start, end - start)
        if entry != NO_ENTRY:
            return entry
    meter.steps += 2 * LOOKUP_STEPS
    return memo.entry_for(POSITION, memo.entry_for(POSITION, context, start, 0), end, 0)


def _text_entry(
    input: pointer[Input],
    meter: pointer[Meter],
    memo: Memo,
    context: cython.int,
    start: Py_ssize_t,
    length: Py_ssize_t,
) -> cython.int:
    """One entry for all the places with this text. NO_ENTRY if another text has the same key."""
    sample: ulonglong = 0
    sampled: Py_ssize_t = min(length, SAMPLED_CHARS)
    for i in range(sampled):
        sample = mixed(sample, char_at(input, start + i))
        sample = mixed(sample, char_at(input, start + length - 1 - i))
    meter.steps += LOOKUP_STEPS + sampled
    entry = memo.entry_for(TEXT - high_bits(sample), context, length, start)
    if entry == NO_ENTRY:
        return entry
    seen: Py_ssize_t = entry_at(memo, entry).value
    if seen == start:
        return entry
    meter.steps += vector_steps(length)
    text = cast(p_char, input.data)
    differs: bint = memcmp(text + seen * input.kind, text + start * input.kind, length * input.kind)
    return NO_ENTRY if differs else entry
