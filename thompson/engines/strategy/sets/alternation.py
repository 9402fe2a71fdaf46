"""The strategy for the alternation of several patterns, each of which keeps its own guarantee."""

from collections.abc import Callable, Collection, Iterable, Sequence

from thompson.engines.strategy import Config, CoreStrategy, SplitStrategy, Strategy
from thompson.errors import UnsupportedError
from thompson.syntax.derived import first_free_group, union
from thompson.syntax.tree import Node, Tree

BUDGETED = Config(use_unfolding=False)


def needs_budget(pattern: Tree) -> bool:
    return bool(pattern.recalls) and not CoreStrategy(pattern, backrefs=True).linear


def _union_of(trees: Sequence[Tree], numbers: Iterable[int], mark_group: int) -> Tree:
    return union(trees, {number: trees[number].root for number in numbers}, mark_group)


def union_strategy(
    trees: Sequence[Tree],
    budgeted: Collection[int],
    deadline: float = 0,
    frame: Callable[[Node], Node] | None = None,
    config: Config = BUDGETED,
) -> Strategy:
    """`budgeted` numbers those that are not linear, and `config` is for them.

    `frame` may add tests around them all.
    """
    mark_group = first_free_group(trees)

    def tree_of(numbers: Iterable[int]) -> Tree:
        whole = _union_of(trees, numbers, mark_group)
        if frame is None:
            return whole
        return Tree(frame(whole.root), whole.pattern, whole.flags, whole.groups, {}, whole.recalls)

    def linear_part(numbers: list[int]) -> tuple[int, Strategy]:
        return numbers[0], CoreStrategy(tree_of(numbers), deadline=deadline)

    def budgeted_part(numbers: list[int], whole: CoreStrategy | None = None) -> CoreStrategy:
        return CoreStrategy(tree_of(numbers), True, config=config, shares_budget_with=whole)

    linear = [number for number in range(len(trees)) if number not in budgeted]
    if not linear:
        return budgeted_part(sorted(budgeted))
    try:
        parts = [linear_part(linear)]
    except UnsupportedError:  # their lookarounds, or the copies for their references, are too many
        plain = [number for number in linear if trees[number].plain]
        if plain == linear:
            raise
        parts = [linear_part([number]) for number in linear if not trees[number].plain]
        parts += [linear_part(plain)] if plain else []
    if len(parts) == 1 and not budgeted:
        return parts[0][1]
    together = budgeted_part(sorted(budgeted)) if budgeted else None
    apart = [(number, budgeted_part([number], together)) for number in sorted(budgeted)]
    return SplitStrategy(tree_of(range(len(trees))), parts, together, apart)


def longest_strategy(trees: Sequence[Tree], deadline: float = 0) -> Strategy:
    """The longest of the members' matches at a position wins, and then the first in the list.

    The members whose width is fixed can share a search, in which the wider ones come first.
    """
    mark_group = first_free_group(trees)

    def part(numbers: list[int]) -> tuple[int, Strategy]:
        whole = _union_of(trees, numbers, mark_group)
        return min(numbers), CoreStrategy(whole, True, deadline)

    def has_fixed_width(number: int) -> bool:
        return trees[number].plain and trees[number].root.shortest == trees[number].root.longest

    numbers = range(len(trees))
    widest_first = sorted(
        filter(has_fixed_width, numbers), key=lambda number: -trees[number].root.longest
    )
    parts = [part([number]) for number in numbers if not has_fixed_width(number)]
    parts += [part(widest_first)] if widest_first else []
    if len(parts) == 1:
        return parts[0][1]
    whole = _union_of(trees, numbers, mark_group)
    return SplitStrategy(whole, parts, None, [], longest=True)
