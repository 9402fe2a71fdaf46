"""Finding one pattern's matches in a batch, in the cheapest of three ways.

BY_PREFILTER  the pattern's prefilter runs over the whole batch, and the rows that it hits are
              searched. This is for matches that are rare.
BY_MARKS      starts.py marks where a match may start, and an attempt is made there.
EVERY_ROW     each row is searched.

The way changes only the speed. A batch that shows it to be a poor one changes it for the next.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, address, bint, cast, cfunc, double, p_Py_ssize_t, pointer
from cython.cimports.cpython.object import PyObject
from cython.cimports.libc.stdint import uint8_t
from cython.cimports.thompson.api.matches import step_over
from cython.cimports.thompson.columns.kernels.attempts import NO_MATCH, UNSETTLED
from cython.cimports.thompson.columns.kernels.rows import BATCH_BYTES, out_of_memory
from cython.cimports.thompson.columns.kernels.selecting import (
    BATCHES_BETWEEN_TRIES,
    BY_MARKS,
    BY_PREFILTER,
    EVERY_ROW,
    FIRST_STRIDE_CREDIT,
    MOST_FAILURES,
    MOST_READINGS,
    ROWS_FOR_A_HIT,
    UNSETTLED_FAILURES,
)
from cython.cimports.thompson.columns.kernels.starts import next_mark
from cython.cimports.thompson.engines.dfa import UNANCHORED, WHOLE
from cython.cimports.thompson.engines.machinery import (
    FULLMATCH,
    SEARCH,
    FilterNotes,
    Input,
    Prefilter,
    Py_None,
    count_steps,
    starts_between,
    take_gil,
    tick,
)
from cython.cimports.thompson.engines.prefilter import FactorFilter, planned_filter
from cython.cimports.thompson.engines.strategy import CoreStrategy, Searcher
from cython.cimports.thompson.syntax.charset import Word, add_bit

from thompson.columns.kernels.attempts import RowDFA
from thompson.columns.kernels.finders import BatchFinder
from thompson.columns.kernels.groups import GroupPlacer
from thompson.columns.kernels.rows import Rows
from thompson.columns.kernels.starts import StartMarker
from thompson.columns.kernels.strides import Strider
from thompson.engines.machinery import program_of
from thompson.errors import UnsupportedError
from thompson.syntax.tree import Tree


class MatchFinder(BatchFinder):
    """It counts up to `most` matches in each row, and keeps the first `spans` spans of each."""

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        dfa: Any
        batches: int
        failures_left: int
        stride_credit: int
        planned: list[Any]
        markers: Any
        prefilters: Any
        striders: Any
        placers: Any

    def __init__(
        self, rows: Rows, prepared: Any, most: Py_ssize_t, spans: cython.int, deadline: double
    ) -> None:
        strategy: CoreStrategy = prepared.strategy
        self.open(rows, prepared.mode, strategy.groups, deadline)
        self.scan.meter.pattern = cast(pointer[PyObject], strategy.tree.pattern)
        self.prepared = prepared
        self.searcher = Searcher(strategy)
        self.most = most
        self.span_size = 2 * spans
        self.asks_only_whether = most == 1 and not spans
        self.planned = []
        self.may_cut = strategy.tree.plain

    def release(self) -> None:
        """Leave its DFA to a later call."""
        if self.dfa is not None and not self.prepared.idle_dfas:
            self.prepared.idle_dfas.append(self.dfa.states)
        self.dfa = None

    def plan(self, is_utf8: bint) -> cython.int:
        if self.markers[is_utf8]:
            return 0
        prefilter = marker = strider = placer = None
        if self.prepared.has_plans:
            prefilter = _prefilter_for(self.prepared, is_utf8, address(self.rows.text))
            marker = self.prepared.new_marker(is_utf8)
        if marker is not None:
            strider = self.prepared.new_strider(marker, is_utf8)
            placer = self.prepared.new_placer(max(self.span_size // 2 - 1, 0), is_utf8)
        if placer is not None and self.dfa is None:
            self.take_dfa()
        self.planned += prefilter, marker, strider, placer
        self.prefilters[is_utf8] = cast(pointer[PyObject], prefilter)
        self.markers[is_utf8] = cast(pointer[PyObject], marker)
        self.striders[is_utf8] = cast(pointer[PyObject], strider)
        self.placers[is_utf8] = cast(pointer[PyObject], placer)
        return 0

    def take_dfa(self) -> cython.int:
        try:
            states = self.prepared.idle_dfas.pop()
        except IndexError:
            states = self.searcher.strategy.new_own_dfa()
        if states is not None:
            self.dfa = RowDFA(states)
        return 0

    def search_rows(self) -> cython.int:
        self.reads_utf8 = False
        if not self.rows.is_laid_out or self.rows.text.end > BATCH_BYTES or self.most <= 0:
            return self.search_each(0)
        is_utf8: bint = self.rows.kind > 1
        marks_utf8: bint = is_utf8 and not self.rows.is_mostly_ascii
        if not (self.prefilters[is_utf8] and self.markers[marks_utf8]):
            take_gil(address(self.scan.meter))
            with cython.gil:
                self.plan(is_utf8)
                self.plan(marks_utf8)
        prefilter = self.prefilters[is_utf8]
        if self.batches % BATCHES_BETWEEN_TRIES == 0:
            self.way = BY_PREFILTER
            self.marks_have_failed = False
        self.batches = self.batches % BATCHES_BETWEEN_TRIES + 1
        may_mark: bint = self.markers[marks_utf8] != Py_None and not self.marks_have_failed
        if may_mark and (self.way == BY_MARKS or prefilter == Py_None):
            return self.search_by_marks(marks_utf8)
        if marks_utf8 and self.asks_only_whether and self.call == SEARCH and self.dfa is not None:
            self.reads_utf8 = self.dfa.begin_batch(self.rows, address(self.scan.meter), UNANCHORED)
        if self.way == EVERY_ROW or prefilter == Py_None:
            return self.search_each(0)
        hits = self.search_by_prefilter(cast(Prefilter, prefilter))
        if may_mark and hits * ROWS_FOR_A_HIT > self.rows.count:
            self.way = BY_MARKS
        elif 4 * hits > 3 * self.rows.count:
            self.way = EVERY_ROW
        return 0

    def search_whole(self, row: Py_ssize_t) -> cython.int:
        """If it is only to be told whether a row of UTF-8 matches, the DFA saves decoding it."""
        length = self.rows.starts[row + 1] - self.rows.starts[row] if self.reads_utf8 else 0
        if length and not self.rows.is_null[row]:
            meter = address(self.scan.meter)
            text = cast(pointer[uint8_t], self.rows.text.data) + self.rows.starts[row]
            end = self.dfa.match_end(meter, text, 0, length, True)
            meter.steps += length
            count_steps(meter, b"dfa_steps")
            if end != UNSETTLED:
                self.found[row] = end != NO_MATCH
                return 0
        return self.search_from(row, 0, False)

    def search_by_marks(self, is_utf8: bint) -> cython.int:
        """A few wide rows among ASCII ones are each marked at their start, and searched apart."""
        marker = self.markers[is_utf8]
        marks = cast(StartMarker, marker).marks
        cast(StartMarker, marker).mark(self.rows, address(self.scan.meter))
        count_steps(address(self.scan.meter), b"marking_steps")
        for row in range(self.rows.count if self.rows.is_mostly_ascii else 0):
            if self.rows.is_wide[row]:
                add_bit(marks, self.rows.starts[row])
        marks_will_do: bint = self.asks_only_whether and cast(StartMarker, marker).is_exact
        if marks_will_do or self.dfa is None or self.placers[is_utf8] == Py_None:
            return self.search_from_marks(marks, marks_will_do)
        return self.attempt_at_marks(marks, is_utf8)

    def search_by_prefilter(self, prefilter: Prefilter) -> cython.int:
        """Gives the number of rows that it has searched."""
        meter = address(self.scan.meter)
        starts = cast(p_Py_ssize_t, self.rows.starts)
        notes = cython.declare(FilterNotes)
        notes.passed_until = 0
        hits: cython.int = 0
        row: Py_ssize_t = 0
        while row < self.rows.count and not meter.interrupted:
            rest = starts_between(starts[row], self.rows.text.end - 1)
            hit = prefilter.next_candidates(address(self.rows.text), meter, rest, address(notes))
            count_steps(meter, b"prefilter_steps")
            if hit.first > rest.last:
                break
            while starts[row + 1] <= hit.first:
                row += 1
            self.search_whole(row)
            hits += 1
            row += 1
        return hits

    def search_from_marks(self, marks: pointer[Word], marks_will_do: bint) -> cython.int:
        """Search each row that has a mark, from its first."""
        starts = cast(p_Py_ssize_t, self.rows.starts)
        end = self.rows.text.end
        row: Py_ssize_t = 0
        at = next_mark(marks, 0, end, 0)
        while at < end and not self.scan.meter.interrupted:
            while starts[row + 1] <= at:
                row += 1
            if marks_will_do and not self.rows.is_apart(row):
                self.found[row] = 1
            else:
                self.search_from(row, at - starts[row], self.may_cut)
            at = next_mark(marks, starts[row + 1], end, 0)
        return 0

    def attempt_at_marks(self, marks: pointer[Word], is_utf8: bint) -> cython.int:
        meter = address(self.scan.meter)
        if not self.dfa.begin_batch(self.rows, meter, WHOLE if self.call == FULLMATCH else 0):
            return out_of_memory(meter)
        starts = cast(p_Py_ssize_t, self.rows.starts)
        end = self.rows.text.end
        self.stride_credit = 0 if self.striders[is_utf8] == Py_None else FIRST_STRIDE_CREDIT
        self.failures_left = MOST_FAILURES * self.rows.count
        row: Py_ssize_t = 0
        at = next_mark(marks, 0, end, 0)
        while at < end and self.failures_left >= 0 and not meter.interrupted:
            while starts[row + 1] <= at:
                row += 1
            at = UNSETTLED if self.rows.is_apart(row) else self.attempt_in(row, marks, at, is_utf8)
            if at == UNSETTLED:
                self.spans_used -= self.found[row] * self.span_size
                self.search_from(row, 0, False)
                at = next_mark(marks, starts[row + 1], end, 0)
        meter.steps += self.dfa.chars_read + self.stride_credit
        count_steps(meter, b"dfa_steps")
        if at == end:
            return 0
        self.marks_have_failed = True
        self.way = BY_PREFILTER
        return self.search_each(row + 1)

    def attempt_in(
        self, row: Py_ssize_t, marks: pointer[Word], at: Py_ssize_t, is_utf8: bint
    ) -> Py_ssize_t:
        """From the row's first mark, which is `at`. Gives the first one after it, or UNSETTLED."""
        meter = address(self.scan.meter)
        first, stop = self.rows.starts[row], self.rows.starts[row + 1]
        text = cast(pointer[uint8_t], self.rows.text.data) + first
        end = self.rows.text.end
        strider = self.striders[is_utf8]
        while at < stop:
            match_end: Py_ssize_t = UNSETTLED
            if self.stride_credit > 0:
                match_end = cast(Strider, strider).match_end(text - first, first, at, stop)
                if match_end != UNSETTLED and (self.call != FULLMATCH or match_end == stop):
                    match_end -= first
                    self.stride_credit += 1
                else:
                    match_end = UNSETTLED
                    self.stride_credit -= 1
            if match_end == UNSETTLED:
                match_end = self.dfa.match_end(meter, text, at - first, stop - first, is_utf8)
                if self.dfa.chars_read > MOST_READINGS * end:
                    self.failures_left = -1
                    return UNSETTLED
            if match_end < 0:
                self.failures_left -= 1 if match_end == NO_MATCH else UNSETTLED_FAILURES
                if match_end == UNSETTLED or self.failures_left < 0:
                    return UNSETTLED
                at = next_mark(marks, at + 1, end, 0)
                continue
            if self.span_size:
                spans = self.room_for_spans()
                spans[0], spans[1] = at - first, match_end
                if self.span_size > 2:
                    cast(GroupPlacer, self.placers[is_utf8]).place(spans, text)
            self.found[row] += 1
            at = first + match_end if self.found[row] < self.most else stop
            at = next_mark(marks, at, end, 0)
        return at

    def search_row(self, input: pointer[Input]) -> Py_ssize_t:
        scan = address(self.scan)
        count: Py_ssize_t = 0
        while count < self.most and self.searcher.find(input, scan, self.span_size > 2):
            if tick(address(scan.meter), 1):
                break
            if self.span_size:
                self.keep_spans()
            step_over(input, address(scan.answer))
            count += 1
        return count

    def keep_spans(self) -> cython.int:
        answer = address(self.scan.answer)
        spans = self.room_for_spans()
        spans[0], spans[1] = answer.start, answer.end
        for slot in range(2, self.span_size):
            spans[slot] = answer.slots[slot]
        offsets = self.rows.byte_offsets
        if offsets:
            for slot in range(self.span_size):
                spans[slot] = offsets[spans[slot]] if spans[slot] >= 0 else -1
        return 0


@cfunc
def _prefilter_for(prepared: Any, is_utf8: bint, sample: pointer[Input]) -> object:
    """Each row with a match has one of its candidates. None if the rows' starts say more."""
    if prepared.is_anchored:
        return None
    if is_utf8 not in prepared.prefilters:
        loose = prepared.loose_root(is_utf8)
        try:
            prefilter = planned_filter(loose, program_of(Tree(loose, b"", 0, 0, {}, [])), sample)
        except UnsupportedError:  # it has grown too large
            return None
        if isinstance(prefilter, FactorFilter):  # the hit will do; a walk back would cross rows
            cast(FactorFilter, prefilter).prefix.count = 0
            cast(FactorFilter, prefilter).offset = 0
        prepared.prefilters[is_utf8] = prefilter
    return prepared.prefilters[is_utf8]
