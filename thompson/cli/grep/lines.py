"""Find the matching lines in a block of UTF-8, without decoding it.

The patterns are rewritten for bytes, loosely where a character takes several. A line that this
finds is decoded and searched again, unless it is ASCII and nothing else was loosened.
"""

import io
from argparse import Namespace
from itertools import accumulate, compress
from typing import Any, Protocol

import thompson
from thompson.api.matches import matching_lines
from thompson.api.pattern import new_pattern
from thompson.engines.strategy import CoreStrategy
from thompson.engines.strategy.sets import needs_budget, union_strategy
from thompson.syntax import atoms, derived, tree, utf8
from thompson.syntax.charset import CharSet
from thompson.syntax.flags import UNICODE
from thompson.syntax.tree import Anchor, Chars, Node, Tree

_LINE_CHARACTERS = [code for code in range(128) if code != ord("\n")]
_EDGES = {atoms.TEXT_START, atoms.LINE_START, atoms.TEXT_END, atoms.LINE_END, atoms.LAST_LINE_END}
_LOOSENED = (tree.Look, tree.Atomic, tree.Reference, tree.Conditional)


class Finder(Protocol):
    """What a report needs. `LineFinder` says what the methods do."""

    def lines(self, data: Any, start: int, end: int) -> tuple[list[int], list[bytes]]: ...

    def spans(self, line: str) -> list[tuple[int, int]]: ...


class LineFinder:
    def __init__(self, sources: list[str], options: Namespace) -> None:
        if options.fixed_strings:  # as in grep, the longest that fits is the match
            longest_first = sorted(set(sources), key=lambda source: (-len(source), source))
            sources = [thompson.escape(source) for source in longest_first]
        self.null_data = options.null_data
        flags = thompson.IGNORECASE if options.ignore_case else 0
        trees = [thompson.parse(each, flags) for each in sources or ["(?!)"]]
        budgeted = {i for i, each in enumerate(trees) if needs_budget(each)}
        strategy = union_strategy(trees, budgeted, frame=lambda root: _framed(root, options))
        self.pattern = new_pattern(strategy)
        root = strategy.tree.root
        self.forms: dict[Node, Node] = {}
        self.filter = CoreStrategy(Tree(derived.relaxed(root, self.for_bytes), b"", 0, 0, {}, []))
        nodes: list[Any] = tree.descendants(root)
        self.exact_on_ascii = not any(
            isinstance(node, _LOOSENED) or getattr(node, "test", None) == tree.NOT_BOUNDARY
            for node in nodes
        )
        self.exact = self.exact_on_ascii and not any(
            utf8.wide_members(node.chars)
            for node in set(nodes) - _EDGES
            if isinstance(node, (Chars, Anchor))
        )

    def lines(self, data: Any, start: int, end: int) -> tuple[list[int], list[bytes]]:
        """Among some whole lines: where the matching ones start, and their bytes to the newline."""
        if self.null_data:  # the filter takes a newline for a line's end, so it is of no use
            starts, lines = split_lines(data, start, end, b"\0")
            return self.confirmed(starts, lines, trusts_ascii=False)
        starts, lines = matching_lines(self.filter, data, start, end)
        return (starts, lines) if self.exact else self.confirmed(starts, lines, self.exact_on_ascii)

    def confirmed(
        self, starts: list[int], lines: list[bytes], trusts_ascii: bool
    ) -> tuple[list[int], list[bytes]]:
        """Those that match when they are decoded. With `trusts_ascii`, each ASCII one does."""
        search = self.pattern.search
        matched = [
            (trusts_ascii and line.isascii()) or search(decoded(line[:-1])) for line in lines
        ]
        return list(compress(starts, matched)), list(compress(lines, matched))

    def spans(self, line: str) -> list[tuple[int, int]]:
        """Those of the matches that are not empty."""
        return [found.span() for found in self.pattern.finditer(line) if found.group()]

    def for_bytes(self, node: Node) -> Node | None:
        if node not in self.forms and (form := _for_bytes(node)) is not None:
            self.forms[node] = form
        return self.forms.get(node)


def split_lines(data: Any, start: int, end: int, mark: bytes) -> tuple[list[int], list[bytes]]:
    """Where some whole lines start, and their bytes up to the mark that ends each."""
    text = data[start:end]
    if mark == b"\n":
        lines = io.BytesIO(text).readlines()
    else:
        lines = [line + mark for line in text.split(mark)[:-1]]
    return list(accumulate(map(len, lines), initial=start))[:-1], lines


def decoded(line: bytes) -> str:
    return line.decode("utf-8", "surrogateescape")


def encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _framed(root: Node, options: Namespace) -> Node:
    if options.line_regexp:
        return tree.Sequence((atoms.TEXT_START, root, atoms.TEXT_END))
    if not options.word_regexp:
        return root
    word: Any = atoms.named_class("w", UNICODE)
    return tree.Sequence(
        (Anchor(tree.NOT_BEHIND, word.chars, ""), root, Anchor(tree.NOT_AHEAD, word.chars, ""))
    )


def _for_bytes(node: Node) -> Node | None:
    if isinstance(node, tree.Mark):
        return derived.EMPTY
    if isinstance(node, Anchor):
        return _anchor(node)
    return utf8.loose_form(node, _LINE_CHARACTERS)


def _anchor(anchor: Anchor) -> Node:
    """No set has the newline, so that it acts as the edge of the text."""
    if anchor.test == tree.NOT_BOUNDARY:
        return derived.EMPTY
    if anchor.test == tree.BOUNDARY:
        beside_wide = [Anchor(test, utf8.HIGH.chars, "") for test in (tree.AHEAD, tree.BEHIND)]
        return tree.Alternation((Anchor(anchor.test, _ascii(anchor.chars), ""), *beside_wide))
    edge = anchor.chars in (atoms.ANYTHING.chars, atoms.DOT.chars)
    needs_wide = anchor.test in (tree.AHEAD, tree.BEHIND) and bool(utf8.wide_members(anchor.chars))
    chars = _ascii(anchor.chars, edge or needs_wide)
    return Anchor(tree.NOT_AHEAD if anchor.test == tree.LAST_LINE_END else anchor.test, chars, "")


def _ascii(chars: CharSet, and_high: bool = False) -> CharSet:
    return utf8.ascii_part(chars, _LINE_CHARACTERS, and_high)
