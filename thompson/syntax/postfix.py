"""Tree to postfix: operands before their operator, with concatenation written out as `·`.

Counted repeats are spelled out here, so the construction needs only `*`, `+` and `?`:
`a{2,3}` becomes `a a · a ? ·`.
"""

from __future__ import annotations

from collections.abc import Set
from typing import Any

import cython
from cython import bint, cfunc
from cython.cimports.thompson.syntax.compact import compacted

from thompson.errors import MAX_STATES, UnsupportedError, too_large_pattern
from thompson.syntax.tree import (
    UNBOUNDED,
    Alternation,
    Anchor,
    Atomic,
    Chars,
    Conditional,
    Group,
    Look,
    Mark,
    Node,
    Reference,
    Repeat,
    Sequence,
    Tree,
)


@cython.no_gc
@cython.cclass
class Token:
    """An operand or an operator. `node` is the part of the tree that it comes from.

    Operands: chars, anchor, empty, reference, and for the engines alone run and mark.
    Of one operand: star, plus, optional, group, look, atomic.
    Of two: concat, either, condition, and again, which skips the second if the first was empty.
    """

    def __init__(self, kind: str, node: Node | None = None, backward: bint = False) -> None:
        self.kind = kind
        self.node = node
        self.backward = backward

    def __str__(self) -> str:
        node: object = self.node
        if isinstance(node, (Chars, Anchor)):
            return node.label
        if isinstance(node, Repeat):
            return _SIGNS.get(self.kind, "run") + ("" if node.greedy else "?")
        if isinstance(node, Group):
            return f"({node.index})"
        if isinstance(node, Reference):
            return f"\\{node.index}"
        if isinstance(node, Conditional):
            return f"(?({node.index}))"
        if isinstance(node, Look):
            return f"(?{'<' if node.behind else ''}{'!' if node.negated else '='})"
        return _SIGNS[self.kind]

    def __repr__(self) -> str:
        return f"<Token {self}>"


class Postfix:
    """The `tokens` in order, and the number of `groups`. Prints as one line."""

    def __init__(self, tokens: list[Token], groups: cython.int) -> None:
        self.tokens = tokens
        self.groups = groups

    def __str__(self) -> str:
        return " ".join([str(token).replace(" ", "␣") for token in self.tokens])

    def __repr__(self) -> str:
        return f"<Postfix {self}>"


_SIGNS = {
    "empty": "ε",
    "concat": "·",
    "either": "|",
    "again": "»",
    "star": "*",
    "plus": "+",
    "optional": "?",
    "atomic": "(?>)",
}
_UNBOUNDED = cython.declare(cython.longlong, UNBOUNDED)
_MOST_STATES = cython.declare(cython.Py_ssize_t, MAX_STATES + 1)  # with a set's mark
_EMPTY = cython.declare(Token, Token("empty"))
_CONCAT = cython.declare(Token, Token("concat"))
_EITHER = cython.declare(Token, Token("either"))
_AGAIN = cython.declare(Token, Token("again"))


def to_postfix(tree: Tree, captures: bint = True) -> Postfix:
    """Rewrite a syntax tree in postfix form, where each operator follows its operands.

    Args:
        tree: What `parse` returned.
        captures: If false, groups are left out, except those that a backreference needs.

    Returns:
        A `Postfix`.

    Raises:
        UnsupportedError: With its counted repeats written out, the pattern is too large.

    Example:
        >>> print(to_postfix(parse("(a|ab)*c")))
        a a b · | (1) * c ·
    """
    if tree.root.size > MAX_STATES:
        message = f"written out, the pattern needs more than {MAX_STATES:,} states"
        raise UnsupportedError(message, tree.pattern, 0)
    return _converted(tree, captures or bool(tree.recalls), None)


def compact_postfix(tree: Tree, spelled: Set[Node] = frozenset()) -> Postfix:
    """The engines' form, where a repeat of one set is a `run`, but not in `spelled` groups."""
    postfix = _converted(tree, True, spelled)
    if len(postfix.tokens) > _MOST_STATES and _fewest_states(postfix) > _MOST_STATES:
        raise too_large_pattern(tree.pattern)  # before the time and memory go into building them
    return postfix


