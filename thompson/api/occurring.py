"""Which patterns of a set may occur in a text.

One DFA over their union decides that for the regular ones. Any other is replaced by a regular
pattern that matches more, so it is *doubtful*: if that occurs, it must still be run by itself. If
the DFA thrashes, one over each pattern's required literals takes its place, and all are doubtful.
"""

from collections.abc import Collection
from typing import Any

from thompson.engines.machinery import program_of
from thompson.engines.prefilter import required_literals
from thompson.engines.strategy import Config, MemberSearch
from thompson.syntax import derived
from thompson.syntax.tree import Tree

# Bytes of DFA states for one thread.
LEAST_CACHE = 2 * 2**20
CACHE_PER_CHARACTER = 2048  # of the patterns
MOST_CACHE = 128 * 2**20
USUAL = Config()


class UnionOfPatterns:
    """A union of the patterns, or else `by_literals`."""

    def __init__(self, trees: list[Tree], by_literals: bool, config: Config = USUAL) -> None:
        self.trees = trees
        self.by_literals = by_literals
        self.config = config
        self.doubtful: Collection[int] = range(len(trees))
        if not by_literals:
            self.doubtful = {index for index, tree in enumerate(trees) if not tree.plain}
        self.search: Any = None

    def start(self) -> Any:
        looser: Any = required_literals if self.by_literals else derived.relaxed
        roots = {index: tree.root for index, tree in enumerate(self.trees)}
        roots |= {index: looser(roots[index]) for index in self.doubtful}
        whole = derived.union(self.trees, roots)
        capacity = min(LEAST_CACHE + CACHE_PER_CHARACTER * len(whole.pattern), MOST_CACHE)
        is_text = isinstance(whole.pattern, str)
        self.search = MemberSearch(
            program_of(whole), [*roots.values()], is_text, capacity, self.by_literals, self.config
        )
        return self.search
