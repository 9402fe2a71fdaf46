"""Simpler trees that match wherever a pattern does, and perhaps elsewhere, to serve as filters."""

from collections.abc import Callable, Sequence

from thompson.errors import MAX_PARTS, UnsupportedError
from thompson.syntax import tree
from thompson.syntax.atoms import ANYTHING
from thompson.syntax.tree import Node, Tree

EMPTY = tree.Sequence(())
_LONGEST_FACTOR = 12  # characters; a longer one is no rarer in practice


def union(trees: Sequence[Tree], roots: Sequence[Node] | None = None) -> Tree:
    """Their alternation, or that of `roots`. Each keeps its group numbers, and ends in a mark."""
    index = 1 + max((each.groups for each in trees), default=0)
    branches = [
        tree.Sequence(
            (*(root.children if type(root) is tree.Sequence else [root]), tree.Mark(index, number))
        )
        for number, root in enumerate(roots or [each.root for each in trees])
    ]
    whole = tree.Alternation(tuple(branches)) if branches[1:] else branches[0]
    if whole.compact_size > MAX_PARTS:
        raise UnsupportedError(f"the patterns have more than {MAX_PARTS:,} parts together")
    source = ("|" if isinstance(trees[0].pattern, str) else b"|").join(t.pattern for t in trees)  # type: ignore[misc]
    recalls = [] if roots else [node for each in trees for node in each.recalls]
    return Tree(whole, source, trees[0].flags, index, {}, recalls)


def relaxed(root: Node, rewrite: Callable[[Node], Node | None] = lambda _: None) -> Node:
    """A regular tree without groups. `rewrite` may give another form for any node."""
    forms: dict[Node, Node] = {}
    for node in reversed(tree.descendants(root)):
        parts = tuple([forms[child] for child in node.children])
        form: Node = node
        if isinstance(node, tree.Reference):
            form = tree.Repeat(ANYTHING, min(node.shortest, 1), tree.UNBOUNDED)
            form = rewrite(form) or form
        elif (rewritten := rewrite(node)) is not None:
            form = rewritten
        elif isinstance(node, tree.Look):
            form = EMPTY
        elif isinstance(node, (tree.Group, tree.Atomic)):
            form = parts[0]
        elif isinstance(node, tree.Repeat):
            form = tree.Repeat(parts[0], node.least, node.most, node.greedy)
        elif parts:
            form = (tree.Sequence if isinstance(node, tree.Sequence) else tree.Alternation)(parts)
        forms[node] = form
    return forms[root]


def required_literals(root: Node) -> Node:
    """A choice of short literals, one of which is in every match. It may be empty."""
    best: dict[Node, Node] = {}
    for node in reversed(tree.descendants(root)):
        options = [best[child] for child in node.children]
        if isinstance(node, tree.Chars):
            options = [node] if _is_few(node) else []
        elif isinstance(node, (tree.Alternation, tree.Conditional)):
            options = [tree.Alternation(tuple(options))]
        elif isinstance(node, tree.Look) or (isinstance(node, tree.Repeat) and not node.least):
            options = []
        elif isinstance(node, tree.Sequence):
            run: list[Node] = []
            for child in (*node.children, EMPTY):
                if isinstance(child, tree.Chars) and _is_few(child):
                    run.append(child)
                elif run:
                    options.append(tree.Sequence(tuple(run[:_LONGEST_FACTOR])))
                    run = []
        best[node] = max([EMPTY, *options], key=lambda option: option.shortest)
    return best[root]


def _is_few(node: tree.Chars) -> bool:
    chars = node.chars
    return not (chars.negated or chars.categories) and sum(b - a + 1 for a, b in chars.ranges) <= 4
