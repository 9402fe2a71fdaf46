"""Follow only the path that the backtracker would try first, and keep nothing to come back to.

Where matches are dense and simple, that path is nearly always the match, and setting up a proper
search would cost more than following it. It takes no lookaround, atomic group or reference.
"""

from __future__ import annotations

import cython
from cython import Py_ssize_t, address, bint, pointer
from cython.cimports.thompson.engines.backtrack.first_path import (
    MOST_PATH_INSTS,
    MOST_STARTS,
    NEARBY,
    SHORT_FAILURE,
)
from cython.cimports.thompson.engines.backtrack.runs import lazy_end, stretch_end
from cython.cimports.thompson.engines.backtrack.walk import INST_STEPS
from cython.cimports.thompson.engines.machinery import (
    ACCEPT,
    ANCHOR,
    CHAR,
    ENDLESS,
    FOUND,
    FULLMATCH,
    LAZY,
    MARK,
    NOT_FOUND,
    POSSESSIVE,
    RIGHTWARD,
    RUN,
    SPLIT,
    STOPPED,
    Program,
    Scan,
    as_mark,
    as_run,
    char_at,
    closes_group,
    group_of,
    holds_at,
    may_go_on,
    note_read,
    skip,
    slot_count,
    slot_of,
)
from cython.cimports.thompson.syntax.charset import contains


def find_first_path(program: Program, scan: pointer[Scan], last: Py_ssize_t) -> cython.int:
    """Find a match that starts no later than `last`.

    STOPPED if a proper search must go on from `scan.resume`.
    """
    first = address(program.insts.first)
    for _ in range(MOST_STARTS):
        start = scan.resume
        if not may_go_on(program.insts, char_at(scan, start)):
            stop = min(last + 1, scan.end, start + NEARBY)
            start = scan.resume = skip(scan, start + 1, stop, first.low, first.wide != 0, False)
            if start > last:
                return NOT_FOUND
            if start == stop < scan.end:
                return STOPPED
        status = _follow_first_path(program, scan, start)
        if status != NOT_FOUND or start == last:
            return status
        scan.resume = start + 1
        if scan.match_end - start > SHORT_FAILURE:
            break
    return STOPPED


def _follow_first_path(program: Program, scan: pointer[Scan], start: Py_ssize_t) -> cython.int:
    """NOT_FOUND only if it has met no choice. `scan.match_end` is then where it failed."""
    insts = program.insts
    slots = scan.slots
    lastindex = slot_count(program.groups) - 1
    for slot in range(2, lastindex + 1 if program.groups else 0):
        slots[slot] = -1
    inst = insts
    at = start
    has_chosen: bint = False
    for _ in range(MOST_PATH_INSTS + 2 * program.groups):
        scan.steps += INST_STEPS
        following = insts + inst.next
        if inst.op == CHAR:
            if not contains(inst.chars, char_at(scan, at)):
                break
            at += 1
        elif inst.op == RUN:
            counts = as_run(inst)
            nearest = at + counts.least
            stop = scan.end if counts.most == ENDLESS else min(scan.end, at + counts.most)
            lazy: bint = counts.manner == LAZY
            at = stretch_end(scan, inst.chars, RIGHTWARD, at, min(nearest, stop) if lazy else stop)
            if at < nearest:
                break
            at = lazy_end(scan, inst, address(following.first), at, stop) if lazy else at
            has_chosen |= lazy or (counts.manner != POSSESSIVE and at > nearest)
        elif inst.op == SPLIT:
            code = char_at(scan, at)
            while inst.op == SPLIT and not may_go_on(insts + inst.next, code):
                inst = insts + inst.other
                scan.steps += 1
            has_chosen |= inst.op == SPLIT
            following = insts + inst.next if inst.op == SPLIT else inst
        elif inst.op == ANCHOR:
            if not holds_at(inst, scan, at):
                break
        elif inst.op == ACCEPT:
            if at != scan.end if scan.call == FULLMATCH else scan.must_advance and at == scan.start:
                break
            if scan.open_end and at >= scan.end - 1:
                break
            note_read(scan, at)
            scan.match_start, scan.match_end = start, at
            scan.resolved = True
            return FOUND
        elif inst.op == MARK:
            slots[as_mark(inst).slot] = as_mark(inst).member
        else:
            slots[slot_of(inst)] = at
            if closes_group(slot_of(inst)):
                slots[lastindex] = group_of(slot_of(inst))
        inst = following
    else:
        has_chosen = True
    note_read(scan, at)
    scan.match_end = at
    may_change: bint = scan.open_end and at >= scan.end - 1
    return STOPPED if has_chosen or may_change else NOT_FOUND
