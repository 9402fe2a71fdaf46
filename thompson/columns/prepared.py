"""What is worked out once for a pattern, and then serves every batch, thread and call."""

from functools import cached_property, lru_cache
from typing import Any

from thompson.columns.groups import moves_for, opened
from thompson.columns.kernels import GroupPlacer, StartMarker, Strider
from thompson.columns.starts import marking_for
from thompson.columns.strides import strides_for
from thompson.engines.strategy import CoreStrategy
from thompson.syntax import atoms, derived, utf8
from thompson.syntax.tree import Anchor, Node

_KEPT_PATTERNS = 64  # since a database calls again for every few thousand rows
_LARGEST_PLACED = 500  # parts of a pattern; the time to plan grows with their square
_LARGEST_FILTERED = 20_000  # parts of a pattern; a larger one takes too long to loosen


class Prepared:
    """Each of its plans comes in two forms: for text with a byte to a character, and for UTF-8."""

    def __init__(self, strategy: Any, mode: str) -> None:
        self.strategy = strategy
        self.mode = mode
        root = strategy.tree.root
        self.has_plans = root.shortest > 0 and root.compact_size <= _LARGEST_FILTERED
        self.prefilters: dict[bool, Any] = {}  # kernels/selecting.py plans them on a batch
        self.idle_dfas: list[Any] = []
        self._markings: dict[bool, Any] = {}
        self._strides: dict[bool, Any] = {}
        self._moves: dict[tuple[int, bool], Any] = {}

    @cached_property
    def is_anchored(self) -> bool:
        nodes = [part for part in opened(self.strategy.tree.root) if isinstance(part, Node)]
        return self.mode != "search" or nodes[:1] == [atoms.TEXT_START]

    def new_placer(self, groups: int, is_utf8: bool) -> Any:
        """A `GroupPlacer` for the first `groups` groups, or None."""
        if (groups, is_utf8) not in self._moves:
            root = self.strategy.tree.root
            is_small = not groups or root.compact_size <= _LARGEST_PLACED
            self._moves[groups, is_utf8] = moves_for(root, groups, is_utf8) if is_small else None
        moves = self._moves[groups, is_utf8]
        return None if moves is None else GroupPlacer(moves, is_utf8)

    def loose_root(self, is_utf8: bool) -> Node:
        """It has no anchor and no lookaround, so the rows beside a match cannot hide it."""

        def rewrite(node: Node) -> Node | None:
            if isinstance(node, Anchor):
                return derived.EMPTY
            return utf8.loose_form(node) if is_utf8 else None

        return derived.relaxed(self.strategy.tree.root, rewrite)

    def new_marker(self, is_utf8: bool) -> Any:
        """A `StartMarker` for one thread, or None."""
        if is_utf8 not in self._markings:
            root = derived.relaxed(self.strategy.tree.root)
            self._markings[is_utf8] = marking_for(root, is_utf8, self.is_anchored)
        if (marking := self._markings[is_utf8]) is None:
            return None
        is_exact = marking.is_exact and self.strategy.tree.plain and self.mode != "fullmatch"
        return StartMarker(marking.steps, marking.sets, is_exact)

    def new_strider(self, marker: Any, is_utf8: bool) -> Any:
        """A `Strider` on the bitmaps of that marker, or None."""
        if is_utf8 not in self._strides:
            strides = strides_for(self.strategy.tree.root, self._markings[is_utf8], is_utf8)
            self._strides[is_utf8] = strides
        return self._strides[is_utf8] and Strider(self._strides[is_utf8], marker, is_utf8)


@lru_cache(_KEPT_PATTERNS)
def prepared(strategy: Any, mode: str, only_whether: bool) -> Prepared:
    """With `only_whether`, for a pattern that occurs in the same rows, and may be simpler."""
    if only_whether and mode != "fullmatch" and strategy.tree.plain:
        strategy = CoreStrategy(derived.for_occurrence(strategy.tree, at_start=mode == "match"))
    return Prepared(strategy, mode)