@cfunc
def _fewest_states(postfix: Postfix) -> cython.Py_ssize_t:
    count: cython.Py_ssize_t = 0
    for token in postfix.tokens:
        count += token is not _CONCAT and token is not _AGAIN and token is not _EMPTY
    return count


@cfunc
def _converted(tree: Tree, captures: bint, spelled: Any) -> Postfix:
    compact: bint = spelled is not None
    watching: bint = bool(spelled)
    spelling: cython.int = 0  # how many of those groups are open
    tokens: list[Token] = []
    leaves: dict[object, Token] = {}
    # Nodes to convert, finished tokens and changes of direction; the last entry comes first.
    work: list[object] = [tree.root]
    backward: bint = False  # the body of a lookbehind is read from right to left
    while work:
        item = work.pop()
        if type(item) is Chars:  # the commonest come first
            if (token := leaves.get(item)) is None:
                token = leaves[item] = _token("chars", item)
            tokens.append(token)
            continue
        if type(item) is Token and not watching:
            tokens.append(item)
            continue
        if compact and isinstance(item, (Alternation, Repeat, Atomic)):
            if (other := compacted(item, backward)) is not item:
                work.append(other)
                continue
            if (
                isinstance(item, Repeat)
                and item.most
                and isinstance(item.children[0], Chars)
                and not spelling
            ):
                tokens.append(_token("run", item))
                continue
        elif watching and isinstance(item, (Group, Token)):
            spelling += (item in spelled) - (isinstance(item, Token) and item.node in spelled)
        if isinstance(item, Token):
            tokens.append(item)
        elif isinstance(item, Anchor):
            tokens.append(Token("anchor", item))
        elif isinstance(item, Sequence):
            _schedule(work, item.children[::-1] if backward else item.children, _CONCAT)
        elif isinstance(item, Alternation):
            work += [_EITHER] * (len(item.children) - 1)
            work += item.children[::-1]
        elif isinstance(item, Repeat):
            _schedule_repeat(work, item)
        elif isinstance(item, Group):
            if captures:
                work.append(Token("group", item, backward))
            work.append(item.children[0])
        elif isinstance(item, Atomic):
            work += [Token("atomic", item), item.children[0]]
        elif isinstance(item, Look):
            work += [backward, Token("look", item), item.children[0], item.behind]
        elif isinstance(item, (Reference, Mark)):
            tokens.append(Token("mark" if isinstance(item, Mark) else "reference", item))
        elif isinstance(item, Conditional):
            work += [Token("condition", item), item.children[1], item.children[0]]
        else:
            backward = item is True
    return Postfix(tokens, tree.groups if captures else 0)


@cfunc
def _token(kind: str, node: Node) -> Token:
    token: Token = Token.__new__(Token)
    token.kind = kind
    token.node = node
    return token


@cfunc
def _schedule(work: list[object], operands: tuple[Node, ...], operator: Token) -> cython.void:
    for i in range(len(operands) - 1, 0, -1):
        work.append(operator)
        work.append(operands[i])
    work.append(operands[0] if operands else _EMPTY)


@cfunc
def _schedule_repeat(work: list[object], repeat: Repeat) -> cython.void:
    child: Node = repeat.children[0]
    copies = repeat.least
    if repeat.most == copies:
        _schedule(work, repeat.children * copies, _CONCAT)
        return
    # `+` loops back into its first iteration; one that may be empty needs a copy of its own.
    plus: bint = repeat.most == _UNBOUNDED and copies > 0 and child.shortest > 0
    copies -= plus
    if copies:
        work.append(_CONCAT)
    if repeat.most == _UNBOUNDED:
        work.append(_token("plus" if plus else "star", repeat))
        work.append(child)
    else:
        optional = Token("optional", repeat)
        work += [optional, _CONCAT if child.shortest else _AGAIN] * (repeat.most - copies - 1)
        work.append(optional)
        work += [child] * (repeat.most - copies)
    if copies:
        _schedule(work, repeat.children * copies, _CONCAT)
