"""The members of a set that are fixed strings, which a trie finds faster than any other engine."""

import sys
from collections.abc import Iterator
from functools import cached_property
from itertools import count
from typing import Any

from thompson.api.occurring import UnionOfPatterns
from thompson.engines.literals import Trie, members_in, occurrences
from thompson.engines.machinery import deadline_after, seconds_until
from thompson.syntax.flags import ASCII, IGNORECASE, UNICODE
from thompson.syntax.parser import parse

# With fewer strings or shorter ones, the DFA of their union is the faster [many_and_long: sets].
FEWEST_STRINGS = 200
SHORTEST_STRING = 4
MOST_CHARACTERS = 200_000  # in all, past which that DFA does not fit its cache
_LONG_TEXT = 1024  # characters, from which that DFA reads in lanes, and is up to 4 times as fast
_STARTS_AT_ONCE = 65_536  # for which the occurrences are gathered, and then sorted


def is_worth_a_trie(strings: list[Any]) -> bool:
    """`strings` is as `fixed_strings` gives it."""
    if len(strings) < FEWEST_STRINGS or not all(strings) or len(set(map(type, strings))) > 1:
        return False
    return min(map(len, strings)) >= SHORTEST_STRING or sum(map(len, strings)) > MOST_CHARACTERS


class ManyStrings:
    """A set in which each of the `sources` matches only the string beside it."""

    def __init__(self, sources: list[Any], strings: list[Any], flags: int) -> None:
        self.sources = sources
        self.flags = flags
        self.trie = trie_of(strings, flags)
        fits_a_dfa = sum(map(len, strings)) <= MOST_CHARACTERS
        self.longest_trie_text = _LONG_TEXT if fits_a_dfa else sys.maxsize

    def occurring(self, text: Any, mode: str, timeout: float | None) -> list[int]:
        found: list[int] | None
        found = members_in(self.trie, text, mode, timeout, self.longest_trie_text)
        return self._in_long_text(text, mode, timeout) if found is None else found

    def _in_long_text(self, text: Any, mode: str, timeout: float | None) -> Any:
        deadline = deadline_after(timeout)
        found = self._union.occurring(text, mode, deadline)
        if found is None:  # the DFA has thrashed
            return members_in(self.trie, text, mode, seconds_until(deadline))
        return found

    @cached_property
    def _union(self) -> Any:
        trees = [parse(each, self.flags) for each in self.sources]
        return UnionOfPatterns(trees, by_literals=False).start()


def trie_of(strings: list[Any], flags: int) -> Trie:
    """Of those that are not None, of which there must be one."""
    is_text = isinstance(next(filter(None, strings)), str)
    fold = UNICODE if is_text and not flags & ASCII else ASCII
    numbered = ((index, string) for index, string in enumerate(strings) if string)
    return Trie(numbered, is_text, fold if flags & IGNORECASE else 0)


def every_occurrence(trie: Trie, text: Any, timeout: float | None) -> Iterator[tuple[int, int]]:
    """The start and the member of each, in order. The caller's time does not count."""
    size = len(text) if isinstance(text, str) else memoryview(text).nbytes
    step = max(_STARTS_AT_ONCE, trie.longest)
    for first in count(0, step):
        deadline = deadline_after(timeout)
        found = occurrences(trie, text, first, first + step - 1, deadline)
        timeout = seconds_until(deadline)
        yield from found
        if first + step >= size:
            return
