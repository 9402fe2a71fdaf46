"""Choose the prefilter that should search a text in the least time.

That time is the sieve's own, and the cost of each position that passes it.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, cfunc, double, pointer, sizeof
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.thompson.engines.machinery import (
    ANCHOR,
    ATOMIC,
    BEHIND,
    BOUNDARY,
    CHAR,
    LEFTWARD,
    LOOK,
    MARK,
    SAVE,
    SIEVE_BUCKETS,
    SIEVE_EQUAL,
    SIEVE_PAIR,
    SIEVE_RUN,
    Input,
    Inst,
    Prefilter,
    Program,
    Sieve,
    as_look,
    test_of,
    tests_only_behind,
)
from cython.cimports.thompson.engines.prefilter.characters import (
    FirstCharFilter,
    PairFilter,
    PeriodFilter,
)
from cython.cimports.thompson.engines.prefilter.columns import MOST_COLUMNS, NO_WIDE, Columns
from cython.cimports.thompson.engines.prefilter.factor import MOST_CHECKS, FactorFilter
from cython.cimports.thompson.engines.prefilter.frequencies import (
    Frequencies,
    estimate_frequencies,
    share_of,
)
from cython.cimports.thompson.engines.prefilter.planning import (
    COLUMNS_OVERLAP,
    LOOSE_HIT_FACTOR,
    MOST_LOOKS,
    MOST_VISITS,
    SHORT_ELEMENT,
)
from cython.cimports.thompson.engines.prefilter.prefix import describe_prefix
from cython.cimports.thompson.engines.prefilter.required import required_elements
from cython.cimports.thompson.engines.prefilter.sieves import SieveMaker
from cython.cimports.thompson.syntax.charset import (
    Mask,
    fill_all,
    has_all_narrow,
    has_any_narrow,
    intersect,
    restrict,
)

from thompson.syntax.tree import Look, Node

# Costs are in nanoseconds, with AVX2. A wide text doubles those for each character.
_SIEVES = cython.declare(  # the test, its probes, and its cost for each character, cheapest first
    tuple,
    (
        (SIEVE_EQUAL, 2, 0.025),
        (SIEVE_EQUAL, 3, 0.033),
        (SIEVE_BUCKETS, 2, 0.06),
        (SIEVE_BUCKETS, 3, 0.085),
        (SIEVE_RUN, 0, 0.1),
    ),
)
_FIRST_CHARACTER_COST = cython.declare(double, 0.05)  # for each character, with no factor
_SECOND_CHARACTER_COST = cython.declare(double, 0.05)  # more, to test the next one too
_GOOD_ENOUGH = cython.declare(double, 0.04)  # for each character: little but the cheapest sieve
_HIT_COST = cython.declare(double, 35)  # for a candidate that comes to nothing

_CLEARLY_BETTER = cython.declare(double, 0.95)  # of the cost so far; estimates are no more exact
_MOST_CHANCE = cython.declare(double, 0.25)  # of passing; above it a vector scan never gets going
_RARE_CHANCE = cython.declare(double, 0.002)  # a hit this rare at a match's start is likely one


def planned_filter(root: Node, program: Program, input: pointer[Input]) -> Prefilter:
    """For texts like the input's."""
    planner: Planner = Planner(input.kind > 1)
    estimate_frequencies(address(planner.frequencies), input)
    planner.plan_characters(program)
    looks: list[Look] = []
    planner.consider_factors(required_elements(root, looks))
    for look in looks[:MOST_LOOKS]:
        body: Node = look.children[0]
        planner.behind = body.longest if look.behind else 0
        planner.consider_factors(required_elements(body, []))
    return planner.by_characters if planner.by_factor is None else planner.by_factor


