"""Find a rare stretch that every match must contain, for the prefilter to look for.

The pattern is read as a chain of elements. The stretch may begin at any of them: a prefix, an inner
literal or a suffix. Sets of characters are 256-bit masks of low bytes, and so err towards "maybe".
"""

from __future__ import annotations

from functools import lru_cache
from itertools import combinations
from math import prod
from typing import NamedTuple

from thompson.syntax.charset import CharSet
from thompson.syntax.tree import (
    UNBOUNDED,
    Alternation,
    Chars,
    Conditional,
    Look,
    Node,
    Reference,
    Repeat,
    Sequence,
)

BUCKETS = 8  # groups of branches that a probe tells apart: the bits of a byte
_EVERY_BYTE = 2**256 - 1
_WIDE = 2**256  # a mask's flag: some of its bytes stand for characters past 255
_WIDEST = 16  # columns of one stretch
_MOST_ELEMENTS = 48  # tried as the stretch's start; bounds the planning of a long pattern
_EFFORT = 4000  # nodes visited for one stretch
_RARE_ENOUGH = 2e-5  # hits a character, below which the scan itself is all the cost

# The nodes still to match, as a linked list; None is the end of the pattern.
_Rest = tuple[Node, "_Rest"] | None


class Factor(NamedTuple):
    offsets: tuple[int, ...]  # of the three probes
    masks: list[list[int]]  # by probe, then by bucket
    before: list[Node]  # the elements between the match's start and the stretch


def best_factor(root: Node, wide: bool) -> Factor | None:
    """None if looking for the first character will do as well. `wide`: the text goes past 255."""
    elements = _elements(root)
    rests: list[_Rest] = [None]
    for element in reversed(elements):
        rests.append((element, rests[-1]))
    best, bar = None, 0.06
    for index in range(min(len(elements), _MOST_ELEMENTS)):
        if bar <= _RARE_ENOUGH:
            break
        if index and not elements[index].shortest:
            continue
        columns = _columns(rests[-1 - index], wide)
        if not columns:
            continue
        offsets, chance = _rarest(columns)
        exact_start = all(element.longest == element.shortest for element in elements[:index])
        cost = chance * (1 if exact_start else 4)
        if cost < bar:
            best, bar = Factor(offsets, [columns[o] for o in offsets], elements[:index]), cost / 2
    return best


def characters(node: Node) -> tuple[int, bool]:
    """The characters under 256 that a node can consume, and whether it can consume any others."""
    mask, beyond, pending = 0, False, [node]
    while pending:
        node = pending.pop()
        if isinstance(node, Chars):
            mask, beyond = mask | node.chars.latin1(), beyond or _is_wide(node.chars)
        elif isinstance(node, Reference):
            return _EVERY_BYTE, True
        elif not isinstance(node, Look):
            pending += node.children
    return mask, beyond


def members(mask: int) -> list[int]:
    return [byte for byte, bit in enumerate(bin(mask & _EVERY_BYTE)[:1:-1]) if bit == "1"]


def _is_wide(chars: CharSet) -> bool:
    return bool(chars.categories or chars.negated or (chars.ranges and chars.ranges[-1][1] > 255))


def _elements(root: Node) -> list[Node]:
    elements: list[Node] = []
    pending = [root]
    while pending and len(elements) < _MOST_ELEMENTS:
        node = pending.pop()
        if isinstance(node, Repeat) and node.least and not isinstance(node.children[0], Chars):
            pending += [_after_one(node), node.children[0]]
        elif isinstance(node, (Chars, Alternation, Repeat, Conditional, Reference)):
            elements.append(node)
        elif node.longest:
            pending += reversed(node.children)
    return elements + pending[::-1][:_WIDEST]


def _after_one(repeat: Repeat) -> Node:
    most = UNBOUNDED if repeat.most == UNBOUNDED else repeat.most - 1
    return Repeat(repeat.children[0], max(repeat.least - 1, 0), most) if most else Sequence(())


@lru_cache(maxsize=512)
def _low_bytes(chars: CharSet, wide: bool) -> int:
    mask = chars.latin1()
    if wide and _is_wide(chars):
        if chars.categories or chars.negated:
            return _EVERY_BYTE
        mask |= _WIDE
        for first, last in chars.ranges:
            for code in range(first, min(last, first + 255) + 1):
                mask |= 1 << (code & 255)
    return mask


def _columns(start: _Rest, wide: bool) -> list[list[int]]:
    """For each offset that every match reaches, what each bucket of branches allows there."""
    columns: list[list[int]] = []
    pending: list[tuple[_Rest, int]] = [(start, 0)]
    effort = 0
    while len(columns) < _WIDEST:
        column = [0] * BUCKETS
        following: list[tuple[_Rest, int]] = []
        while pending:
            rest, bucket = pending.pop()
            effort += 1
            if rest is None or effort > _EFFORT:
                return columns
            node, rest = rest
            if isinstance(node, Chars):
                bucket = bucket if columns else len(following) % BUCKETS
                column[bucket] |= _low_bytes(node.chars, wide)
                following.append((rest, bucket))
            elif not node.longest:
                pending.append((rest, bucket))
            elif isinstance(node, Reference):
                return columns
            elif isinstance(node, (Alternation, Conditional)):
                pending += [((child, rest), bucket) for child in node.children]
            elif isinstance(node, Repeat):
                pending.append(((node.children[0], (_after_one(node), rest)), bucket))
                if not node.least:
                    pending.append((rest, bucket))
            else:
                if len(node.children) > 4 * _WIDEST:  # the far end cannot matter
                    rest = None
                for child in reversed(node.children[: 4 * _WIDEST]):
                    rest = (child, rest)
                pending.append((rest, bucket))
        columns.append(column)
        pending = following
    return columns


def _rarest(columns: list[list[int]]) -> tuple[tuple[int, ...], float]:
    """The three offsets that together let the fewest positions through."""
    chances = [[_chance(mask) for mask in column] for column in columns]
    shortlist = sorted(sorted(range(len(columns)), key=lambda o: sum(chances[o]))[:6])

    def chance(offsets: tuple[int, ...]) -> float:
        # Neighbouring letters go together, so probes that are apart say more.
        neighbours = sum(offset + 1 in offsets for offset in offsets)
        together = sum(prod(chances[o][bucket] for o in offsets) for bucket in range(BUCKETS))
        return together * (1 + neighbours / 2)

    offsets = min(combinations(shortlist, min(3, len(shortlist))), key=chance)
    return (offsets * 3)[:3], chance(offsets)


def _frequency(byte: int) -> float:
    """A rough share of prose and source code."""
    char, letters = chr(byte), "etaoinsrhldcumfpgwybvkxjqz"
    if char.isascii() and char.isalpha():
        share = 0.085 * 0.87 ** letters.index(char.lower())
        return share if char.islower() else share / 10 + 0.0005
    if char in " \n.,_'\"()":
        return 0.17 if char == " " else 0.015
    return 0.003 if byte > 32 else 0.001


@lru_cache(maxsize=1024)
def _chance(mask: int) -> float:
    """How often a probe passes. It tests each half of a byte alone, which lets more through."""
    allowed = members(mask)
    lows, highs = {byte & 15 for byte in allowed}, {byte & 240 for byte in allowed}
    unknown = 0.01 if mask & _WIDE else 0  # how common another script's letters are
    share = sum(_frequency(low | high) + unknown for low in lows for high in highs)
    return min(share, 1.0)
