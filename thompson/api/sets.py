"""`Set`: many patterns at once.

Which of them occur is found by one DFA over their union. A pattern that is not regular stands there
in a relaxed form, and is then run by itself. If that DFA thrashes, one over each pattern's required
literals takes its place, and picks the few that are worth running.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal

from thompson.api.match import member_match, which_member
from thompson.api.pattern import compile, new_pattern, strategy_of
from thompson.api.streams import KEPT_TEXT, Stream
from thompson.api.unions import BUDGETED, union_strategy
from thompson.engines.dfa import Union
from thompson.engines.machinery import deadline_after, program_of, seconds_until
from thompson.engines.prefilter import required_literals
from thompson.engines.strategy import Config, CoreStrategy, Strategy
from thompson.errors import MAX_PARTS, MAX_STATES, UnsupportedError, check_deadline, error
from thompson.syntax import derived
from thompson.syntax.flags import BACKREFS
from thompson.syntax.parser import parse
from thompson.syntax.tree import Tree

Mode = Literal["search", "match", "fullmatch"]
# Bytes of DFA states for one thread.
LEAST_CACHE = 2 * 2**20
CACHE_PER_CHARACTER = 2048  # of the patterns
MOST_CACHE = 128 * 2**20


class Set:
    """Patterns, each a string that takes `flags` or a compiled pattern with its own."""

    def __init__(self, patterns: Iterable[Any], flags: int = 0) -> None:
        if isinstance(patterns, (str, bytes)):
            raise TypeError("expected a list of patterns, not one pattern")
        self._trees: list[Tree] = []
        self._compiled: dict[int, Any] = {}  # most members are never run by themselves
        self._whole: Any = None  # their alternation, once it has been needed
        # Whatever is past a limit is refused here, and the cheapest checks come first.
        parts = 0
        for index, pattern in enumerate(patterns):
            try:
                parts += self._add(pattern, flags).root.compact_size
            except (error, TypeError, ValueError) as mistake:
                raise _naming(index, mistake) from None
            if parts > MAX_PARTS:
                raise derived.too_many_parts()
        self._filter = _Filter(self._trees, literals=False)
        if sum(map(_most_states, self._trees)) > MAX_STATES:
            self._check_states()
        for index, tree in enumerate(self._trees):
            try:
                if not tree.plain:
                    self._member(index)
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
            self._filter.start()
        except UnsupportedError:
            message = f"the patterns need more than {MAX_STATES:,} states together"
            raise UnsupportedError(message) from None

    def _member(self, index: int) -> Any:
        if index not in self._compiled:
            tree = self._trees[index]
            self._compiled[index] = new_pattern(CoreStrategy(tree, bool(tree.flags & BACKREFS)))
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
        deadline = deadline_after(timeout)
        indexes, doubtful = self._candidates(string, mode, deadline)
        if doubtful:
            return [i for i in indexes if i not in doubtful or self._run(i, string, mode, deadline)]
        return indexes

    def first(
        self, string: Any, mode: Mode = "search", *, timeout: float | None = None
    ) -> tuple[int, Any] | None:
        """The index of the earliest pattern in the list that occurs, and its match."""
        deadline = deadline_after(timeout)
        for index in self._candidates(string, mode, deadline)[0]:
            if found := self._run(index, string, mode, deadline):
                return index, found
        return None

    def finditer(self, string: Any, *, timeout: float | None = None) -> Iterator[tuple[int, Any]]:
        """The matches of their alternation, each with its pattern's index and that one's groups."""
        if not self:
            return iter(())
        deadline = deadline_after(timeout)
        found = self._alternation(deadline).finditer(string, timeout=seconds_until(deadline))
        return map(self._labelled, found)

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

        if not self:
            return string
        deadline = deadline_after(timeout)
        return self._alternation(deadline).sub(
            replace, string, count, timeout=seconds_until(deadline)
        )

    def stream(self, limit: int = KEPT_TEXT) -> Stream:
        """As `Pattern.stream`. It gives what `finditer` gives."""
        whole = self._alternation() if self else None
        return Stream(whole, whole and strategy_of(whole), limit, self._labelled)

    def _alternation(self, deadline: float = 0) -> Any:
        if self._whole is None:
            self._whole = new_pattern(self._strategy(deadline, BUDGETED))
        return self._whole

    def _strategy(self, deadline: float, config: Config) -> Strategy:
        budgeted = {i for i, pattern in list(self._compiled.items()) if not pattern.linear}
        return union_strategy(self._trees, budgeted, deadline, config=config)

    def _labelled(self, found: Any) -> tuple[int, Any]:
        index = which_member(found)
        pattern = self._compiled.get(index) or self._member(index)
        return index, member_match(found, pattern, strategy_of(pattern))

    def _run(self, index: int, string: Any, mode: Mode, deadline: float) -> Any:
        if not deadline:
            return getattr(self._member(index), mode)(string)
        check_deadline(deadline)
        return getattr(self._member(index), mode)(string, timeout=seconds_until(deadline))

    def _candidates(self, string: Any, mode: Mode, deadline: float) -> tuple[list[int], Any]:
        """The patterns that may occur, and those for which that is not enough."""
        used = self._filter
        if not self._trees:
            return [], ()
        indexes = (used.dfa or used.start()).occurring(string, mode, deadline)
        if indexes is not None:
            return indexes, used.doubtful
        if not used.literals:
            self._filter = _Filter(self._trees, literals=True)
            return self._candidates(string, mode, deadline)
        return list(used.doubtful), used.doubtful


Set.__module__ = "thompson"  # the name that pickles store


class _Filter:
    """A union of the patterns, or of their `literals`."""

    def __init__(self, trees: list[Tree], literals: bool) -> None:
        self.trees = trees
        self.literals = literals
        self.doubtful: Any = range(len(trees))
        if not literals:
            self.doubtful = {index for index, tree in enumerate(trees) if not tree.plain}
        self.dfa: Any = None

    def start(self) -> Any:
        looser: Any = required_literals if self.literals else derived.relaxed
        roots = {index: tree.root for index, tree in enumerate(self.trees)}
        roots |= {index: looser(roots[index]) for index in self.doubtful}
        whole = derived.union(self.trees, roots)
        capacity = min(LEAST_CACHE + CACHE_PER_CHARACTER * len(whole.pattern), MOST_CACHE)
        is_text = isinstance(whole.pattern, str)
        self.dfa = Union(program_of(whole), len(roots), is_text, capacity, self.literals)
        return self.dfa


def _most_states(tree: Tree) -> int:
    """Compacting can double a pattern at most. Each loop that can be empty may add a copy."""
    return 2 * (tree.root.compact_size + 1) * (1 + tree.empty_loops)


def _naming(index: int, mistake: Exception) -> Exception:
    if isinstance(mistake, error):
        return type(mistake)(f"pattern {index}: {mistake.msg}", mistake.pattern, mistake.pos)
    return type(mistake)(f"pattern {index}: {mistake}")