class Planner:
    by_characters: Prefilter
    by_factor: FactorFilter
    frequencies: Frequencies
    wide_text: bool
    behind: int

    def __init__(self, wide_text: bint) -> None:
        self.wide_text = wide_text
        self.columns = Columns(MOST_COLUMNS, 0 if wide_text else NO_WIDE, MOST_VISITS)
        self.sieves = SieveMaker.__new__(SieveMaker)
        self.sieves.columns = self.columns
        self.sieves.frequencies = address(self.frequencies)

    def plan_characters(self, program: Program) -> cython.void:
        """The plan with no factor: a match's first character, and one of its neighbours."""
        first = program.insts.first
        if not self.wide_text:
            first.wide = 0
        before = _before_match(program, first)
        after = _after_first_character(program, first)
        frequencies = address(self.frequencies)
        share_before: double = share_of(frequencies, address(before))
        share_after: double = share_of(frequencies, address(after))
        share_first: double = share_of(frequencies, address(first))
        if _HIT_COST * share_first * (1 - share_after) < _SECOND_CHARACTER_COST:
            share_after = 1
        if share_after < share_before:
            self.by_characters = _pair_filter(program, address(first), address(after), 1)
        elif not has_all_narrow(address(before)):
            self.by_characters = _pair_filter(program, address(before), address(first), 0)
        else:
            self.by_characters = FirstCharFilter(program)
        if program.period:
            self.by_characters = PeriodFilter(self.by_characters, program.period)
        chance: double = share_first * min(share_before, share_after)
        self.cost = _FIRST_CHARACTER_COST + _HIT_COST * chance
        if share_after < share_before:
            self.cost += _SECOND_CHARACTER_COST

    def consider_factors(self, elements: list[Node]) -> cython.void:
        """A factor may begin at any element, but one that the last factor covers is passed over."""
        is_fixed: bint = True  # the elements so far have one length
        covered: Py_ssize_t = MOST_COLUMNS  # columns since the last factor began
        for i in range(len(elements)):
            if self.cost < _GOOD_ENOUGH * (1 + self.wide_text):
                break
            element: Node = elements[i]
            is_new: bint = covered >= MOST_COLUMNS - COLUMNS_OVERLAP
            if element.shortest and (is_new or element.shortest > SHORT_ELEMENT):
                covered = 0
                self.columns.fill(elements, i)
                if self.columns.width:
                    self.consider_sieves(elements[:i], is_fixed)
            has_one_length: bint = element.shortest == element.longest
            is_fixed &= has_one_length
            covered += element.shortest if has_one_length else MOST_COLUMNS

    def consider_sieves(self, prefix: list[Node], is_fixed: bint) -> cython.void:
        sieve = cython.declare(Sieve)
        self.sieves.read_columns()
        rated_for: cython.int = -1
        test: cython.int
        probes: cython.int
        cost: double
        for test, probes, cost in _SIEVES:
            cost *= 1 + self.wide_text
            if cost >= self.cost:
                break
            memset(address(sieve), 0, sizeof(Sieve))
            sieve.test = test
            sieve.probes = probes
            if test == SIEVE_RUN:
                chance = self.sieves.make_run(address(sieve))
            else:
                if test != rated_for:
                    self.sieves.rate_columns(test)
                    rated_for = test
                chance = self.sieves.make_probes(address(sieve))
            cost += chance * _HIT_COST * (1 if is_fixed else LOOSE_HIT_FACTOR)
            if cost < _CLEARLY_BETTER * self.cost and chance < _MOST_CHANCE:
                self.cost = cost
                self.adopt(address(sieve), prefix, chance)

    def adopt(self, sieve: pointer[Sieve], prefix: list[Node], chance: double) -> cython.void:
        if self.by_factor is None:
            self.by_factor = FactorFilter.__new__(FactorFilter)
        prefilter = self.by_factor
        prefilter.inner = self.by_characters
        prefilter.sieve = sieve[0]
        memcpy(prefilter.checks, self.columns.chars, sizeof(prefilter.checks))
        needs_checks: bint = bool(prefix) or chance > _RARE_CHANCE
        prefilter.check_count = min(self.columns.width, MOST_CHECKS) if needs_checks else 0
        prefilter.offset = sum([element.shortest for element in prefix]) - self.behind
        # The elements of a lookbehind have fixed lengths, so a hit tells the start exactly.
        describe_prefix(address(prefilter.prefix), [] if self.behind else prefix)


@cfunc
@cython.exceptval(check=False)
def _before_match(program: Program, first: Mask) -> Mask:
    """What the tests at the pattern's start allow just before a match."""
    before = cython.declare(Mask)
    fill_all(address(before))
    inst = program.insts
    while inst.op in (SAVE, MARK, ANCHOR, ATOMIC, LOOK):
        if inst.op == LOOK and not as_look(inst).negated:
            body = program.insts + inst.other
            if body.direction == LEFTWARD:
                intersect(address(before), address(body.first))
        elif inst.op == ANCHOR and tests_only_behind(inst):
            restrict(address(before), inst.chars, test_of(inst) == BEHIND)
        elif inst.op == ANCHOR and test_of(inst) == BOUNDARY:
            _restrict_across_boundary(address(before), inst, first)
        inst = program.insts + inst.next
    return before


@cfunc
@cython.exceptval(check=False)
def _after_first_character(program: Program, first: Mask) -> Mask:
    """What can follow a match's first character.

    A factor takes no account of anchors and lookarounds, so for `a\\b` it stops at every "a".
    """
    after = cython.declare(Mask)
    fill_all(address(after))
    inst = program.insts
    while inst.op in (SAVE, MARK, ANCHOR, LOOK):
        inst = program.insts + inst.next
    if inst.op != CHAR:
        return after
    inst = program.insts + inst.next
    after = inst.first
    while inst.op in (SAVE, MARK, ANCHOR, LOOK):
        if inst.op == ANCHOR and test_of(inst) == BOUNDARY:
            _restrict_across_boundary(address(after), inst, first)
        inst = program.insts + inst.next
    return after


@cfunc
@cython.exceptval(check=False)
def _restrict_across_boundary(
    other_side: pointer[Mask], boundary: pointer[Inst], this_side: Mask
) -> cython.void:
    """If only word characters stand on this side of a `\\b`, none stands on the other."""
    outside_words = this_side
    restrict(address(outside_words), boundary.chars, False)
    if not has_any_narrow(address(outside_words)) and not outside_words.wide:
        restrict(other_side, boundary.chars, False)


@cfunc
def _pair_filter(
    program: Program, left: pointer[Mask], right: pointer[Mask], offset: cython.int
) -> PairFilter:
    """It seeks `left` and then `right`, which stands `offset` characters into a match."""
    prefilter: PairFilter = PairFilter(program)
    prefilter.offset = offset
    pair = address(prefilter.pair)
    pair.test = SIEVE_PAIR
    pair.width = 1
    memcpy(pair.sets[0], right.low, sizeof(right.low))
    memcpy(pair.sets[1], left.low, sizeof(left.low))
    pair.wide[0], pair.wide[1] = right.wide != 0, left.wide != 0
    return prefilter
