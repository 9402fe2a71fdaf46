"""Immutable maps from small integers, as binary tries that share their equal parts.

A map that differs from another in one key costs only the path to that key. Equal forks are one
object (hash consing), so a map of any size is hashed and compared at once.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

Trie = Any  # None if it is empty; else a `_Fork`, or at the last level a value that is not None


class _Fork:
    __slots__ = ("high", "low")

    def __init__(self, low: Trie, high: Trie) -> None:
        self.low = low
        self.high = high


class Tries:
    """Makes and reads the maps whose keys are below `size`. A set is a map to True."""

    def __init__(self, size: int) -> None:
        self.top_bit = (1 << (size - 1).bit_length()) >> 1
        self.forks: dict[tuple[Trie, Trie], _Fork | None] = {(None, None): None}
        self.unions: dict[tuple[_Fork, _Fork], Trie] = {}
        self.selections: dict[tuple[_Fork, _Fork, bool], Trie] = {}

    def get(self, trie: Trie, key: int) -> Any:
        bit = self.top_bit
        while bit and trie is not None:
            trie = trie.high if key & bit else trie.low
            bit >>= 1
        return trie

    def put(self, trie: Trie, key: int, value: Any) -> Trie:
        """A value of None removes the key."""
        return self._put(trie, key, value, self.top_bit)

    def items(self, trie: Trie, prefix: int = 0) -> Iterator[tuple[int, Any]]:
        if type(trie) is _Fork:
            yield from self.items(trie.low, 2 * prefix)
            yield from self.items(trie.high, 2 * prefix + 1)
        elif trie is not None:
            yield prefix, trie

    def union(self, one: Trie, other: Trie) -> Trie:
        """Where both have a key, `one` gives the value."""
        if one is None:
            return other
        if other is None or other is one or type(one) is not _Fork:
            return one
        if (one, other) not in self.unions:
            low, high = self.union(one.low, other.low), self.union(one.high, other.high)
            self.unions[one, other] = self._fork(low, high)
        return self.unions[one, other]

    def select(self, trie: Trie, keys: Trie, among: bool = True) -> Trie:
        """The entries whose keys are among `keys`, or else those whose keys are not."""
        if trie is None:
            return None
        if keys is None or type(trie) is not _Fork:
            return trie if (keys is not None) == among else None
        if (trie, keys, among) not in self.selections:
            low = self.select(trie.low, keys.low, among)
            high = self.select(trie.high, keys.high, among)
            self.selections[trie, keys, among] = self._fork(low, high)
        return self.selections[trie, keys, among]

    def _put(self, trie: Trie, key: int, value: Any, bit: int) -> Trie:
        if not bit:
            return value
        low, high = (None, None) if trie is None else (trie.low, trie.high)
        if key & bit:
            return self._fork(low, self._put(high, key, value, bit >> 1))
        return self._fork(self._put(low, key, value, bit >> 1), high)

    def _fork(self, low: Trie, high: Trie) -> Trie:
        if (low, high) not in self.forks:
            self.forks[low, high] = _Fork(low, high)
        return self.forks[low, high]
