"""What can be known of a program before any text is seen, and lets the engines take shortcuts."""

from __future__ import annotations

import cython
from cython import NULL, address, bint, cast, cfunc, p_int, pointer, sizeof
from cython.cimports.libc.string import memcmp
from cython.cimports.thompson.engines.machinery.block import Block
from cython.cimports.thompson.engines.machinery.program import (
    ACCEPT,
    AHEAD,
    ANCHOR,
    BEHIND,
    BOUNDARY,
    CHAR,
    COMMIT,
    CONDITION,
    ENDLESS,
    GREEDY,
    LAZY,
    LEFTWARD,
    LONGEST_CHAIN,
    LOOK,
    MARK,
    POSSESSIVE,
    REFERENCE,
    RUN,
    SAVE,
    SPLIT,
    Inst,
    Program,
    as_look,
    as_recall,
    as_run,
    chain_of,
    closes_group,
    group_of,
    is_letter,
    slot_of,
    test_of,
    tests_only_ahead,
    tests_only_behind,
)
from cython.cimports.thompson.syntax.charset import (
    Mask,
    Members,
    fill_all,
    fill_none,
    intersect,
    may_have_letters,
    overlap,
    restrict,
    unite,
)


def analyse(program: Program) -> cython.void:
    _sort(program)
    _find_first_characters(program, NULL)
    if program.recalls:
        _narrow_references(program)
        _find_period(program)
    _find_chains(program)
    _find_possessive_runs(program)
    _find_leading_run(program)
    _find_single_run(program)
    program.is_literal = _is_literal(program)


@cfunc
@cython.exceptval(check=False)
def _free_moves(inst: pointer[Inst]) -> cython.int:
    """How many moves that consume nothing leave it: none, `next`, or `next` and `other`."""
    if inst.op == RUN:
        return as_run(inst).least == 0
    if inst.op in (CHAR, ACCEPT, REFERENCE):
        return 0
    return 2 if inst.op in (SPLIT, CONDITION, LOOK) else 1


@cfunc
def _sort(program: Program) -> cython.void:
    """Fill `order` by a depth-first walk of the free moves."""
    size: cython.Py_ssize_t = program.count * sizeof(cython.int)
    program.order = cast(p_int, program.order_memory.zeroed(size))
    scratch = Block()
    stack = cast(p_int, scratch.zeroed(2 * size))
    visits = stack + program.count  # by instruction: 1 + the moves that have been followed
    done: cython.int = 0
    for root in range(program.count):
        stack[0] = root
        top: cython.int = 0 if visits[root] else 1
        while top:
            i = stack[top - 1]
            inst = program.insts + i
            visits[i] += 1
            if visits[i] > _free_moves(inst):
                program.order[done] = i
                done += 1
                top -= 1
            else:
                stack[top] = inst.next if visits[i] == 1 else inst.other
                top += visits[stack[top]] == 0


@cfunc
def _find_first_characters(program: Program, of_groups: pointer[Mask]) -> cython.void:
    """Fill each `first`. `of_groups` has what each group can start with, if that is known."""
    insts = program.insts
    for rank in range(program.count):
        inst = insts + program.order[rank]
        first = address(inst.first)
        fill_none(first)
        if inst.op == REFERENCE and of_groups and as_recall(inst).starts_like_group:
            unite(first, of_groups + as_recall(inst).group)
            if as_recall(inst).fold and may_have_letters(first):
                fill_all(first)
        elif inst.op in (ACCEPT, COMMIT, REFERENCE):  # a later failure must not undo a commit
            fill_all(first)
        elif _free_moves(inst):
            unite(first, address(insts[inst.next].first))
        if inst.op in (SPLIT, CONDITION):
            unite(first, address(insts[inst.other].first))
        elif inst.op in (CHAR, RUN):
            unite(first, address(inst.chars.mask))
        elif inst.op == LOOK:
            body = insts + inst.other
            if not as_look(inst).negated and body.direction == inst.direction:
                intersect(first, address(body.first))
        elif inst.op == ANCHOR and _tests_only_next_character(inst):
            restrict(first, inst.chars, test_of(inst) in (AHEAD, BEHIND))


