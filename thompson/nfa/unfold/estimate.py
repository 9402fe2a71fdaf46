"""An upper bound on the copies, from the tree alone."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from thompson.errors import MAX_STATES, UnsupportedError
from thompson.nfa.unfold.memory import FEW, MOST_CASES, bottom_up, first_spans, folds_of, members
from thompson.syntax import tree
from thompson.syntax.casefold import lowercase

SURE_COPIES = MAX_STATES // 4  # the bound on them is generous, so the real number is far lower
_LARGEST_GROUP = 50_000  # states
_PHASES = 4  # of a group on a path: unset, open, just closed, set
_ENOUGH_REPEATS = FEW.bit_length()  # even two strings repeated this often are more than FEW


def surely_unfolds(pattern: tree.Tree, size: int) -> bool:
    """Whether that is clear without trying, for `size` states. Raises if it surely does not."""
    states = size + sum(group.size for group in referenced(pattern))
    if most_copies(pattern.recalls) * states > SURE_COPIES:
        return False
    recalls: list[Any] = pattern.recalls
    inside: set[tree.Node] = set()
    for node in tree.descendants(pattern.root):  # parents first
        if isinstance(node, tree.Look) or node in inside:
            inside.update(node.children)
    return {node.index for node in recalls}.isdisjoint(
        node.index for node in inside if isinstance(node, tree.Group)
    )


def referenced(pattern: tree.Tree) -> set[tree.Node]:
    """The groups whose every character a reference may need, and which so can hold no run."""
    numbers = {node.index for node in pattern.recalls if isinstance(node, tree.Reference)}
    nodes = tree.descendants(pattern.root) if numbers else []
    return {node for node in nodes if isinstance(node, tree.Group) and node.index in numbers}


def most_copies(recalls: list[Any]) -> int:
    """A bound on the copies of one state, outside lookarounds, or else more than SURE_COPIES.

    Raises if a group is too rich.
    """
    folds = folds_of(recalls)
    copies = dict.fromkeys([node.index for node in recalls], _PHASES)
    strings: dict[tree.Node, int] = {}
    counts: dict[int, dict[tree.Node, int]] = {}  # by fold; nested groups share them
    for node in dict.fromkeys(recalls):
        if not isinstance(node, tree.Reference):
            continue
        fold = folds[node.index]
        count = _most_strings(node.group, fold, strings, counts.setdefault(fold, {}))
        strings[node.group] = count
        if count > FEW:
            reason = f"group {node.index} can match over {FEW:,} strings, and has a backreference"
            raise UnsupportedError(reason, None, node.position)
        prefixes = (count + 1) * (node.longest + 1)
        copies[node.index] = max(copies[node.index], _PHASES * prefixes)
    return _product(copies.values(), SURE_COPIES + 1)


def _product(factors: Iterable[int], ceiling: int) -> int:
    """It stops at a ceiling, since a product of many would take quadratic time."""
    product = 1
    for factor in factors:
        product = min(product * factor, ceiling)
    return product


def _most_strings(
    group: tree.Node, fold: int, earlier: dict[tree.Node, int], counts: dict[tree.Node, int]
) -> int:
    """A bound on the strings that a group can match; more than FEW if they are too many."""
    if group.longest > FEW or group.size > _LARGEST_GROUP:
        return FEW + 1
    lower = lowercase(fold)
    for node in bottom_up(group, counts):
        parts = [counts[child] for child in node.children]
        if not 0 < node.longest <= FEW:  # the long ones are in lookarounds, which add no text
            count = 1
        elif isinstance(node, tree.Chars):
            count = sum(last - first + 1 for first, last in first_spans(node.chars))
            if fold and count <= MOST_CASES * FEW:
                count = len({lower.get(code, code) for code in members(node.chars)})
        elif isinstance(node, tree.Reference):
            spellings = 1 if node.fold == fold else MOST_CASES**node.longest
            count = earlier.get(node.group, 0) * spellings
        elif isinstance(node, tree.Repeat):
            repeats = range(node.least, node.most + 1)
            count = sum(parts[0] ** min(times, _ENOUGH_REPEATS) for times in repeats)
        else:
            count = _product(parts, FEW + 1) if isinstance(node, tree.Sequence) else sum(parts)
        counts[node] = min(count, FEW + 1)
    return counts[group]
