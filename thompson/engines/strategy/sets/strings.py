"""The members of a set that are fixed strings, which a trie finds faster than any other engine."""

from collections.abc import Iterator
from functools import cached_property
from itertools import count
from sys import maxsize
from typing import Any

from thompson.engines.literals import Trie, fixed_strings, members_in, occurrences
from thompson.engines.machinery import deadline_after, seconds_until
from thompson.engines.strategy import FixedStrategy, Strategy, has_time_for
from thompson.engines.strategy.sets.patterns import UnionOfPatterns
from thompson.syntax.flags import ASCII, IGNORECASE, UNICODE, VERBOSE
from thompson.syntax.parser import parse

# With fewer strings or shorter ones, the DFA of their union is the faster [many_and_long: sets].
FEWEST_STRINGS = 200
SHORTEST_STRING = 4
MOST_CHARACTERS = 200_000  # in all, past which that DFA does not fit its cache
_LONG_TEXT = 1024  # characters, from which that DFA reads in lanes, and is up to 4 times as fast
_STARTS_AT_ONCE = 65_536  # for which the occurrences are gathered, and then sorted


def too_many_to_parse(strings: list[Any]) -> bool:
    """Whether only a trie suits them, whatever is asked."""
    return sum(map(len, strings)) > MOST_CHARACTERS


def many_strings(sources: list[Any], flags: int, longest: bool) -> "ManyStrings | None":
    """None unless the patterns are all fixed strings, and worth a trie."""
    if len(sources) < FEWEST_STRINGS:
        return None
    strings = strings_of(sources, flags)
    if not all(strings) or len(set(map(type, strings))) > 1:
        return None
    if too_many_to_parse(strings):
        return ManyStrings(strings, flags, longest)
    if min(map(len, strings)) < SHORTEST_STRING:
        return None
    return ManyStrings(strings, flags, longest, sources)


def strings_of(sources: list[Any], flags: int) -> list[Any]:
    """For each pattern, the one string that it matches, or None."""
    return [None] * len(sources) if flags & VERBOSE else fixed_strings(sources)


class ManyStrings:
    """It leaves out those of `strings` that are None or empty, but there must be another.

    Given the patterns that are their `sources`, it reads a long text with a DFA.
    """

    def __init__(
        self,
        strings: list[Any],
        flags: int,
        longest: bool = False,
        sources: list[Any] | None = None,
    ) -> None:
        self.flags = flags
        self.longest = longest
        self.sources = sources or []
        self.longest_trie_text = _LONG_TEXT if sources else maxsize
        is_text = isinstance(next(filter(None, strings)), str)
        fold = UNICODE if is_text and not flags & ASCII else ASCII
        numbered = ((index, string) for index, string in enumerate(strings) if string)
        self.trie = Trie(numbered, is_text, fold if flags & IGNORECASE else 0)

    def alternation(self, deadline: float = 0) -> Strategy:
        return FixedStrategy(self.trie, self.longest)

    def candidates(
        self, text: Any, mode: str, deadline: float, pos: int = 0, endpos: int = maxsize
    ) -> tuple[list[int], Any]:
        """The strings that occur. None of them is in doubt."""
        found = members_in(self.trie, text, mode, deadline, pos, endpos, self.longest_trie_text)
        if found is None and ("_union" in vars(self) or has_time_for(len(self.sources), deadline)):
            found = self._union.occurring(text, mode, deadline, pos, endpos)
        if found is None:  # there is no DFA yet, or it has thrashed
            found = members_in(self.trie, text, mode, deadline, pos, endpos, maxsize)
        return found, ()

    @property
    def union(self) -> UnionOfPatterns | None:
        """None if only the trie suits them."""
        return self._union if self.sources else None

    @cached_property
    def _union(self) -> UnionOfPatterns:
        return UnionOfPatterns(
            [parse(each, self.flags) for each in self.sources], by_literals=False
        )

    def every_occurrence(self, text: Any, timeout: float | None) -> Iterator[tuple[int, int]]:
        """The start and the member of each, in order. The caller's time does not count."""
        size = len(text) if isinstance(text, str) else memoryview(text).nbytes
        step = max(_STARTS_AT_ONCE, self.trie.longest)
        for first in count(0, step):
            deadline = deadline_after(timeout)
            found = occurrences(self.trie, text, first, first + step - 1, deadline)
            timeout = seconds_until(deadline)
            yield from found
            if first + step >= size:
                return
