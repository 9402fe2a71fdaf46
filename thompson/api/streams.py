"""`Stream`: `finditer` over text that arrives in pieces.

Only the text from the first undecided attempt on is kept, with what lookbehinds need before it. A
search of that costs its length, so to stay linear a long one is repeated only when there is a
reason: a DFA that follows the attempt has seen it end, or enough new text has come to pay for it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from thompson.api.pattern import strategy_of
from thompson.api.pieces import Watcher, certain_matches
from thompson.syntax.tree import Look, descendants

KEPT_TEXT = 2**24  # characters
_SHORT = 64  # characters of undecided text that are simply searched again with each piece
_SEAM = 512  # characters of a long piece that are joined to the kept text, to save copying the rest
_EARNED = 256  # steps of searching again for each piece, and a quarter of that for each character
_READ = 2**18  # characters from a file at a time


class Stream:
    """`feed` and `close` give the matches that have become certain. Spans count from the start."""

    def __init__(
        self, pattern: Any, limit: int = KEPT_TEXT, label: Callable[[Any], Any] | None = None
    ) -> None:
        if limit < 1:
            raise ValueError(f"the limit must be a number of characters, not {limit}")
        self.limit = limit
        self._pattern, self._label = pattern, label
        self._strategy = pattern and strategy_of(pattern)
        nodes = (
            descendants(self._strategy.tree.root)
            if pattern and not self._strategy.is_regular()
            else []
        )
        self._context = 1 + sum(
            n.children[0].longest for n in nodes if isinstance(n, Look) and n.behind
        )
        self._empty = pattern.pattern[:0] if pattern else ""
        self._pieces: list[Any] = []  # the kept text, which starts at `_offset` in the stream
        self._offset = self._kept = 0
        self._start, self._must_advance = 0, False  # of the undecided attempt, in the kept text
        self._watcher: Any = None
        self._watching = self._closed = False
        self._credit = 0

    def feed(self, chunk: Any) -> list[Any]:
        """Take the next piece. Raises `BufferError` if over `limit` characters must be kept."""
        if self._closed:
            raise ValueError("the stream is closed")
        if self._pattern is None:
            return []
        if type(chunk) is not type(self._empty):
            chunk = self._plain(chunk)
        was_full, kept_before = self._kept > self.limit, self._kept
        self._credit += _EARNED + _EARNED // 4 * len(chunk)
        self._pieces.append(chunk)
        self._kept += len(chunk)
        found = []
        if was_full:
            self._watching = False
        elif kept_before <= max(len(chunk), _SHORT) or not chunk:
            found = self._search(True)
        elif self._is_worth_searching(chunk):
            found = self._search(True)
            self._watch()
        if self._kept > self.limit and not found:
            raise BufferError(
                f"the match that may start at {self._offset + self._start:,} needs more than "
                f"the stream's limit of {self.limit:,} characters"
            )
        return found

    def close(self) -> list[Any]:
        """End the text, and give the last matches."""
        found = [] if self._closed or self._pattern is None else self._search(False)
        self._closed, self._pieces = True, []
        return found

    def scan(self, source: Any) -> Iterator[Any]:
        """Feed it a whole file object or iterable of pieces, close it, and yield the matches."""
        for chunk in _chunks(source):
            yield from self.feed(chunk)
        yield from self.close()

    def _plain(self, chunk: Any) -> Any:
        self._pattern.search(chunk, 0, 0)  # raises if it is the wrong kind of text
        return str.__str__(chunk) if isinstance(chunk, str) else bytes(chunk)  # a buffer may change

    def _is_worth_searching(self, chunk: Any) -> bool:
        if self._watching and self._watcher.is_open_after(chunk):
            return False
        return self._credit > 0 or self._kept > self.limit

    def _search(self, open_end: bool) -> list[Any]:
        found: list[Any] = []
        last, self._watching = self._pieces[-1] if self._pieces else self._empty, False
        before = self._kept - len(last)
        if len(last) > 8 * _SEAM > before and self._context < _SEAM // 2:
            seam = self._empty.join([*self._pieces[:-1], last[:_SEAM]])
            found = self._search_in(seam, True)
            if self._start - self._context >= before:  # nothing earlier is needed any more
                self._pieces, self._offset, self._start = (
                    [last],
                    self._offset + before,
                    self._start - before,
                )
        text = self._empty.join(self._pieces)
        found += self._search_in(text, open_end)
        done = max(self._start - self._context, 0)
        self._pieces, self._kept = [text[done:]], len(text) - done
        self._offset, self._start = self._offset + done, self._start - done
        return found if self._label is None else [*map(self._label, found)]

    def _search_in(self, text: Any, open_end: bool) -> list[Any]:
        found: list[Any]
        found, self._start, self._must_advance, steps = certain_matches(
            self._pattern,
            self._strategy,
            text,
            self._offset,
            self._start,
            self._must_advance,
            open_end,
        )
        self._credit -= steps + len(text) // 16
        return found

    def _watch(self) -> None:
        if self._kept - self._start > _SHORT and self._strategy.may_use_dfa:
            self._watcher, self._watching = self._watcher or Watcher(self._strategy), True
            self._watcher.begin(self._pieces[0], self._start, self._must_advance)
            self._credit -= 2 * self._kept


def _chunks(source: Any) -> Iterator[Any]:
    if isinstance(source, (str, bytes, bytearray, memoryview)):
        raise TypeError("expected a file object or an iterable of pieces, not one text")
    if not hasattr(source, "read"):
        yield from source
        return
    read = getattr(source, "read1", source.read)  # it does not wait for a pipe to fill
    while chunk := read(_READ):
        yield chunk
