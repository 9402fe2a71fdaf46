"""The program that a walk with a memo follows, and which groups matter at each instruction."""

from __future__ import annotations

from typing import Any

import cython
from cython import address, bint, cast, cfunc, pointer, sizeof
from cython.cimports.libc.string import memcpy
from cython.cimports.thompson.engines.backtrack.memo_program import (
    ADDED_BY_RUN,
    TRACKED_GROUPS,
    Slots,
)
from cython.cimports.thompson.engines.machinery import (
    ACCEPT,
    CHAR,
    CONDITION,
    ENDLESS,
    LAZY,
    LOOK,
    MEMO,
    POSSESSIVE,
    REFERENCE,
    RUN,
    SAVE,
    SPLIT,
    Block,
    Inst,
    Program,
    as_recall,
    as_run,
    closes_group,
    group_of,
    slot_of,
)
from cython.cimports.thompson.syntax.charset import unite


def with_memo_instructions(program: Program) -> Program:
    """A copy with a MEMO before each choice. Instructions keep their numbers; new ones go last."""
    room: cython.Py_ssize_t = program.count
    for i in range(program.count):
        room += ADDED_BY_RUN * _is_choice(program.insts + i)
    copy: Program = Program.__new__(Program)
    copy.inst_memory = Block()
    copy.insts = cast(pointer[Inst], copy.inst_memory.zeroed(room * sizeof(Inst)))
    memcpy(copy.insts, program.insts, program.count * sizeof(Inst))
    copy.count = program.count
    copy.groups = program.groups
    copy.regular = program.regular
    copy.recalls = program.recalls
    copy.keeps_rightmost = program.keeps_rightmost
    copy.sets = program.sets
    for i in range(program.count):
        inst = copy.insts + i
        if not _is_choice(inst):
            continue
        if inst.op == RUN and as_run(inst).most == ENDLESS:
            _write_as_loop(copy, inst)
        else:
            inst.next = _add(copy, inst, inst.op, inst.next)
            inst.op = MEMO
    return copy


@cfunc
@cython.exceptval(check=False)
def _is_choice(inst: pointer[Inst]) -> bint:
    if inst.op == RUN:
        return as_run(inst).manner != POSSESSIVE and as_run(inst).least < as_run(inst).most
    return inst.op == SPLIT


@cfunc
@cython.exceptval(check=False)
def _add(program: Program, like: pointer[Inst], op: cython.int, onward: cython.int) -> cython.int:
    added = program.insts + program.count
    added[0] = like[0]
    added.op = op
    added.next = onward
    program.count += 1
    return program.count - 1


@cfunc
@cython.exceptval(check=False)
def _write_as_loop(program: Program, run: pointer[Inst]) -> cython.void:
    """Runs that start at different places then share their failures, instead of each trying all.

    RUN of the least count ──▶ MEMO ──▶ SPLIT ──▶ what follows
                                ▲         │
                                └─ CHAR ◀─┘
    """
    insts = program.insts
    memo = _add(program, run, MEMO, program.count + 1)
    split = _add(program, run, SPLIT, 0)
    char = _add(program, run, CHAR, memo)
    insts[char].operands.chain = 1
    insts[char].first = run.chars.mask
    unite(address(insts[split].first), address(insts[run.next].first))
    insts[memo].first = insts[split].first
    lazy: bint = as_run(run).manner == LAZY
    insts[split].next = run.next if lazy else char
    insts[split].other = char if lazy else run.next
    as_run(run).most = as_run(run).least
    run.next = memo


def recalled_groups(program: Program) -> Any:
    """The groups that are referred to or asked about, each with its rank among them."""
    ranks: dict[int, int] = {}
    for i in range(program.count):
        inst = program.insts + i
        if inst.op in (REFERENCE, CONDITION):
            ranks.setdefault(as_recall(inst).group, len(ranks))
    return ranks


def find_live_slots(program: Program, recalled: Any, live: pointer[Slots]) -> cython.int:
    """A slot is live at an instruction if some path from there reads it before saving it anew."""
    sources: list[list[int]] = [[] for _ in range(program.count)]
    waiting: list[int] = []
    i: cython.int
    for i in range(program.count):
        inst = program.insts + i
        if inst.op != ACCEPT:
            sources[inst.next].append(i)
        if inst.op in (SPLIT, LOOK, REFERENCE, CONDITION):
            sources[inst.other].append(i)
        if inst.op in (REFERENCE, CONDITION):
            opening: cython.int = 2 * as_recall(inst).group
            live[i] = _bit(recalled, opening) | _bit(recalled, opening + 1)
            waiting.append(i)
    while waiting:
        target: cython.int = waiting.pop()
        for i in sources[target]:
            gained: Slots = live[target] & ~live[i]
            if program.insts[i].op == SAVE:
                gained &= ~_bit(recalled, slot_of(program.insts + i))
            if gained:
                live[i] |= gained
                waiting.append(i)
    return 0


@cfunc
def _bit(recalled: Any, slot: cython.int) -> Slots:
    rank: cython.int = recalled.get(group_of(slot), TRACKED_GROUPS)
    return cast(Slots, 1) << (2 * rank + closes_group(slot)) if rank < TRACKED_GROUPS else 0
