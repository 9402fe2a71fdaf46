"""`Set`: many patterns at once.

It checks them, and gives each match as its own pattern's. `engines/strategy/sets/` chooses how they
are searched for. Many fixed strings are parsed only as they are needed.
"""

from __future__ import annotations

import heapq
from _thread import RLock
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import islice, repeat
from sys import maxsize
from time import thread_time
from typing import Any, Literal

from thompson.api.match import member_match, which_member
from thompson.api.pattern import compile, new_pattern, strategy_of
from thompson.api.replacing import SetWithSub
from thompson.api.streams import KEPT_TEXT, Stream
from thompson.api.unprotected import note_budget
from thompson.engines.machinery import deadline_after, get_process_timeout, seconds_until
from thompson.engines.strategy import CoreStrategy
from thompson.engines.strategy.sets import (
    ManyPatterns,
    ManyStrings,
    UnionOfPatterns,
    many_strings,
    strings_of,
)
from thompson.errors import (
    MAX_PARTS,
    MAX_STATES,
    UnsupportedError,
    check_deadline,
    error,
    timed_out_in_process,
)
from thompson.syntax import derived
from thompson.syntax.flags import BACKREFS
from thompson.syntax.parser import parse
from thompson.syntax.tree import Tree

Mode = Literal["search", "match", "fullmatch"]
MOST_PATTERNS = 10_000_000


