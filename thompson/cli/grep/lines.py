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
from thompson.errors import MAX_COUNT
from thompson.syntax import atoms, derived, tree
from thompson.syntax.charset import CharSet
from thompson.syntax.flags import UNICODE
from thompson.syntax.tree import Anchor, Chars, Node, Repeat, Tree

_FEW = 8  # characters past ASCII in one set that are spelled out as their bytes
_HIGH = Chars(CharSet([(128, 255)]), "")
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
            _wide(node.chars) for node in set(nodes) - _EDGES if isinstance(node, (Chars, Anchor))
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
    if (
        isinstance(node, Repeat)
        and isinstance(child := node.children[0], Chars)
        and _wide(child.chars)
    ):
        most = 4 * node.most if 4 * node.most <= MAX_COUNT else tree.UNBOUNDED
        exact = Repeat(Chars(_ascii(child.chars), ""), node.least, node.most)
        loose = Repeat(Chars(_ascii(child.chars, True), ""), node.least, tree.UNBOUNDED)
        if node.most == tree.UNBOUNDED:
            return loose
        # On ASCII the count stays exact. It is loosened only where there is a wide character.
        some = Repeat(loose.children[0], 0, most)
        return tree.Alternation(
            (exact, tree.Sequence((Repeat(exact.children[0], 0, node.most), _HIGH, some)))
        )
    if not isinstance(node, Chars):
        return None
    narrow, wide = Chars(_ascii(node.chars), ""), _wide(node.chars)
    if len(wide) > _FEW:
        return tree.Alternation((narrow, Repeat(_HIGH, 1, 4)))
    encoded = [
        chr(code).encode(
            "utf-8", "surrogateescape" if 0xDC80 <= code <= 0xDCFF else "surrogatepass"
        )
        for code in wide
    ]
    options = [tree.Sequence(tuple(atoms.literal(byte, 0) for byte in each)) for each in encoded]
    options = [narrow, *options] if narrow.chars.ranges or not options else options  # type: ignore[list-item]
    return tree.Alternation(tuple(options)) if len(options) > 1 else options[0]


def _anchor(anchor: Anchor) -> Node:
    """No set has the newline, so that it acts as the edge of the text."""
    if anchor.test == tree.NOT_BOUNDARY:
        return derived.EMPTY
    if anchor.test == tree.BOUNDARY:
        beside_wide = [Anchor(test, _HIGH.chars, "") for test in (tree.AHEAD, tree.BEHIND)]
        return tree.Alternation((Anchor(anchor.test, _ascii(anchor.chars), ""), *beside_wide))
    edge = anchor.chars in (atoms.ANYTHING.chars, atoms.DOT.chars)
    needs_wide = anchor.test in (tree.AHEAD, tree.BEHIND) and bool(_wide(anchor.chars))
    chars = _ascii(anchor.chars, edge or needs_wide)
    return Anchor(tree.NOT_AHEAD if anchor.test == tree.LAST_LINE_END else anchor.test, chars, "")


def _ascii(chars: CharSet, and_high: bool = False) -> CharSet:
    members = [(code, code) for code in range(128) if code != 10 and code in chars]
    return CharSet(members + [(128, 255)] * and_high)


def _wide(chars: CharSet) -> list[int]:
    """Its members past ASCII, or more than a few of them."""
    spans = [(128, 0x10FFFF)] if chars.categories else chars.spans()
    return [code for a, b in spans for code in range(max(a, 128), min(b, max(a, 128) + _FEW) + 1)]
