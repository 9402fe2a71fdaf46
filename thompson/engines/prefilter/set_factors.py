"""The factors by which a set's filter knows a member: a few short ones, one in every match.

Each bucket of a stretch's columns gives one. The stretch is chosen whose factors should be met
least often.
"""

from __future__ import annotations

from typing import Any

import cython
from cython import NULL, Py_ssize_t, address, bint, cast, cfunc, double, p_double, pointer, sizeof
from cython.cimports.libc.string import memcmp
from cython.cimports.thompson.engines.machinery import WIDE_BIT, WINDOW, is_letter
from cython.cimports.thompson.engines.prefilter.columns import Column, Columns
from cython.cimports.thompson.engines.prefilter.frequencies import (
    Frequencies,
    estimate_frequencies,
    share_of,
)
from cython.cimports.thompson.engines.prefilter.prefix import Prefix, describe_prefix
from cython.cimports.thompson.engines.prefilter.required import required_elements
from cython.cimports.thompson.engines.prefilter.set_factors import (
    CHARS_PER_HIT,
    DEEPEST_CHOICE,
    LONGEST_WALK_BACK,
    MOST_MEMBER_VISITS,
)
from cython.cimports.thompson.syntax.charset import Mask, fill_all, has_all_narrow, unite

from thompson.syntax.tree import Alternation, Chars, Node, Sequence

# A cost is in hits for each character of the text.
_FACTOR_COST = cython.declare(double, 0.00001)  # each makes its bucket accept more
_GOOD_ENOUGH_FACTOR = cython.declare(double, 0.00002)
# Letters that make a word meet far more often than by chance, so a share is raised to this power.
_WORDS_GO_TOGETHER = cython.declare(double, 0.7)
_RUN_GOES_ON = cython.declare(double, 0.5)  # as digits, capitals and dashes do, however rare


class Factor:
    width: int
    columns: pointer[Column]
    chances: p_double
    prefix: list[Node]
    member: int


class FactorFinder:
    """With `letters_only`, it counts only on the columns that hold one letter."""

    frequencies: Frequencies
    cost: float

    def __init__(self, letters_only: bint) -> None:
        self.letters_only = letters_only
        self.columns = Columns(WINDOW, WIDE_BIT, 0)

    def factors_of(self, root: Node, member: cython.int) -> list[Any]:
        self.columns.visits_left = MOST_MEMBER_VISITS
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
        factor: Factor
        for i in range(len(elements)):
            element: Node = elements[i]
            factors = self.factors_at(elements, i)
            cost: double = self.cost
            if cost < best_cost:
                cost *= 1 + self.usual_walk_back(prefix + elements[:i]) / CHARS_PER_HIT
            if cost < best_cost:
                best, best_cost = factors, cost
                for factor in factors:
                    factor.prefix = prefix + elements[:i]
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

    def factors_at(self, elements: list[Node], first: Py_ssize_t) -> list[Any]:
        """Of the stretch that begins at an element. Sets `cost`."""
        self.columns.fill(elements, first)
        self.cost = 0
        factors: list[Any] = []
        for bucket in range(self.columns.bucket_count):
            factor: Factor = Factor.__new__(Factor)
            factor.width = self.columns.bucket_widths[bucket]
            chance: double = 1
            for place in range(WINDOW):
                column = address(factor.columns[place])
                if place < factor.width:
                    column[0] = self.columns.by_bucket[bucket][place]
                else:
                    fill_all(address(column.bytes))
                factor.chances[place] = self.chance_of(column, column - 1 if place else NULL)
                chance *= factor.chances[place]
            self.cost += chance + _FACTOR_COST
            factors.append(factor)
        return factors

    def chance_of(self, column: pointer[Column], previous: pointer[Column]) -> double:
        if has_all_narrow(address(column.bytes)) or (self.letters_only and not _has_letter(column)):
            return 1
        chance: double = share_of(address(self.frequencies), address(column.bytes))
        chance **= _WORDS_GO_TOGETHER
        if not previous:
            return chance
        with_previous: Mask = column.bytes
        unite(address(with_previous), address(previous.bytes))
        if memcmp(address(with_previous), address(column.bytes), sizeof(Mask)):
            return chance
        return _RUN_GOES_ON + (1 - _RUN_GOES_ON) * chance  # a run of the last column's passes

    def usual_walk_back(self, elements: list[Node]) -> double:
        prefix = cython.declare(Prefix)
        describe_prefix(address(prefix), elements)
        chars: double = 0
        for i in range(prefix.count):
            part = address(prefix.parts[i])
            stops: double = 1 - share_of(address(self.frequencies), address(part.chars))
            chars += min(part.longest, 1 / max(stops, 1.0 / LONGEST_WALK_BACK))
        return chars


def required_literals(root: Node) -> Any:
    """A choice of short literals, one of which is in every match. It may be the empty pattern."""
    finder: FactorFinder = FactorFinder(True)
    estimate_frequencies(address(finder.frequencies), NULL)
    literals = [_longest_literal(factor) for factor in finder.factors_of(root, 0)]
    return Alternation(tuple(literals)) if literals else Sequence(())


@cfunc
def _longest_literal(factor: Factor) -> Node:
    longest: tuple[Node, ...] = ()
    letters: tuple[Node, ...] = ()
    for place in range(factor.width):
        column = address(factor.columns[place])
        letters = (*letters, cast(Chars, column.sole)) if _has_letter(column) else ()
        longest = max(longest, letters, key=len)
    return Sequence(longest)


@cfunc
@cython.exceptval(check=False)
def _has_letter(column: pointer[Column]) -> bint:
    return column.sole != NULL and is_letter(address(cast(Chars, column.sole).chars.members))
