"""The sweep for what no small automaton holds: references, and several patterns on one line.

On a line of fixed length a group is only a span. So paths are told apart by their position and the
spans that they may recall. Paths that agree in those are merged, and keep for each cell the symbols
that any of them could have had there. A reference narrows two spans to what they share.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import product
from math import prod
from typing import Any

from thompson.automata.sweep import Sweep
from thompson.errors import UnsupportedError
from thompson.nfa.anchors import NOTHING, holds
from thompson.syntax import tree
from thompson.syntax.parser import parse

_FEW_LINES = 128  # no more than this many are simply tried, which is exact
_MOST_STEPS = 100_000  # paths moved in one pass, about 0.1 s; past it the pass narrows nothing

Spans = tuple[tuple[int, int] | None, ...]
# A position, the spans by group, and a tag that keeps paths apart. The value is the line's sets of
# symbols, packed side by side in one integer.
Paths = dict[tuple[int, Spans, int], int]


class LooseSweep:
    r"""Like `Sweep`, for a text that must match several patterns, which may have backreferences.

    It may keep a symbol that no match has. Once each position has only one symbol, it is exact.

    Args:
        patterns: Compiled patterns for strings.
        alphabet: The symbols that the text may have.

    Example:
        >>> twice = thompson.compile(r"(.+)\1", thompson.BACKREFS)
        >>> LooseSweep([twice], "ab").masks([0b01, 0b11])
        [1, 1]
    """

    def __init__(self, patterns: Iterable[Any], alphabet: str) -> None:
        self.alphabet = alphabet
        self._compiled = list(patterns)
        trees = {each: parse(each.pattern, each.flags) for each in self._compiled}
        self._sweeps = [
            _Recalling(parsed, alphabet) if parsed.recalls else Sweep(pattern, alphabet)
            for pattern, parsed in trees.items()
        ]
        self._narrowed = lru_cache(4096)(self._narrow)

    def masks(self, allowed: Sequence[int]) -> list[int] | None:
        """What is left of the symbols `allowed` at each position, as in `Sweep.masks`."""
        if any(mask >> len(self.alphabet) for mask in allowed):
            raise ValueError("a position allows a symbol outside the alphabet")
        found = self._narrowed(tuple(allowed))
        return None if found is None else list(found)

    def _narrow(self, allowed: tuple[int, ...]) -> list[int] | None:
        masks = list(allowed)
        before = None
        while prod(mask.bit_count() for mask in masks) > _FEW_LINES:
            if masks == before:
                return masks
            before = masks
            for sweep in self._sweeps:
                if (narrowed := sweep.masks(masks)) is None:
                    return None
                masks = narrowed
        options = [[c for i, c in enumerate(self.alphabet) if mask >> i & 1] for mask in masks]
        lines = list(map("".join, product(*options)))
        for pattern in self._compiled:
            lines = list(filter(pattern.fullmatch, lines))
        columns = map(set, zip(*lines, strict=True))
        return [sum(1 << self.alphabet.index(c) for c in s) for s in columns] if lines else None


class _TooManyPaths(Exception):
    pass


def _merge(into: Paths, paths: Paths) -> Paths:
    """Add `paths`, and give those that have brought something new."""
    new = {}
    for key, line in paths.items():
        if (merged := into.get(key, 0) | line) != into.get(key):
            into[key] = new[key] = merged
    return new


class _Recalling:
    """Follows every path that might match. Under a negation it follows only those that must.

    Such a path is `sure`: it holds whatever the open cells become, but for at most one cell. Its
    tag is its own line, so that it is never merged.
    """

    def __init__(self, parsed: tree.Tree, alphabet: str) -> None:
        self.root = parsed.root
        self.codes = [*map(ord, alphabet)]
        self.width = len(alphabet)
        self.full = (1 << self.width) - 1
        self.unset: Spans = (None,) * (parsed.groups + 1)
        nodes = tree.descendants(parsed.root)
        self.recalled = {node.index for node in nodes if isinstance(node, tree.Reference)}
        self.members = {
            node: sum(1 << i for i, code in enumerate(self.codes) if code in node.chars)
            for node in nodes
            if isinstance(node, (tree.Chars, tree.Anchor))
        }

    def masks(self, allowed: list[int]) -> list[int] | None:
        run = _Pass(self, len(allowed))
        line = sum(mask << self.width * at for at, mask in enumerate(allowed))
        try:
            ends = run.through(self.root, {(0, self.unset, 0): line}, None)
        except _TooManyPaths:
            return allowed
        except RecursionError:
            raise UnsupportedError("a pattern with references is nested too deeply") from None
        left = 0
        for (at, _, _), line in ends.items():
            left |= line if at == len(allowed) else 0
        return [run.cell(left, at) for at in range(len(allowed))] if left else None


class _Pass:
    """One pass over one line. `sure` is None, or the line with which a negation was entered."""

    def __init__(self, pattern: _Recalling, length: int) -> None:
        self.pattern = pattern
        self.width = pattern.width
        self.length = length
        self.steps = 0

    def cell(self, line: int, at: int) -> int:
        return line >> self.width * at & self.pattern.full

    def keeping(self, line: int, at: int, symbols: int) -> int:
        """The line with only these symbols in one cell; 0 if that leaves none."""
        cell = self.cell(line, at)
        return line ^ (cell & ~symbols) << self.width * at if cell & symbols else 0

    def changed(self, line: int, other: int) -> range:
        """From the first cell that differs to the last."""
        if not (bits := line ^ other):
            return range(0)
        lowest, highest = (bits & -bits).bit_length() - 1, bits.bit_length() - 1
        return range(lowest // self.width, highest // self.width + 1)

    def through(self, node: Any, paths: Paths, sure: int | None) -> Paths:
        self.steps += len(paths)
        if self.steps > _MOST_STEPS:
            raise _TooManyPaths
        ends: Paths = {}
        if not paths:
            return ends
        if isinstance(node, tree.Sequence):
            for child in node.children:
                paths = self.through(child, paths, sure)
            return paths
        if isinstance(node, tree.Repeat):
            return self.repeat(node, paths, sure)
        if isinstance(node, (tree.Atomic, tree.Conditional, tree.Look)) and sure is not None:
            return ends
        if isinstance(node, (tree.Alternation, tree.Atomic, tree.Conditional)) or (
            isinstance(node, tree.Group) and node.index not in self.pattern.recalled
        ):
            for child in node.children:
                _merge(ends, self.through(child, paths, sure))
            return ends
        for (at, spans, tag), line in paths.items():
            for end, held, left in self.step(node, (at, spans, tag), line, sure):
                if left and (sure is None or len(self.changed(left, sure)) < 2):
                    key = end, held, 0 if sure is None else left
                    ends[key] = ends.get(key, 0) | left
        return ends

    def repeat(self, node: Any, paths: Paths, sure: int | None) -> Paths:
        (body,) = node.children
        if sure is not None and not body.shortest and node.most > 1:
            return {}  # `re` stops after an empty iteration, which is not followed here
        for _ in range(node.least):
            if not (paths := self.through(body, paths, sure)):
                break
        ends = dict(paths)
        count = node.least
        while paths and count < node.most:
            paths = _merge(ends, self.through(body, paths, sure))
            count = count + 1
        return ends

    def step(
        self, node: Any, key: tuple[int, Spans, int], line: int, sure: int | None
    ) -> Iterable[tuple[int, Spans, int]]:
        """Where one path can be after the node, with its spans and its line."""
        at, spans, _ = key
        if isinstance(node, tree.Chars):
            yield at + 1, spans, self.keeping(line, at, self.pattern.members[node])
        elif isinstance(node, tree.Anchor):
            yield at, spans, self.anchored(node, at, line, all if sure else any)
        elif isinstance(node, tree.Group):
            for (end, held, _), left in self.through(node.children[0], {key: line}, sure).items():
                yield end, (*held[: node.index], (at, end), *held[node.index + 1 :]), left
        elif isinstance(node, tree.Look):
            yield from self.look(node, at, spans, line)
        elif (span := spans[node.index]) and (end := at + span[1] - span[0]) <= self.length:
            for earlier, here in zip(range(*span), range(at, end), strict=True):
                one, other = self.cell(line, earlier), self.cell(line, here)
                if sure and (node.fold or min(one.bit_count(), other.bit_count()) > 1):
                    return
                if not node.fold:
                    line = self.keeping(self.keeping(line, earlier, other), here, one)
            yield end, spans, line

    def anchored(self, node: Any, at: int, line: int, enough: Any) -> int:
        def examples(at: int) -> list[int]:
            if not 0 <= at < self.length:
                return [NOTHING]
            cell = self.cell(line, at)
            members = self.pattern.members[node]
            kinds = filter(None, (cell & members, cell & ~members))
            return [self.pattern.codes[kind.bit_length() - 1] for kind in kinds]

        pairs = product(examples(at - 1), examples(at))
        return line if enough(holds(node, *pair, at == self.length - 1) for pair in pairs) else 0

    def look(self, node: Any, at: int, spans: Spans, line: int) -> list[tuple[int, Spans, int]]:
        starts = range(at + 1) if node.behind else [at]
        paths = {(start, spans, line if node.negated else 0): line for start in starts}
        ends = self.through(node.children[0], paths, line if node.negated else None).items()
        found = [(at, held, left) for (end, held, _), left in ends if end == at or not node.behind]
        if not node.negated:
            return found
        allowed = line
        for _, _, left in found:
            if left == line:
                return []
            (cell,) = self.changed(left, line)
            allowed = self.keeping(allowed, cell, ~self.cell(left, cell))
        return [(at, spans, allowed)]
