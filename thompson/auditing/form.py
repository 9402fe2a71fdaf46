"""The tree that is analysed: the pattern as `re` runs it, with its counts perhaps changed.

`re` simplifies an alternation. It moves out a prefix that all the branches share, and merges
branches of one character each into a set. So `(?:\\w|\\d)*` has one path where its NFA has many.
`regex` does that only to some alternations, so none of its own is taken to be simplified.
"""

from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple

from thompson.auditing.finding import Span
from thompson.syntax import tree
from thompson.syntax.atoms import ANYTHING, DOT
from thompson.syntax.casefold import folded
from thompson.syntax.charset import CharSet
from thompson.syntax.flags import REGEX
from thompson.syntax.tree import Node, Tree

# Gives the node that is to stand for a repeat, around the new form of its body.
Counting = Callable[[tree.Repeat, Node], Node]
Guess = Literal["any", "none"] | None


class Enclosure(NamedTuple):
    """A repeat, or one branch of an alternation."""

    node: Any
    span: Span


class Form:
    """If it `guesses`, a reference stands for "any" text that its group can match, or for "none".

    `enclosures` says what each set lies in, outermost first.
    """

    def __init__(
        self, parsed: Tree, spans: Mapping[Node, list[Span]], counting: Counting, guesses: Guess
    ) -> None:
        self.guesses = guesses
        self.enclosures: dict[Node, tuple[Enclosure, ...]] = {}
        self._spans = spans
        self._counting = counting
        self._simplifies = not parsed.flags & REGEX
        self._recalls = [] if guesses else parsed.recalls
        root = self._formed(parsed.root, ())
        self.tree = Tree(root, parsed.pattern, parsed.flags, parsed.groups, {}, self._recalls)

    def _formed(self, node: Any, around: tuple[Enclosure, ...]) -> Any:
        if isinstance(node, tree.Chars):
            return self._set(node.chars, node.label, around)
        if isinstance(node, tree.Repeat):
            inside = self._inside(around, node, 0) if node.most > 1 else around
            return self._counting(node, self._formed(node.children[0], inside))
        if isinstance(node, tree.Alternation):
            branches = enumerate(node.children)
            formed = [self._formed(each, self._inside(around, node, i)) for i, each in branches]
            if not self._simplifies:
                return tree.Alternation(tuple(formed))
            return self._simplified([_items(each) for each in formed], around)
        if isinstance(node, tree.Reference) and self.guesses == "none":
            return self._set(CharSet(), "[]", around)
        if isinstance(node, tree.Reference) and self.guesses:
            return self._any_text_of(node.group, node.fold, around)
        children = tuple([self._formed(child, around) for child in node.children])
        if isinstance(node, tree.Conditional) and self.guesses:
            return tree.Alternation(children)
        return node.with_children(children)

    def _inside(self, around: tuple[Enclosure, ...], node: Node, i: int) -> tuple[Enclosure, ...]:
        return (*around, Enclosure(node, self._spans[node][i])) if node in self._spans else around

    def _set(self, chars: CharSet, label: str, around: tuple[Enclosure, ...]) -> Node:
        node = tree.Chars(chars, label)  # a new one, since the parser shares its leaves
        self.enclosures[node] = around
        return node

    def _simplified(self, branches: list[list[Any]], around: tuple[Enclosure, ...]) -> Node:
        shared = 0
        while all(len(each) > shared for each in branches):
            keys = {_spelling(each[shared]) for each in branches}
            if len(keys) > 1:
                break
            shared += 1
        rests = [each[shared:] for each in branches]
        rest: Node
        if all(len(each) == 1 and _can_merge(each[0]) for each in rests):
            ranges = [span for (each,) in rests for span in each.chars.ranges]
            categories = 0
            for (each,) in rests:
                categories |= each.chars.categories
            rest = self._set(CharSet(ranges, categories), "[…]", around)
        else:
            rest = tree.Alternation(tuple([tree.Sequence(tuple(each)) for each in rests]))
        return tree.Sequence((*branches[0][:shared], rest)) if shared else rest

    def _any_text_of(self, node: Any, fold: int, around: tuple[Enclosure, ...]) -> Node:
        """What a node can match, less its tests, which were about another position."""
        if isinstance(node, tree.Chars):
            return self._set(_in_any_case(node.chars, fold), ".", around)
        if isinstance(node, tree.Reference):
            return self._any_text_of(node.group, fold or node.fold, around)
        if isinstance(node, (tree.Anchor, tree.Look)):
            return tree.Sequence(())
        children = tuple([self._any_text_of(child, fold, around) for child in node.children])
        if isinstance(node, tree.Repeat):
            return self._counting(node, children[0])
        if isinstance(node, (tree.Alternation, tree.Conditional)):
            return tree.Alternation(children)
        return tree.Sequence(children)


def _items(node: Node) -> list[Any]:
    """A sequence of one is a group with flags of its own, which `re` does not open up."""
    if isinstance(node, tree.Sequence) and len(node.children) != 1:
        return [item for child in node.children for item in _items(child)]
    return [node]


def _spelling(item: Any) -> object:
    """Equal for two items that `re` takes to be the same. It compares them as they are written."""
    if not isinstance(item, (tree.Chars, tree.Anchor)):
        return id(item)
    label = item.label[1:-1] if item.label.startswith("[") else item.label
    return label.lstrip("\\"), item.chars.ranges, item.chars.categories, item.chars.negated


def _can_merge(item: Any) -> bool:
    return isinstance(item, tree.Chars) and not item.chars.negated and item.label != DOT.label


def _in_any_case(chars: CharSet, fold: int) -> CharSet:
    if not fold:
        return chars
    if chars.negated:
        return ANYTHING.chars
    return CharSet(folded(chars.ranges, fold), chars.categories)
