"""The engines of one pattern. All but the usual one are built when they are first needed."""

from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

from thompson.api.pattern import new_pattern
from thompson.api.regex import forms, search_start
from thompson.engines.strategy import (
    Config,
    ContinuingStrategy,
    CoreStrategy,
    KeepingStrategy,
    Strategy,
)
from thompson.syntax import atoms, tree
from thompson.syntax.derived import EMPTY
from thompson.syntax.flags import REVERSE
from thompson.syntax.tree import Group, Node, Tree

Value = TypeVar("Value")

KEEP = 0  # in place of the public number of a group
STOP = -1
_MOST_MIRRORINGS = 16  # that are kept: a search in reverse can need one for each `pos`


class Mirroring(NamedTuple):
    """What a search in reverse must know of its text. See `forms.mirrored` and `with_margin`."""

    ends_in_newline: bool = False
    margin: int = 0
    is_whole: bool = False


USUAL_MIRRORING = Mirroring()


class Recording(NamedTuple):
    """A strategy that reports the history of its match, and the public number of each group."""

    strategy: Any
    numbers: list[int]
    public_groups: int


class _Once(Generic[Value]):
    """As `cached_property`, which on Python 3.11 takes a lock that a forked child may find held."""

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self.compute = compute

    def __get__(self, owner: object, kind: object = None) -> Value:
        value = vars(owner)[self.compute.__name__] = self.compute(owner)
        return value


class Searches:
    """A pattern with a backreference gets the budget that `config` has."""

    def __init__(self, parsed: Tree, config: Config) -> None:
        self.tree = parsed
        self.config = config
        self.is_reverse = bool(parsed.flags & REVERSE)
        # Otherwise a match alone says which attempt has found it.
        self.depends_on_search = not {tree.KEEPS, tree.TESTS_SEARCH_START}.isdisjoint(
            parsed.features
        )
        self._built: dict[object, Any] = {}
        self.usual = self._engine(USUAL_MIRRORING)

    def engine(self, mirroring: Mirroring) -> Any:
        """A `thompson.Pattern`."""
        return self._built.get(mirroring) or self._keep(mirroring, self._engine(mirroring))

    def recording(self, mirroring: Mirroring, is_partial: bool) -> Recording:
        key = mirroring, is_partial
        return self._built.get(key) or self._keep(key, self._recording(mirroring, is_partial))

    @_Once
    def reach_behind(self) -> int:
        return forms.reach_behind(self.tree.root)

    @_Once
    def tests_last_line_end(self) -> bool:
        return atoms.LAST_LINE_END in tree.descendants(self.tree.root)

    @_Once
    def closing_order(self) -> dict[int, int]:
        return forms.closing_order(self.tree.root, self.is_reverse)

    @_Once
    def names_by_number(self) -> dict[int, str]:
        return {number: name for name, number in self.tree.names.items()}

    @_Once
    def recurring(self) -> frozenset[int]:
        """The groups that can capture more than once."""
        seen: set[int] = set()
        recurring: set[int] = set()
        pending: list[tuple[Any, bool]] = [(self.tree.root, False)]
        while pending:
            node, is_repeated = pending.pop()
            if isinstance(node, Group):
                (recurring if is_repeated or node.index in seen else seen).add(node.index)
            is_repeated |= isinstance(node, tree.Repeat) and node.most > 1
            pending += [(child, is_repeated) for child in node.children]
        return frozenset(recurring)

    def _keep(self, key: object, built: Any) -> Any:
        if len(self._built) >= _MOST_MIRRORINGS:
            self._built.clear()
        self._built[key] = built
        return built

    def _root_for(self, mirroring: Mirroring) -> Node:
        root = self.tree.root
        if self.is_reverse:
            root = forms.mirrored(root, mirroring.ends_in_newline)
        return (
            forms.with_margin(root, mirroring.margin, mirroring.is_whole)
            if mirroring.margin
            else root
        )

    def _engine(self, mirroring: Mirroring) -> Any:
        parsed = self.tree
        root = self._root_for(mirroring)
        if tree.NESTED_NUMBER in parsed.features:  # the outer group always closes later
            root = forms.renumbered(root, dict.fromkeys(forms.inner_namesakes(root)))
        if tree.KEEPS not in parsed.features:
            return new_pattern(self._strategy(root, parsed.groups, self.config))
        root = forms.replacing(root, {atoms.KEEP: Group(EMPTY, parsed.groups + 1)})
        inner = self._strategy(root, parsed.groups + 1, self.config)
        return new_pattern(KeepingStrategy(inner, parsed))

    def _recording(self, mirroring: Mirroring, is_partial: bool) -> Recording:
        root = self._root_for(mirroring)
        numbers = list(range(self.tree.groups + 1))

        def new_number(public: int) -> int:
            numbers.append(public)
            return len(numbers) - 1

        namesakes = forms.inner_namesakes(root)
        root = forms.renumbered(root, {each: new_number(each.index) for each in namesakes})
        root = forms.replacing(root, {atoms.KEEP: Group(EMPTY, new_number(KEEP))})
        root = forms.with_every_capture(root)
        if is_partial:
            root = forms.cut_short(root, new_number(STOP))
        config = self.config.but(use_dfa=False, use_first_path=False)
        return Recording(self._strategy(root, len(numbers) - 1, config), numbers, self.tree.groups)

    def _strategy(self, root: Node, groups: int, config: Config) -> Strategy:
        if tree.TESTS_SEARCH_START not in self.tree.features:
            return CoreStrategy(self._tree_of(root, groups), True, 0, config)
        near_roots, root = search_start.variants(root, groups + 1)
        elsewhere = CoreStrategy(self._tree_of(root, groups), True, 0, config)
        near: dict[int, Strategy] = {
            distance: CoreStrategy(self._tree_of(each, groups + 1), True, 0, config, elsewhere)
            for distance, each in near_roots.items()
        }
        return ContinuingStrategy(near, elsewhere)

    def _tree_of(self, root: Node, groups: int) -> Tree:
        parsed = self.tree
        if root is parsed.root and groups == parsed.groups:
            return parsed
        kinds = (tree.Reference, tree.Conditional)
        recalls: list[Any] = [node for node in tree.descendants(root) if isinstance(node, kinds)]
        recalls.sort(key=lambda node: node.position)
        return Tree(root, parsed.pattern, parsed.flags, groups, parsed.names, recalls)
