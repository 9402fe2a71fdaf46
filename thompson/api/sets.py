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

from thompson.api.match import member_match, which_member
from thompson.api.pattern import compile, new_pattern, strategy_of
from thompson.api.streams import KEPT_TEXT, Stream
from thompson.engines.dfa.union import Union
from thompson.engines.machinery.program import program_of
from thompson.engines.strategy import Strategy
from thompson.errors import error
from thompson.syntax import outline
from thompson.syntax.flags import BACKREFS
from thompson.syntax.parser import parse
from thompson.syntax.tree import Tree

Mode = Literal["search", "match", "fullmatch"]
MOST_CACHE = 128 * 2**20  # bytes of DFA states for one thread; a small set gets less
_SURELY_COMPILES = 700  # states; even squared, as nested loops do, they are within the limit


class Set:
    """Patterns, each a string that takes `flags` or a compiled pattern with its own."""

    def __init__(self, patterns: Iterable[Any], flags: int = 0) -> None:
        if isinstance(patterns, (str, bytes)):
            raise TypeError("expected a list of patterns, not one pattern")
        self._trees: list[Tree] = []
        self._compiled: dict[int, Any] = {}  # most members are never run by themselves
        for index, pattern in enumerate(patterns):
            try:
                self._add(index, pattern, flags)
            except error as mistake:
                message = f"pattern {index}: {mistake.msg}"
                raise type(mistake)(message, mistake.pattern, mistake.pos) from None
            except (TypeError, ValueError) as mistake:
                raise type(mistake)(f"pattern {index}: {mistake}") from None
        self._filter = _Filter(self._trees, literals=False)

    def _add(self, index: int, pattern: Any, flags: int) -> None:
        if isinstance(pattern, (str, bytes)):
            self._trees.append(tree := parse(pattern, flags))
            if not tree.plain or tree.root.compact_size > _SURELY_COMPILES:
                self._member(index)
        else:
            self._compiled[index] = compile(pattern)
            self._trees.append(tree := strategy_of(self._compiled[index]).tree)
        if isinstance(tree.pattern, str) != isinstance(self._trees[0].pattern, str):
            raise TypeError("cannot mix str and bytes patterns")

    def _member(self, index: int) -> Any:
        if index not in self._compiled:
            tree = self._trees[index]
            self._compiled[index] = new_pattern(Strategy(tree, bool(tree.flags & BACKREFS)))
        return self._compiled[index]

    @property
    def patterns(self) -> tuple[Any, ...]:
        """Each of them, compiled."""
        return tuple(map(self._member, range(len(self))))

    def __len__(self) -> int:
        return len(self._trees)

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
        whole = self._alternation if self else None
        return Stream(whole, whole and strategy_of(whole), limit, self._labelled)

    @cached_property
    def _alternation(self) -> Any:
        linear = all(pattern.linear for pattern in list(self._compiled.values()))
        return new_pattern(Strategy(outline.union(self._trees), not linear))

    def _labelled(self, found: Any) -> tuple[int, Any]:
        index = which_member(found)
        pattern = self._compiled.get(index) or self._member(index)
        return index, member_match(found, pattern, strategy_of(pattern))

    def _run(self, index: int, string: Any, mode: Mode, deadline: float | None) -> Any:
        timeout = deadline and max(deadline - time.monotonic(), 0)
        return getattr(self._member(index), mode)(string, timeout=timeout)

    def _candidates(self, string: Any, mode: Mode, timeout: float | None) -> tuple[list[int], Any]:
        """The patterns that may occur, and those for which that is not enough."""
        used = self._filter
        if not self._trees:
            return [], ()
        indexes = (used.dfa or used.start()).occurring(string, mode, timeout)
        if indexes is not None:
            return indexes, used.doubtful
        if not used.literals:
            self._filter = _Filter(self._trees, literals=True)
            return self._candidates(string, mode, timeout)
        return list(used.doubtful), used.doubtful


Set.__module__ = "thompson"  # the name that pickles store


class _Filter:
    """A union of the patterns, or of their `literals`."""

    def __init__(self, trees: list[Tree], literals: bool) -> None:
        self.trees, self.literals = trees, literals
        self.doubtful: Any = range(len(trees))
        if not literals:
            self.doubtful = {index for index, tree in enumerate(trees) if not tree.plain}
        self.dfa: Any = None

    def start(self) -> Any:
        form = outline.required_literals if self.literals else outline.relaxed
        roots = [form(t.root) if i in self.doubtful else t.root for i, t in enumerate(self.trees)]
        whole = outline.union(self.trees, roots)
        capacity = min(2**21 + 2048 * len(whole.pattern), MOST_CACHE)
        is_text = isinstance(whole.pattern, str)
        self.dfa = Union(program_of(whole), len(roots), is_text, capacity, not self.literals)
        return self.dfa
