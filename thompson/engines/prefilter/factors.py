"""The factors by which a set's filter knows a member: a few short ones, one in every match.

They come from multiplying out a stretch of the pattern. `gh[us]_[a-z]{36}` has the one *spelling*
`gh[us]_[a-z][a-z][a-z][a-z]`, and `key ?=` has the two `key=` and `key =`. The stretch is chosen
whose spellings should be met least often.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import Py_ssize_t, address, bint, cast, cfunc, double, sizeof
from cython.cimports.libc.string import memcmp
from cython.cimports.thompson.engines.machinery import NARROW, WIDE_BIT, WINDOW, WINDOW_BYTE
from cython.cimports.thompson.engines.prefilter.columns import MOST_WIDE_RANGES
from cython.cimports.thompson.engines.prefilter.factors import (
    CHARS_PER_HIT,
    DEEPEST_CHOICE,
    DEEPEST_SPELLING,
    LONGEST_WALK_BACK,
    MOST_MEMBER_VISITS,
    MOST_SPELLINGS,
)
from cython.cimports.thompson.engines.prefilter.frequencies import Frequencies, share_of
from cython.cimports.thompson.engines.prefilter.prefix import Prefix, describe_prefix
from cython.cimports.thompson.engines.prefilter.required import required_elements
from cython.cimports.thompson.syntax.charset import CharSet, Mask, add_bit, fill_all

from thompson.syntax.tree import Alternation, Chars, Node, Repeat

# A cost is in hits for each character of the text.
_FACTOR_COST = cython.declare(double, 0.00001)  # each makes its bucket accept more
_GOOD_ENOUGH_FACTOR = cython.declare(double, 0.00002)
# Letters that make a word meet far more often than by chance, so a share is raised to this power.
_WORDS_GO_TOGETHER = cython.declare(double, 0.7)
_RUN_GOES_ON = cython.declare(double, 0.5)  # as digits, capitals and dashes do, however rare


class Column:
    bytes: Mask
    chance: float


class Factor:
    def __init__(self, columns: tuple[Column, ...], prefix: list[Node]) -> None:
        self.columns = columns
        self.prefix = prefix
        self.member = 0


_ANY = cython.declare(Column, Column())
fill_all(address(_ANY.bytes))
_ANY.chance = 1


def any_column() -> Column:
    return _ANY


def chance_after(previous: Column, column: Column) -> double:
    if memcmp(address(previous.bytes), address(column.bytes), sizeof(Mask)):
        return column.chance
    return _RUN_GOES_ON + (1 - _RUN_GOES_ON) * column.chance


class FactorFinder:
    frequencies: Frequencies
    visits: int
    cost: float

    def __init__(self) -> None:
        self.columns: dict[Any, Column] = {}

    def factors_of(self, root: Node, member: cython.int) -> list[Any]:
        self.visits = 0
        factors = self.best_factors(root, [], 0)
        factor: Factor
        for factor in factors:
            factor.member = member
        return factors

    def best_factors(self, node: Node, prefix: list[Node], depth: cython.int) -> list[Any]:
        """Of a node that comes after `prefix`. The list is empty if it has none. Sets `cost`."""
        best: list[Any] = []
        best_cost: double = 1
        elements = required_elements(node, [])
        for i in range(len(elements)):
            element: Node = elements[i]
            spellings = self.best_spellings(elements, i)
            cost: double = self.cost
            if cost < best_cost:
                cost *= 1 + self.usual_walk_back(prefix + elements[:i]) / CHARS_PER_HIT
            if cost < best_cost:
                best = [Factor(spelling, prefix + elements[:i]) for spelling in spellings]
                best_cost = cost
            if best_cost < _GOOD_ENOUGH_FACTOR:
                break
            if isinstance(element, Alternation) and element.shortest and depth < DEEPEST_CHOICE:
                of_branches: list[Any] = []
                cost = 0
                for branch in element.children:
                    of_branches += self.best_factors(branch, prefix + elements[:i], depth + 1)
                    cost += self.cost
                    if cost >= best_cost:
                        break
                if cost < best_cost:
                    best, best_cost = of_branches, cost
        self.cost = best_cost
        return best

    def usual_walk_back(self, elements: list[Node]) -> double:
        prefix = cython.declare(Prefix)
        describe_prefix(address(prefix), elements)
        chars: double = 0
        for i in range(prefix.count):
            part = address(prefix.parts[i])
            stops: double = 1 - share_of(address(self.frequencies), address(part.chars))
            chars += min(part.longest, 1 / max(stops, 1.0 / LONGEST_WALK_BACK))
        return chars

    def best_spellings(self, elements: list[Node], first: Py_ssize_t) -> list[Any]:
        """Of a stretch that begins at an element. Sets `cost`."""
        best: list[Any] = []
        self.cost = 1
        spellings: list[Any] = [()]
        for i in range(first, len(elements)):
            spellings = self.extended(spellings, elements[i], 0)
            cost = _cost_of(spellings)
            if cost < self.cost:
                best, self.cost = spellings, cost
            if _are_full(spellings):
                break
        return best

    def extended(self, spellings: list[Any], node: Node, depth: cython.int) -> list[Any]:
        """Each of them, followed by each spelling of the node."""
        if not node.longest or _are_full(spellings):
            return spellings
        self.visits += 1
        if isinstance(node, Chars):
            column = (self.column_of(cast(Chars, node).chars),)
            return [each + column if len(each) < WINDOW else each for each in spellings]
        if depth > DEEPEST_SPELLING or self.visits > MOST_MEMBER_VISITS or not node.children:
            return _filled_up(spellings)
        if isinstance(node, Repeat):
            return self.repeated(spellings, cast(Repeat, node), depth + 1)
        if isinstance(node, Alternation):
            of_branches: list[Any] = []
            for branch in node.children:
                of_branches = _joined(of_branches, self.extended(spellings, branch, depth + 1))
                if len(of_branches) > MOST_SPELLINGS:
                    return _filled_up(spellings)
            return of_branches
        for child in node.children:
            spellings = self.extended(spellings, child, depth + 1)
        return spellings

    def repeated(self, spellings: list[Any], repeat: Repeat, depth: cython.int) -> list[Any]:
        """The least count is spelled out. All greater ones share spellings, which end after it."""
        body: Node = repeat.children[0]
        if not body.shortest:  # rounds within rounds would take long
            return _filled_up(spellings)
        for _ in range(min(repeat.least, WINDOW)):
            spellings = self.extended(spellings, body, depth)
        if repeat.most == repeat.least:
            return spellings
        longer = self.extended(spellings, body, depth)
        both = _joined(spellings, longer if repeat.most == repeat.least + 1 else _filled_up(longer))
        return both if len(both) <= MOST_SPELLINGS else _filled_up(spellings)

    def column_of(self, chars: CharSet) -> Column:
        column: Column | None = self.columns.get(chars)
        if column is not None:
            return column
        column = self.columns[chars] = Column.__new__(Column)
        members = address(chars.members)
        column.bytes = members.mask
        is_vague: bint = members.categories or members.negated or members.count > MOST_WIDE_RANGES
        code: cython.int
        if members.mask.wide and is_vague:
            for code in range(WIDE_BIT, NARROW):
                add_bit(column.bytes.low, code)
        elif members.mask.wide:
            for i in range(members.count):
                first: cython.int = max(members.bounds[2 * i], NARROW)
                for code in range(first, min(members.bounds[2 * i + 1] + 1, first + NARROW)):
                    add_bit(column.bytes.low, WINDOW_BYTE(code))
        column.bytes.wide = 0
        column.chance = share_of(address(self.frequencies), address(column.bytes))
        column.chance **= _WORDS_GO_TOGETHER
        return column


@cfunc
def _cost_of(spellings: list[Any]) -> double:
    cost: double = 0
    column: Column
    for spelling in spellings:
        chance: double = 1
        previous = _ANY
        for column in spelling:
            chance *= chance_after(previous, column)
            previous = column
        cost += chance + _FACTOR_COST
    return cost


@cfunc
def _are_full(spellings: list[Any]) -> bint:
    return min(map(len, spellings)) == WINDOW


@cfunc
def _filled_up(spellings: list[Any]) -> list[Any]:
    """Nothing is known of what follows."""
    return [each + (_ANY,) * (WINDOW - len(each)) for each in spellings]


@cfunc
def _joined(some: list[Any], others: list[Any]) -> list[Any]:
    return some + [each for each in others if each not in some]
