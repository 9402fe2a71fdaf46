"""`Stream`: `finditer` over text that arrives in pieces.

Only the text from the first undecided attempt on is kept, with what lookbehinds need before it. A
search of that costs its length. So that the total stays linear, the kept text is searched only if

- it is short, or no longer than the new piece, which then pays for it; or
- the stream has credit. Each piece earns some, and every step of such a search is taken from it.
  So all of them but the last cost no more than a constant for each character.

Meanwhile a DFA follows the undecided attempt if it can, and no search is made until that has ended.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, repeat, takewhile
from typing import Any

import cython
from cython import Py_ssize_t, address, bint, pointer
from cython.cimports.cpython.list import PyList_GET_ITEM
from cython.cimports.cpython.pyport import PY_SSIZE_T_MAX
from cython.cimports.thompson.api.match import Match, new_match
from cython.cimports.thompson.api.matches import next_match
from cython.cimports.thompson.api.streams import (
    EARNED_BY_CHARACTER,
    EARNED_BY_PIECE,
    MOST_OBJECTS,
    READ,
    SEAM,
    SEAM_SHARE,
    SHORT,
    PyObject_GC_UnTrack,
)
from cython.cimports.thompson.engines.dfa import UNKNOWN, follow_attempt
from cython.cimports.thompson.engines.machinery import (
    GAVE_UP,
    Input,
    Lookback,
    Meter,
    count_steps,
    forbids_empty,
    is_only_reference,
    open_input,
    start_meter,
    stop_pacing,
    take_gil,
    vector_steps,
)
from cython.cimports.thompson.engines.strategy import Scan, close_scan, open_scan

KEPT_TEXT = 2**24  # characters, unless the caller says otherwise


class Stream:
    r"""A search in text that arrives in pieces. `Pattern.stream` and `Set.stream` make one.

    Together, `feed` and `close` give what `finditer` would give on the whole text. Spans count from
    the start of the stream.

    Example:
        >>> stream = compile(r"\d+").stream()
        >>> [found[0] for found in stream.feed("12 3") + stream.feed("4") + stream.close()]
        ['12', '34']
    """

    offset: int
    kept: int
    start: int
    first_needed: int
    steps: int
    credit: int
    must_advance: bool
    closed: bool
    dfa: Any
    pieces: list[Any]
    objects: list[Any]
    limit: int

    def __init__(self, pattern: Any, strategy: Any, limit: Any, label: Any = None) -> None:
        if limit < 1:
            raise ValueError(f"the limit must be a number of characters, not {limit}")
        self.limit = min(limit, PY_SSIZE_T_MAX)
        self.pattern = pattern
        self.label = label
        self.strategy = strategy
        self.pieces = []
        self.objects = []
        self.state = GAVE_UP
        if strategy is not None:  # a set may be empty
            self.empty = pattern.pattern[:0]
            self.lookback = Lookback(strategy.tree)

    def feed(self, chunk: Any) -> list[Any]:
        """Take the next `chunk` of text, and list the matches that no further text can change.

        Raises:
            BufferError: It would have to keep more characters than its limit.
        """
        with cython.critical_section(self):
            return self.take(chunk)

    def take(self, chunk: Any) -> list[Any]:
        if self.closed:
            raise ValueError("the stream is closed")
        if self.strategy is None:
            return []
        if type(chunk) is not type(self.empty):  # a buffer is copied, since it may change
            self.pattern.search(chunk, 0, 0)  # raises if it is the wrong kind of text
            chunk = str.__str__(chunk) if isinstance(chunk, str) else bytes(chunk)
        before = self.kept
        self.pieces.append(chunk)
        self.kept += len(chunk)
        self.credit += EARNED_BY_PIECE + EARNED_BY_CHARACTER * len(chunk)
        found = self.search_if_due(chunk, before)
        if self.kept > self.limit and not found:
            raise BufferError(
                f"the match that may start at {self.offset + self.start:,} needs more than "
                f"the stream's limit of {self.limit:,} characters"
            )
        return found

    def close(self) -> list[Any]:
        """End the text, and give the last matches."""
        with cython.critical_section(self):
            return self.finish()

    def finish(self) -> list[Any]:
        found = [] if self.closed or self.strategy is None else self.search(False)
        self.closed = True
        self.pieces = []
        self.objects = []
        self.dfa = None
        return found

    def scan(self, source: Any) -> Iterator[Any]:
        """Yield all the matches in a `source`, which is a file object or an iterable of pieces."""
        if isinstance(source, (str, bytes, bytearray, memoryview)):
            raise TypeError("expected a file object or an iterable of pieces, not one text")
        if hasattr(source, "read"):  # `read1` does not wait for a pipe to fill
            source = takewhile(bool, map(getattr(source, "read1", source.read), repeat(READ)))
        fed = map(self.feed, filter(len, source))  # an empty piece would ask for a search
        return chain.from_iterable(chain(fed, map(type(self).close, [self])))

    def __reduce__(self) -> Any:
        raise TypeError("cannot pickle a search in progress")

    def search_if_due(self, chunk: Any, before: Py_ssize_t) -> list[Any]:
        """After a piece has been added to `before` characters."""
        if before > self.limit:
            self.state = GAVE_UP
            return []
        if before <= max(len(chunk), SHORT) or not chunk:
            return self.search(True)
        if self.follow(chunk, 0) or (self.credit <= 0 and self.kept <= self.limit):
            return []
        steps_before = self.steps
        found = self.search(True)
        if self.kept - self.start > SHORT:
            self.start_following()
        self.credit -= self.steps - steps_before
        return found

    def search(self, open_end: bint) -> list[Any]:
        found: list[Any] = []
        self.state = GAVE_UP
        last = self.pieces[-1] if self.pieces else self.empty
        before: Py_ssize_t = self.kept - len(last)
        if len(last) > SEAM_SHARE * (before + SEAM) and self.lookback.longest < SEAM // 2:
            self.search_in(self.empty.join([*self.pieces[:-1], last[:SEAM]]), True, found)
            if self.first_needed >= before:
                self.pieces = [last]
                self.offset += before
                self.start -= before
        text = self.empty.join(self.pieces)
        self.search_in(text, open_end, found)
        self.pieces = [text[self.first_needed :]]
        self.kept = len(text) - self.first_needed
        self.offset += self.first_needed
        self.start -= self.first_needed
        del self.objects[len(found) :]  # or they would keep an older text alive
        return found if self.label is None else list(map(self.label, found))

    def search_in(self, text: Any, open_end: bint, found: list[Any]) -> cython.void:
        """Add the matches that no more text can change, and move `start` on."""
        input = cython.declare(Input)
        scan = cython.declare(Scan)
        open_input(address(input), text, self.strategy.is_text, self.start, PY_SSIZE_T_MAX)
        input.least_end += self.must_advance
        input.open_end = open_end
        open_scan(address(scan), address(input), 0)
        meter = address(scan.meter)
        try:
            while next_match(self.strategy, address(input), address(scan), False, len(found)):
                found.append(self.next_object(text, address(input), address(scan), len(found)))
            start = min(scan.undecided, input.end)
            self.first_needed = self.lookback.first_needed(address(input), meter, start)
        finally:
            close_scan(address(scan))
        self.start = start
        self.must_advance = forbids_empty(address(input), start)
        meter.steps += vector_steps(input.end)  # for joining the text
        count_steps(meter, b"stream_steps")
        self.steps += meter.steps

    def next_object(
        self, text: object, input: pointer[Input], scan: pointer[Scan], number: Py_ssize_t
    ) -> Match:
        """The caller has usually dropped the last piece's matches, which are then used again."""
        match: Match
        is_kept: bint = number < len(self.objects)
        if is_kept and is_only_reference(PyList_GET_ITEM(self.objects, number)):
            match = self.objects[number]
            match.string = text
            match.take_spans(input, scan)
        else:
            match = new_match(self.pattern, self.strategy, text, input, scan)
            PyObject_GC_UnTrack(cython.cast(cython.p_void, match))  # plain text forms no cycle
            if is_kept:
                self.objects[number] = match
            elif number < MOST_OBJECTS:
                self.objects.append(match)
        match.offset = self.offset
        return match

    def start_following(self) -> cython.int:
        """Have a DFA follow the undecided attempt from its start, if the pattern can have one."""
        self.dfa = self.dfa or self.strategy.new_own_dfa()
        if self.dfa is not None:
            self.state = UNKNOWN
            self.follow(self.pieces[0], self.start)
        return 0

    def follow(self, text: Any, start: Py_ssize_t) -> bint:
        """Carry the undecided attempt through a piece. True only if it surely stays so."""
        if self.state < 0 and self.state != UNKNOWN:
            return False
        input = cython.declare(Input)
        meter = cython.declare(Meter)
        open_input(address(input), text, self.strategy.is_text, start, PY_SSIZE_T_MAX)
        input.least_end += self.must_advance
        start_meter(address(meter), address(input), 0)
        # They are taken out meanwhile, so that another thread cannot use them.
        dfa = self.dfa
        state = self.state
        self.dfa = None
        self.state = GAVE_UP
        state = follow_attempt(dfa, address(input), address(meter), state)
        take_gil(address(meter))
        self.dfa = dfa
        self.state = state
        count_steps(address(meter), b"stream_steps")
        self.steps += meter.steps
        stop_pacing(address(meter))
        return state >= 0