@cfunc
@cython.exceptval(check=False)
def _tests_only_next_character(anchor: pointer[Inst]) -> bint:
    return tests_only_behind(anchor) if anchor.direction == LEFTWARD else tests_only_ahead(anchor)


@cfunc
def _narrow_references(program: Program) -> cython.void:
    """A reference can start only as its group does."""
    scratch = Block()
    of_groups = cast(pointer[Mask], scratch.zeroed((program.groups + 1) * sizeof(Mask)))
    for i in range(program.count):
        inst = program.insts + i
        if inst.op != SAVE:
            continue
        of_group = of_groups + group_of(slot_of(inst))
        if inst.direction == LEFTWARD:
            fill_all(of_group)
        elif not closes_group(slot_of(inst)):
            unite(of_group, address(inst.first))
    _find_first_characters(program, of_groups)


@cfunc
def _find_period(program: Program) -> cython.void:
    """It has one if it begins with a group, and refers to that a fixed number of characters on."""
    inst = program.insts
    while inst.op == ANCHOR:
        inst = program.insts + inst.next
    if inst.op != SAVE or program.insts[inst.next].op != CHAR:
        return
    group = group_of(slot_of(inst))
    width: cython.int = 0
    inst = program.insts + inst.next
    while inst.op in (CHAR, SAVE, ANCHOR):
        width += inst.op == CHAR
        inst = program.insts + inst.next
    if inst.op == REFERENCE and as_recall(inst).group == group and not as_recall(inst).fold:
        program.period = width


@cfunc
def _find_chains(program: Program) -> cython.void:
    for i in range(program.count - 1, -1, -1):
        inst = program.insts + i
        if inst.op == CHAR:
            rest: cython.int = (
                chain_of(inst + 1) if inst.next == i + 1 and inst[1].op == CHAR else 0
            )
            inst.operands.chain = rest + 1 if rest < LONGEST_CHAIN else 1


@cfunc
def _find_possessive_runs(program: Program) -> cython.void:
    for i in range(program.count):
        inst = program.insts + i
        if inst.op == RUN and as_run(inst).manner == GREEDY:
            if not overlap(address(inst.chars.mask), address(program.insts[inst.next].first)):
                as_run(inst).manner = POSSESSIVE


@cfunc
def _find_leading_run(program: Program) -> cython.void:
    """If an attempt fails after this run, so does one from anywhere else in the run."""
    inst = program.insts
    while inst.op in (SAVE, MARK, ANCHOR):
        inst = program.insts + inst.next
    if inst.op == RUN and as_run(inst).most == ENDLESS and not program.recalls:
        program.leading_run = inst


@cfunc
def _find_single_run(program: Program) -> cython.void:
    single = program.single_run
    inst = program.insts
    if inst.op == ANCHOR:
        single.anchor_before = inst
        inst = program.insts + inst.next
    if inst.op == CHAR:
        single.least = single.most = 1
    elif inst.op == RUN and as_run(inst).manner != LAZY:
        single.least, single.most = as_run(inst).least, as_run(inst).most
    else:
        return
    single.chars = inst.chars
    inst = program.insts + inst.next
    if inst.op == ANCHOR:
        single.anchor_after = inst
        inst = program.insts + inst.next
    if inst.op == ACCEPT and not program.groups and single.least > 0:
        before, after = single.anchor_before, single.anchor_after
        holds_before: bint = _holds_at_edges(before, single.chars)
        single.edges_hold = holds_before and _holds_at_edges(after, single.chars)
        program.single_run = single


@cfunc
@cython.exceptval(check=False)
def _holds_at_edges(anchor: pointer[Inst], chars: pointer[Members]) -> bint:
    """As `\\b` does for the word characters."""
    if not anchor:
        return True
    if test_of(anchor) != BOUNDARY:
        return False
    same_narrow: bint = not memcmp(address(anchor.chars.mask), address(chars.mask), sizeof(Mask))
    return anchor.chars == chars or (same_narrow and not chars.mask.wide)


@cfunc
@cython.exceptval(check=False)
def _is_literal(program: Program) -> bint:
    length = program.count - 1
    if program.groups or program.insts.op != CHAR or chain_of(program.insts) != length:
        return False
    for i in range(length):
        if not is_letter(program.insts[i].chars):
            return False
    return True