class Set(SetWithSub):
    r"""Many patterns that are searched for together, which is much faster than one by one.

    In the methods, `string` is the text and `timeout` is in seconds. `mode` is "search", "match" or
    "fullmatch", and `pos` and `endpos` are those of a `Pattern`. They raise the errors of the
    function `search`.

    Args:
        patterns: Strings, bytes or compiled patterns. A compiled one keeps its own flags.
        flags: Flags for the others.
        longest: Where several match at one position, take the longest match. Otherwise `finditer`,
            `sub` and `stream` take the pattern that is first in the list.

    Raises:
        error: A pattern is refused. The message gives its index.

    Example:
        >>> rules = Set([r"\d+", "cat", "dog"])
        >>> rules.matches("2 dogs")
        [0, 2]
        >>> rules.sub(["N", "CAT", "DOG"], "2 dogs")
        'N DOGs'
    """

    def __init__(self, patterns: Iterable[Any], flags: int = 0, *, longest: bool = False) -> None:
        if isinstance(patterns, (str, bytes)):
            raise TypeError("expected a list of patterns, not one pattern")
        self._sources = list(islice(patterns, MOST_PATTERNS + 1))
        if len(self) > MOST_PATTERNS:
            raise UnsupportedError(f"a set takes at most {MOST_PATTERNS:,} patterns")
        self._flags = flags
        self._longest = bool(longest)
        self._trees: list[Tree] = []  # stays empty if there is a trie
        self._compiled: dict[int, Any] = {}  # most members are never run by themselves
        self._whole = None
        self._members: Any = many_strings(self._sources, flags, self._longest)  # None if empty
        if self._members is not None:
            self._member(0)  # which checks the flags
        elif self._sources:
            self._parse()
            self._members = self._built()

    def _built(self) -> ManyPatterns | None:
        return ManyPatterns(self._trees, self._budgeted(), self._longest)

    def _parse(self) -> None:
        # Whatever is past a limit is refused here, and the cheapest checks come first.
        parts = 0
        for index, pattern in enumerate(self._sources):
            try:
                parts += self._add(pattern, self._flags).root.compact_size
            except (error, TypeError, ValueError) as mistake:
                raise _naming(index, mistake) from None
            if parts > MAX_PARTS:
                raise derived.too_many_parts()
        if sum(map(_most_states, self._trees)) > MAX_STATES:
            self._check_states()
        for index, tree in enumerate(self._trees):
            try:
                is_new = index not in self._compiled
                if not tree.plain and not self._member(index).linear and is_new:
                    note_budget(self._member(index))
            except error as mistake:
                raise _naming(index, mistake) from None

    def _add(self, pattern: Any, flags: int) -> Tree:
        if isinstance(pattern, (str, bytes)):
            tree = parse(pattern, flags)
        else:
            pattern = self._compiled[len(self._trees)] = compile(pattern)
            tree = strategy_of(pattern).tree
        self._trees.append(tree)
        if isinstance(tree.pattern, str) != isinstance(self._trees[0].pattern, str):
            raise TypeError("cannot mix str and bytes patterns")
        return tree

    def _check_states(self) -> None:
        """Only building them tells how many states they take, since word lists are merged."""
        try:
            UnionOfPatterns(self._trees, by_literals=False)
        except UnsupportedError:
            message = f"the patterns need more than {MAX_STATES:,} states together"
            raise UnsupportedError(message) from None

    def _member(self, index: int) -> Any:
        if index not in self._compiled:
            tree = self._trees[index] if self._trees else parse(self._sources[index], self._flags)
            self._compiled[index] = new_pattern(CoreStrategy(tree, bool(tree.flags & BACKREFS)))
        return self._compiled[index]

    @property
    def patterns(self) -> tuple[Any, ...]:
        """Each of them, compiled."""
        return tuple(map(self._member, range(len(self))))

    def __len__(self) -> int:
        return len(self._sources)

    def __repr__(self) -> str:
        return f"<thompson.Set of {len(self)} patterns>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Set) or self._longest != other._longest:
            return False
        is_same = self._flags == other._flags and hash(self) == hash(other)
        return (is_same and self._sources == other._sources) or self.patterns == other.patterns

    def __hash__(self) -> int:
        return hash(tuple([getattr(each, "pattern", each) for each in self._sources]))

    def __reduce__(self) -> Any:
        make = partial(Set, longest=True) if self._longest else Set
        return make, (self.patterns,) if self._trees or not self else (self._sources, self._flags)

    def matches(
        self,
        string: Any,
        mode: Mode = "search",
        *,
        timeout: float | None = None,
        pos: int = 0,
        endpos: int = maxsize,
    ) -> list[int]:
        """The indexes of all the patterns that occur, in order."""
        deadline = 0 if timeout is None else deadline_after(timeout)
        if self._members is None:
            return []
        indexes: list[int]
        indexes, doubtful = self._members.candidates(string, mode, deadline, pos, endpos)
        if doubtful and indexes:
            return [*self._confirmed(indexes, doubtful, (mode, string, pos, endpos, deadline))]
        return indexes

    def _confirmed(self, indexes: list[int], doubtful: Any, question: Any) -> Iterator[int]:
        for index in _in_time(indexes, question[-1]):
            if index not in doubtful or self._run(index, *question):
                yield index

    def first(
        self,
        string: Any,
        mode: Mode = "search",
        *,
        timeout: float | None = None,
        pos: int = 0,
        endpos: int = maxsize,
    ) -> tuple[int, Any] | None:
        """The index and the `Match` of the first pattern in the list that occurs, or None."""
        deadline = 0 if timeout is None else deadline_after(timeout)
        if self._members is None:
            return None
        indexes, doubtful = self._members.candidates(string, mode, deadline, pos, endpos)
        for index in _in_time(indexes, deadline) if doubtful else indexes:
            if found := self._run(index, mode, string, pos, endpos, deadline):
                return index, found
        return None

    def finditer(
        self, string: Any, *, timeout: float | None = None, overlapped: bool = False
    ) -> Iterator[tuple[int, Any]]:
        """The matches from left to right, each as the index of its pattern and a `Match`.

        With `overlapped`, it gives every pattern's match at every position, by start and index.
        """
        if not self:
            return iter(())
        if overlapped:
            return self._overlapping(string, timeout)
        deadline = deadline_after(timeout)
        found = self._alternation(deadline).finditer(string, timeout=seconds_until(deadline))
        return map(self._labelled, found)

    def _overlapping(self, string: Any, timeout: float | None) -> Iterator[tuple[int, Any]]:
        """The timeout holds for the fixed strings together, and for each other member."""
        strings, others = self._fixed_part
        self._member(0).match(string, 0, 0)  # raises if it is the wrong kind of text
        occurring = []
        if others:
            occurring, _ = self._members.candidates(string, "search", deadline_after(timeout))
        sources: list[Iterator[tuple[int, Any]]] = [
            zip(repeat(i), self._member(i).finditer(string, overlapped=True, timeout=timeout))
            for i in occurring
            if i in others
        ]
        if strings is not None:
            places = strings.every_occurrence(string, timeout)
            sources.append((i, self._member(i).match(string, start)) for start, i in places)
        return _OneAtATime(heapq.merge(*sources, key=lambda pair: (pair[1].start(), pair[0])))

    @cached_property
    def _fixed_part(self) -> tuple[ManyStrings | None, set[int]]:
        """The members that are fixed strings, and the indexes of the others."""
        if isinstance(self._members, ManyStrings):
            return self._members, set()
        strings = strings_of(self._sources, self._flags)
        others = {index for index, string in enumerate(strings) if not string}
        return ManyStrings(strings, self._flags) if any(strings) else None, others

    def stream(self, limit: int = KEPT_TEXT) -> Stream:
        """Start a `Stream`: a `finditer` on pieces of text. It keeps up to `limit` characters."""
        whole = self._alternation() if self else None
        return Stream(whole, whole and strategy_of(whole), limit, self._labelled)

    def _alternation(self, deadline: float = 0) -> Any:
        if self._whole is None:
            self._whole = new_pattern(self._members.alternation(deadline))
        return self._whole

    def _budgeted(self) -> set[int]:
        return {i for i, pattern in list(self._compiled.items()) if not pattern.linear}

    def _member_and_strategy(self, index: int) -> tuple[Any, Any]:
        pattern = self._compiled.get(index) or self._member(index)
        return pattern, strategy_of(pattern)

    def _labelled(self, found: Any) -> tuple[int, Any]:
        index = which_member(found)
        pattern = self._compiled.get(index) or self._member(index)
        return index, member_match(found, pattern, strategy_of(pattern))

    def _run(
        self, index: int, mode: Mode, string: Any, pos: int, endpos: int, deadline: float
    ) -> Any:
        call = getattr(self._member(index), mode)
        if not deadline:
            return call(string, pos, endpos)
        check_deadline(deadline)
        return call(string, pos, endpos, timeout=seconds_until(deadline))


