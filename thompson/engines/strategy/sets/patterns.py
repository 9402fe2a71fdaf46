"""Which patterns of a set may occur in a text.

One DFA over their union decides that for the regular ones. Any other is replaced by a regular
pattern that matches more, so it is *doubtful*: if that occurs, it must still be run by itself. If
the DFA thrashes, one over each pattern's required literals takes its place, and all are doubtful.
"""

from collections.abc import Collection
from contextlib import suppress
from sys import maxsize
from typing import Any

from thompson.engines.machinery import program_of
from thompson.engines.prefilter import required_literals
from thompson.engines.strategy import Config, MemberSearch, Strategy, has_time_for
from thompson.engines.strategy.sets.alternation import longest_strategy, union_strategy
from thompson.errors import UnsupportedError
from thompson.syntax import derived
from thompson.syntax.tree import Tree

# Bytes of DFA states for one thread.
LEAST_CACHE = 2 * 2**20
CACHE_PER_CHARACTER = 2048  # of the patterns
MOST_CACHE = 128 * 2**20
USUAL = Config()


class UnionOfPatterns:
    """The DFA for a union of the patterns, or else `by_literals`. It may be given its program."""

    def __init__(
        self, trees: list[Tree], by_literals: bool, config: Config = USUAL, program: Any = None
    ) -> None:
        self.by_literals = by_literals
        self.doubtful: Collection[int] = range(len(trees))
        if not by_literals:
            self.doubtful = {index for index, tree in enumerate(trees) if not tree.plain}
        looser: Any = required_literals if by_literals else derived.relaxed
        roots = {index: tree.root for index, tree in enumerate(trees)}
        roots |= {index: looser(roots[index]) for index in self.doubtful}
        if program is None:
            program = program_of(derived.union(trees, roots, derived.first_free_group(trees)))
        characters = sum(len(tree.pattern) + 1 for tree in trees)
        capacity = min(LEAST_CACHE + CACHE_PER_CHARACTER * characters, MOST_CACHE)
        is_text = isinstance(trees[0].pattern, str)
        self.search = MemberSearch(
            program, [*roots.values()], is_text, capacity, by_literals, config
        )
        self.occurring = self.search.occurring
        self.is_doubtful = bytes(index in self.doubtful for index in range(len(trees)))


class ManyPatterns:
    """All that a call needs is built at once, since building cannot keep to a short timeout.

    `budgeted` numbers those that are not linear.
    """

    def __init__(self, trees: list[Tree], budgeted: Collection[int], longest: bool) -> None:
        self.trees = trees
        self.budgeted = budgeted
        self.longest = longest
        self._alternation: Any = None
        program = None
        if all(tree.plain for tree in trees) and not longest:  # then the two are the same
            self._alternation = union_strategy(trees, ())
            program = self._alternation.program
        self.union = UnionOfPatterns(trees, by_literals=False, program=program)
        with suppress(UnsupportedError):  # only a call that needs it is refused
            self.alternation()

    def alternation(self, deadline: float = 0) -> Strategy:
        if self._alternation is None and self.longest:
            self._alternation = longest_strategy(self.trees, deadline)
        elif self._alternation is None:
            self._alternation = union_strategy(self.trees, self.budgeted, deadline)
        strategy: Strategy = self._alternation
        return strategy

    def candidates(
        self, text: Any, mode: str, deadline: float, pos: int = 0, endpos: int = maxsize
    ) -> tuple[list[int], Any]:
        """The patterns that may occur, and those for which that is not enough."""
        union = self.union
        indexes = union.occurring(text, mode, deadline, pos, endpos)
        if indexes is not None:
            return indexes, union.doubtful
        if not union.by_literals and has_time_for(len(self.trees), deadline):
            self.union = UnionOfPatterns(self.trees, by_literals=True)
            return self.candidates(text, mode, deadline, pos, endpos)
        every = range(len(self.trees))
        return list(every), every
