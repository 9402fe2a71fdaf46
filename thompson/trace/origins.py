"""The part of a pattern's text that each postfix token comes from.

The tree has no positions, since equal leaves are shared. But it keeps the order of the text, so a
second, shallow reading of that can be laid beside it.
"""

from collections.abc import Iterator
from typing import Any

import thompson
from thompson.syntax import tree
from thompson.syntax.postfix import Postfix

Span = tuple[int, int]
_PIECES = r"""(?sx)
    (?P<nothing> \(\?\#[^)]*\) | \(\?[a-zA-Z]+\) | \| )
  | (?P<leaf> \(\?P=[^)]*\) | \[\^?\]?(?:\\.|[^\]])*\] | \\[NpP]\{[^}]*\} | \\[pP].
      | \\x.. | \\u.{4} | \\U.{8} | \\0[0-7]{0,2} | \\[0-7]{3} | \\\d\d? | \\. )
  | (?P<opener> \(\?(?:<?[=!]|>|\([^)]*\)|[a-zA-Z-]*:) ) | (?P<group> \((?:\?P<[^>]*>)? )
  | (?P<closer> \) ) | (?P<count> (?:[*+?]|\{(?:\d+|\d*,\d*)\})[?+]? ) | (?P<literal> . )
"""


class _Reading:
    def __init__(self, text: str, is_verbose: bool) -> None:
        self.groups: list[Span] = [(0, len(text))]
        leaves: list[Span] = []
        repeats: list[Span] = []
        opened: list[tuple[int, int]] = []
        last = comment_end = 0  # where the thing that a count would repeat starts
        for piece in thompson.finditer(_PIECES, text):
            kind = piece.lastgroup
            (start, end) = piece.span()
            if is_verbose and piece[0] == "#" and start >= comment_end:
                comment_end = (text + "\n").index("\n", start)
            if start < comment_end or (is_verbose and piece[0].isspace()):
                continue
            if kind in ("leaf", "literal"):
                leaves.append((last := start, end))
            elif kind in ("opener", "group"):
                opened.append((start, len(self.groups) if kind == "group" else 0))
                self.groups += [(start, end)] * (kind == "group")
            elif kind == "closer":
                last, index = opened.pop()
                self.groups[index] = (last, end)
            elif kind == "count":
                repeats.append((last, end))
        self.leaves = iter(leaves)
        self.counts = iter(repeats)
        self.repeats: dict[tree.Node, Span] = {}

    def operands(self, node: Any, backward: bool) -> list[Span]:
        """In the order of the postfix form, with its copies."""
        if isinstance(node, (tree.Chars, tree.Anchor, tree.Reference)):
            return [next(self.leaves)]
        backward = node.behind if isinstance(node, tree.Look) else backward
        parts = [self.operands(child, backward) for child in node.children]
        if isinstance(node, tree.Repeat):
            self.repeats[node] = next(self.counts)
            looping = node.least + (node.shortest == 0)
            return parts[0] * (looping if node.most == tree.UNBOUNDED else node.most)
        order = -1 if backward and isinstance(node, tree.Sequence) else 1
        return [span for part in parts[::order] for span in part]


def origins(parsed: tree.Tree, postfix: Postfix, text: str) -> list[Span | None]:
    """For each token. They are all None in the rare case that the two readings disagree."""
    try:
        reading = _Reading(text, bool(parsed.flags & thompson.VERBOSE))
        operands = iter(reading.operands(parsed.root, False))
        if next(reading.leaves, None) is None:
            return list(_by_token(postfix, reading, operands))
    except (StopIteration, IndexError, RuntimeError):
        pass
    return [None] * len(postfix.tokens)


def _by_token(
    postfix: Postfix, reading: _Reading, operands: Iterator[Span]
) -> Iterator[Span | None]:
    stack: list[Span | None] = []
    for token in postfix.tokens:
        node: Any = token.node
        if token.kind in ("chars", "anchor", "reference", "empty"):
            stack.append(None if token.kind == "empty" else next(operands))
        elif token.kind in ("concat", "either", "condition", "again"):
            edges = [*(stack.pop() or ()), *(stack.pop() or ())]
            stack.append((min(edges), max(edges)) if edges else None)
        elif token.kind == "group":
            stack[-1] = reading.groups[node.index]
        else:
            stack[-1] = reading.repeats.get(node, stack[-1])
        yield stack[-1]
