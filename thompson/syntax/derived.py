"""Trees made from others: the union of several, and a looser form of one to serve as a filter."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from thompson.errors import MAX_PARTS, UnsupportedError
from thompson.syntax import tree
from thompson.syntax.atoms import ANYTHING
from thompson.syntax.tree import Node, Tree

EMPTY = tree.Sequence(())


def first_free_group(trees: Sequence[Tree]) -> int:
    return 1 + max(each.groups for each in trees)


def union(trees: Sequence[Tree], roots: Mapping[int, Node], mark_group: int) -> Tree:
    """The alternation of `roots`, each of which stands for the tree of its number.

    Each keeps its group numbers, and ends in a mark that saves its number in `mark_group`.
    """
    branches = [
        tree.Sequence((*_parts(root), tree.Mark(mark_group, number)))
        for number, root in roots.items()
    ]
    root = tree.Alternation(tuple(branches)) if len(branches) > 1 else branches[0]
    if root.compact_size > MAX_PARTS:
        raise too_many_parts()
    bar: Any = "|" if isinstance(trees[0].pattern, str) else b"|"
    source = bar.join([trees[number].pattern for number in roots])
    unchanged = [trees[number] for number, root in roots.items() if root is trees[number].root]
    recalls = [node for each in unchanged for node in each.recalls]
    whole = Tree(root, source, trees[0].flags, mark_group, {}, recalls)
    whole.plain = all(trees[number].plain for number in roots)
    return whole


def _parts(root: Node) -> tuple[Node, ...]:
    """Opened up, so that a list of words is merged into a trie."""
    return root.children if type(root) is tree.Sequence else (root,)


def too_many_parts() -> UnsupportedError:
    return UnsupportedError(f"the patterns have more than {MAX_PARTS:,} parts together")


def rebuilt(root: Node, rewrite: Callable[[Any, Any], Node]) -> Node:
    """A tree made from the leaves up. `rewrite` gets a node, and the same over its new children."""
    forms: dict[Node, Node] = {}
    for node in reversed(tree.descendants(root)):
        if node not in forms:
            children = tuple([forms[child] for child in node.children])
            forms[node] = rewrite(node, node.with_children(children))
    return forms[root]


def relaxed(root: Node, rewrite: Callable[[Node], Node | None] = lambda _: None) -> Node:
    """A regular tree without groups. `rewrite` may give another form for any node."""

    def relax(node: Node, form: Node) -> Node:
        if isinstance(node, tree.Reference):
            form = tree.Repeat(ANYTHING, min(node.shortest, 1), tree.UNBOUNDED)
            return rewrite(form) or form
        if (rewritten := rewrite(node)) is not None:
            return rewritten
        if isinstance(node, tree.Look):
            return EMPTY
        if isinstance(node, (tree.Group, tree.Atomic)):
            return form.children[0]
        return tree.Alternation(form.children) if isinstance(node, tree.Conditional) else form

    return rebuilt(root, relax)


def for_occurrence(pattern: Tree, at_start: bool) -> Tree:
    r"""One that occurs in the same texts, and is settled sooner: `\w+@\w*` becomes `\w@`.

    It loses its groups. `at_start` says that the match must start where the text does.
    """
    if not pattern.plain:
        return pattern
    parts = list(_parts(relaxed(pattern.root)))
    for end in (-1,) if at_start else (-1, 0):
        while parts:
            outer = parts.pop(end)
            if isinstance(outer, tree.Sequence):
                parts = [*parts, *outer.children] if end else [*outer.children, *parts]
                continue
            if isinstance(outer, tree.Repeat) and not outer.least:
                continue
            if isinstance(outer, tree.Repeat) and isinstance(outer.children[0], tree.Chars):
                outer = tree.Repeat(outer.children[0], outer.least, outer.least)
                outer = outer.children[0] if outer.least == 1 else outer
            parts.insert(len(parts) if end else 0, outer)
            break
    shorter = Tree(tree.Sequence(tuple(parts)), pattern.pattern, pattern.flags, 0, {}, [])
    shorter.plain = True
    return shorter
