"""`Stream`: `finditer` over text that arrives in pieces.

Only the text from the first undecided attempt on is kept, with what lookbehinds need before it. A
search of that costs its length, so to stay linear a long one is repeated only when there is a
reason: a DFA that follows the attempt has seen it end, or enough new text has come to pay for it.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, repeat, takewhile
from typing import Any

import cython
from cython import Py_ssize_t, address, bint
from cython.cimports.cpython.pyport import PY_SSIZE_T_MAX
from cython.cimports.thompson.api.match import new_match
from cython.cimports.thompson.api.matches import next_match
from cython.cimports.thompson.api.streams import (
    EARNED_BY_CHARACTER,
    EARNED_BY_PIECE,
    READ,
    SEAM,
    SHORT,
    PyObject_GC_UnTrack,
)
from cython.cimports.thompson.engines.dfa.cache import UNKNOWN
from cython.cimports.thompson.engines.dfa.search import watch
from cython.cimports.thompson.engines.machinery.scan import (
    BY_VECTOR,
    GAVE_UP,
    RELEASE_AFTER,
    Scan,
    close_scan,
    open_scan,
    raise_failure,
    take_gil,
)

from thompson.syntax.tree import Look, descendants

KEPT_TEXT = 2**24  # characters, unless the caller says otherwise


class Stream:
    """`feed` and `close` give the matches that have become certain. Spans count from the start."""

    offset: int
    kept: int
    start: int
    credit: int
    must_advance: bool
    closed: bool
    watcher: Any
    pieces: list[Any]
    limit: int

    def __init__(self, pattern: Any, strategy: Any, limit: Any, label: Any = None) -> None:
        if limit < 1:
            raise ValueError(f"the limit must be a number of characters, not {limit}")
        self.limit = min(limit, PY_SSIZE_T_MAX)
        self.pattern, self.label = pattern, label
        self.strategy = strategy
        self.pieces = []
        self.context, self.state = 1, GAVE_UP
        if strategy is not None:  # a set may be empty
            self.empty = pattern.pattern[:0]
            for node in (
                descendants(strategy.tree.root) if not self.strategy.program.regular else ()
            ):
                if isinstance(node, Look) and node.behind:
                    self.context += node.children[0].longest

    def feed(self, chunk: Any) -> list[Any]:
        """Take the next piece. Raises `BufferError` if over `limit` characters must be kept."""
        if self.closed:
            raise ValueError("the stream is closed")
        if self.strategy is None:
            return []
        if type(chunk) is not type(self.empty):  # a buffer is copied, since it may change
            self.pattern.search(chunk, 0, 0)  # raises if it is the wrong kind of text
            chunk = str.__str__(chunk) if isinstance(chunk, str) else bytes(chunk)
        before, length = self.kept, len(chunk)
        self.pieces.append(chunk)
        self.kept += length
        self.credit += EARNED_BY_PIECE + EARNED_BY_CHARACTER * length
        found = []
        if before > self.limit:
            self.state = GAVE_UP
        elif before <= max(length, SHORT) or not length:
            found = self.search(True)
        elif not self.watch(chunk, 0) and (self.credit > 0 or self.kept > self.limit):
            found = self.search(True)
            if self.kept - self.start > SHORT and self.strategy.may_use_dfa:
                self.watcher, self.state = self.watcher or self.strategy.new_watcher(), UNKNOWN
                self.credit -= 2 * (self.kept - self.start)
                self.watch(self.pieces[0], self.start)
        if self.kept > self.limit and not found:
            raise BufferError(
                f"the match that may start at {self.offset + self.start:,} needs more than "
                f"the stream's limit of {self.limit:,} characters"
            )
        return found

    def close(self) -> list[Any]:
        """End the text, and give the last matches."""
        found = [] if self.closed or self.strategy is None else self.search(False)
        self.closed, self.pieces, self.watcher = True, [], None
        return found

    def scan(self, source: Any) -> Iterator[Any]:
        """Feed it a whole file object or iterable of pieces, close it, and yield the matches."""
        if isinstance(source, (str, bytes, bytearray, memoryview)):
            raise TypeError("expected a file object or an iterable of pieces, not one text")
        if hasattr(source, "read"):  # `read1` does not wait for a pipe to fill
            source = takewhile(bool, map(getattr(source, "read1", source.read), repeat(READ)))
        return chain.from_iterable(chain(map(self.feed, source), map(type(self).close, [self])))

    def __reduce__(self) -> Any:
        raise TypeError("cannot pickle a search in progress")

    def search(self, open_end: bint) -> list[Any]:
        found: list[Any] = []
        last, self.state = self.pieces[-1] if self.pieces else self.empty, GAVE_UP
        before: Py_ssize_t = self.kept - len(last)
        if len(last) > 16 * (before + SEAM) and self.context < SEAM // 2:
            self.search_in(self.empty.join([*self.pieces[:-1], last[:SEAM]]), True, found)
            if self.start - self.context >= before:  # nothing earlier is needed any more
                self.pieces = [last]
                self.offset, self.start = self.offset + before, self.start - before
        text = self.empty.join(self.pieces)
        self.search_in(text, open_end, found)
        done = max(self.start - self.context, 0)
        self.pieces, self.kept = [text[done:]], len(text) - done
        self.offset, self.start = self.offset + done, self.start - done
        return found if self.label is None else list(map(self.label, found))

    def search_in(self, text: Any, open_end: bint, found: list[Any]) -> cython.void:
        """Add the matches that no more text can change, and move `start` on."""
        scan = cython.declare(Scan)
        open_scan(address(scan), text, self.strategy.is_text, self.start, PY_SSIZE_T_MAX, None)
        scan.must_advance, scan.open_end = self.must_advance, open_end
        try:
            while next_match(self.strategy, address(scan), False, len(found)):
                match = new_match(self.pattern, self.strategy, text, address(scan))
                match.offset = self.offset
                PyObject_GC_UnTrack(cython.cast(cython.p_void, match))  # plain text forms no cycle
                found.append(match)
        finally:
            close_scan(address(scan))
        self.start = min(scan.undecided, scan.end)
        self.must_advance = scan.must_advance and self.start == scan.start
        self.credit -= scan.spent + (scan.end >> BY_VECTOR)

    def watch(self, text: Any, start: Py_ssize_t) -> bint:
        """Carry the undecided attempt through a piece. True only if it surely stays so."""
        if self.state < 0 and self.state != UNKNOWN:
            return False
        scan = cython.declare(Scan)
        open_scan(address(scan), text, self.strategy.is_text, start, PY_SSIZE_T_MAX, None)
        scan.must_advance, scan.patience = self.must_advance, RELEASE_AFTER
        watcher, self.watcher = self.watcher, None  # so that another thread cannot use it meanwhile
        state, self.state = self.state, GAVE_UP
        state = watch(watcher, address(scan), state)
        take_gil(address(scan))
        self.watcher, self.state = watcher, state
        if scan.interrupted:
            raise_failure(address(scan), state)
        return state >= 0
