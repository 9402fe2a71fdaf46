"""`Set`: many patterns at once.

Which of them occur is found by one DFA over their union. A pattern that is not regular stands there
in a relaxed form, and is then run by itself. If that DFA thrashes, one over each pattern's required
literals takes its place, and picks the few that are worth running.
"""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, Literal

from thompson.api.match import member_match
from thompson.api.pattern import compile, new_pattern, strategy_of
from thompson.api.streams import KEPT_TEXT, Stream
from thompson.engines.dfa.union import Union
from thompson.engines.machinery.program import program_of
from thompson.engines.strategy import Strategy
from thompson.errors import error
from thompson.syntax import outline

Mode = Literal["search", "match", "fullmatch"]
_MODES = {"search": 0, "match": 1, "fullmatch": 2}
MOST_CACHE = 128 * 2**20  # bytes of DFA states for one thread; a small set gets less
_MOST_IDLE = 4  # DFAs kept for other threads


class Set:
    """Patterns, each a string that takes `flags` or a compiled pattern with its own."""

    def __init__(self, patterns: Iterable[Any], flags: int = 0) -> None:
        if isinstance(patterns, (str, bytes)):
            raise TypeError("expected a list of patterns, not one pattern")
        self.patterns = tuple(_member(*pair, flags) for pair in enumerate(patterns))
        self._strategies = [strategy_of(pattern) for pattern in self.patterns]
        kinds = [isinstance(pattern.pattern, str) for pattern in self.patterns]
        if len(set(kinds)) > 1:
            raise TypeError(
                f"pattern {kinds.index(not kinds[0])}: cannot mix str and bytes patterns"
            )
        self._filter = _Filter(self._strategies, literals=False)

    def __len__(self) -> int:
        return len(self.patterns)

    def __repr__(self) -> str:
        return f"<thompson.Set of {len(self)} patterns>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Set) and self.patterns == other.patterns

    def __hash__(self) -> int:
        return hash(self.patterns)

    def __reduce__(self) -> Any:
        return Set, (self.patterns,)

    def matches(
        self, string: Any, mode: Mode = "search", *, timeout: float | None = None
    ) -> list[int]:
        """The indexes of all the patterns that occur, in order."""
        deadline = timeout and time.monotonic() + timeout
        indexes, doubtful = self._candidates(string, mode, timeout)
        if doubtful:
            return [i for i in indexes if i not in doubtful or self._run(i, string, mode, deadline)]
        return indexes

    def first(
        self, string: Any, mode: Mode = "search", *, timeout: float | None = None
    ) -> tuple[int, Any] | None:
        """The index of the earliest pattern in the list that occurs, and its match."""
        deadline = timeout and time.monotonic() + timeout
        for index in self._candidates(string, mode, timeout)[0]:
            if found := self._run(index, string, mode, deadline):
                return index, found
        return None

    def finditer(self, string: Any, *, timeout: float | None = None) -> Iterator[tuple[int, Any]]:
        """The matches of their alternation, each with its pattern's index and that one's groups."""
        return (
            map(self._labelled, self._alternation.finditer(string, timeout=timeout))
            if self
            else iter(())
        )

    def sub(
        self,
        replacements: Sequence[Any],
        string: Any,
        count: int = 0,
        *,
        timeout: float | None = None,
    ) -> Any:
        """Replace the matches of `finditer`, by a template or a function for each pattern."""
        if isinstance(replacements, (str, bytes)) or len(replacements) != len(self):
            raise ValueError(f"expected a list of {len(self)} replacements, one for each pattern")

        def replace(found: Any) -> Any:
            index, own = self._labelled(found)
            each = replacements[index]
            return each(own) if callable(each) else own.expand(each)

        return self._alternation.sub(replace, string, count, timeout=timeout) if self else string

    def stream(self, limit: int = KEPT_TEXT) -> Stream:
        """As `Pattern.stream`. It gives what `finditer` gives."""
        return Stream(self._alternation if self else None, limit, self._labelled)

    @cached_property
    def _alternation(self) -> Any:
        whole = outline.union([strategy.tree for strategy in self._strategies])
        return new_pattern(Strategy(whole, not all(each.linear for each in self.patterns)))

    def _labelled(self, found: Any) -> tuple[int, Any]:
        return member_match(found, self.patterns, self._strategies)

    def _run(self, index: int, string: Any, mode: Mode, deadline: float | None) -> Any:
        timeout = deadline and max(deadline - time.monotonic(), 0)
        return getattr(self.patterns[index], mode)(string, timeout=timeout)

    def _candidates(self, string: Any, mode: Mode, timeout: float | None) -> tuple[list[int], Any]:
        """The patterns that may occur, and those for which that is not enough."""
        if mode not in _MODES:
            raise ValueError(f"mode must be search, match or fullmatch, not {mode!r}")
        used = self._filter
        try:
            dfa = used.idle.pop()
        except IndexError:
            if not self.patterns:
                return [], ()
            dfa = used.new_dfa()
        indexes = dfa.occurring(string, 0 if used.literals else _MODES[mode], timeout)
        if len(used.idle) < _MOST_IDLE:
            used.idle.append(dfa)
        if indexes is not None:
            return indexes, used.doubtful
        if not used.literals:
            self._filter = _Filter(self._strategies, literals=True)
            return self._candidates(string, mode, timeout)
        return list(used.doubtful), used.doubtful


Set.__module__ = "thompson"  # the name that pickles store


class _Filter:
    """A union of the patterns, or of their `literals`."""

    def __init__(self, strategies: list[Any], literals: bool) -> None:
        self.trees, self.literals = [each.tree for each in strategies], literals
        self.doubtful: Any = range(len(strategies))
        if not literals:
            self.doubtful = {i for i, each in enumerate(strategies) if not each.is_regular()}
        self.idle: list[Any] = []

    @cached_property
    def program(self) -> Any:
        form = outline.required_literals if self.literals else outline.relaxed
        roots = [form(t.root) if i in self.doubtful else t.root for i, t in enumerate(self.trees)]
        return program_of(outline.union(self.trees, roots))

    def new_dfa(self) -> Any:
        capacity = min(2**21 + 2048 * sum(len(each.pattern) for each in self.trees), MOST_CACHE)
        return Union(
            self.program, len(self.trees), isinstance(self.trees[0].pattern, str), capacity
        )


def _member(index: int, pattern: Any, flags: int) -> Any:
    try:
        return compile(pattern, flags if isinstance(pattern, (str, bytes)) else 0)
    except error as mistake:
        raise type(mistake)(
            f"pattern {index}: {mistake.msg}", mistake.pattern, mistake.pos
        ) from None
    except (TypeError, ValueError) as mistake:
        raise type(mistake)(f"pattern {index}: {mistake}") from None