Set.__module__ = "thompson"  # the name that pickles store


class _OneAtATime:
    """Threads take turns at it, as at a pattern's iterator. Without the GIL, a generator that two
    threads enter can crash the interpreter."""

    def __init__(self, items: Iterator[Any]) -> None:
        self._items = items
        self._running = RLock()

    def __iter__(self) -> _OneAtATime:
        return self

    def __next__(self) -> Any:
        with self._running:
            return next(self._items)

    def close(self) -> None:
        self._items = iter(())


class _OnlyChecked(Set):
    def _built(self) -> None:
        """Nothing will be searched for."""


def checked_members(patterns: Sequence[Any], flags: int) -> tuple[list[Tree], set[int]]:
    """Their trees, and the indexes of those that are not linear. It raises whatever `Set` does."""
    members = _OnlyChecked(patterns, flags)
    return members._trees or [parse(each, flags) for each in patterns], members._budgeted()


def _in_time(indexes: list[int], deadline: float) -> Iterable[int]:
    """Each member's search has the timeout of the process. This holds their sum to it too."""
    seconds = get_process_timeout()
    if deadline or not seconds or len(indexes) < 2:
        return indexes
    due = thread_time() + seconds

    def checked(index: int) -> int:
        if thread_time() > due:
            raise timed_out_in_process(None, seconds)
        return index

    return map(checked, indexes)


def _most_states(tree: Tree) -> int:
    """Compacting can double a pattern at most. Each loop that can be empty may add a copy."""
    return 2 * (tree.root.compact_size + 1) * (1 + tree.empty_loops)


def _naming(index: int, mistake: Exception) -> Exception:
    if isinstance(mistake, error):
        return type(mistake)(f"pattern {index}: {mistake.msg}", mistake.pattern, mistake.pos)
    return type(mistake)(f"pattern {index}: {mistake}")
