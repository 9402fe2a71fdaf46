"""The backtracker's loop: follow instructions, and at a failure go back to the latest choice."""

from __future__ import annotations

import cython
from cython import NULL, Py_ssize_t, address, bint, cast, pointer, sizeof
from cython.cimports.libc.stdlib import free, malloc
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.thompson.engines.backtrack.groups import (
    cut_log,
    follow_condition,
    follow_reference,
    report_groups,
    reverse_log,
)
from cython.cimports.thompson.engines.backtrack.memo import Memo, follow_memo, note_failure
from cython.cimports.thompson.engines.backtrack.runs import retry_run, take_run
from cython.cimports.thompson.engines.backtrack.walk import (
    AUDIT_INSTS,
    CHARS_PER_COMPARE_STEP,
    ENTRY_GROWTH,
    FEW_ENTRIES,
    INST_STEPS,
    NO_FRAME,
    Attempt,
    Frame,
    Place,
    Save,
    Walk,
    log_save,
    place,
    push,
)
from cython.cimports.thompson.engines.machinery import (
    ACCEPT,
    ANCHOR,
    ANYWHERE,
    ATOMIC,
    CHAR,
    COMMIT,
    FOUND,
    GAVE_UP,
    INTERRUPTED,
    LOOK,
    MARK,
    MEMO,
    NEEDS_MORE,
    NO_MEMORY,
    NOT_FOUND,
    OVER_BUDGET,
    REFERENCE,
    RIGHTWARD,
    RUN,
    SAVE,
    SPLIT,
    Inst,
    Program,
    Scan,
    as_look,
    as_mark,
    chain_of,
    char_at,
    char_facing,
    holds_at,
    is_over_budget,
    looks_past_end,
    may_go_on,
    note_read,
    slot_count,
    slot_of,
    tick,
)
from cython.cimports.thompson.syntax.charset import contains, has_bit


def backtrack(program: Program, scan: pointer[Scan], attempt: pointer[Attempt]) -> cython.int:
    """Match at `attempt.start`, or at one of the starts that follow it up to `last_start`."""
    walk = cython.declare(Walk)
    open_walk(address(walk), program, scan, attempt, scan.slots)
    while True:
        attempt.resume = attempt.start + 1
        status = follow(address(walk))
        if status != NOT_FOUND or attempt.resume > attempt.last_start or walk.saw_end:
            break
        if not may_go_on(walk.insts, char_at(scan, attempt.resume)):
            break
        attempt.start = attempt.resume
        walk.next = place(walk.insts, attempt.start)
        cut_log(address(walk), 0)
    return close_walk(address(walk), status, program.groups)


def open_walk(
    walk: pointer[Walk],
    program: Program,
    scan: pointer[Scan],
    attempt: pointer[Attempt],
    latest: cython.p_Py_ssize_t,
) -> cython.void:
    walk.attempt = attempt
    walk.scan = scan
    walk.insts = program.insts
    walk.leading_run = program.leading_run
    walk.memo = NULL
    walk.next = place(program.insts, attempt.start)
    # Only a lookaround or an atomic group can depend on what follows the goal.
    walk.limit = attempt.goal if attempt.goal != ANYWHERE and program.regular else scan.end
    walk.origin = walk.reached = attempt.start
    walk.steps_before = scan.steps
    walk.next_audit = scan.steps + AUDIT_INSTS * INST_STEPS
    walk.recalls = program.recalls
    walk.saw_end = False
    walk.stack = walk.few_frames
    walk.log = walk.few_saves
    walk.room = FEW_ENTRIES
    walk.top = walk.logged = walk.indexed = 0
    walk.latest = latest
    walk.innermost = NO_FRAME
    if program.recalls:
        memset(latest, 0, slot_count(program.groups) * sizeof(Py_ssize_t))


def close_walk(walk: pointer[Walk], status: cython.int, groups: cython.int) -> cython.int:
    """Put what it has found into the scan and the attempt, and free its memory."""
    scan = walk.scan
    if walk.saw_end and scan.open_end and status in (FOUND, NOT_FOUND):
        status = NEEDS_MORE
    scan.match_start = walk.attempt.start
    if status == FOUND:
        scan.resolved = True
        if groups:
            report_groups(walk, groups)
    if walk.room > FEW_ENTRIES:
        free(walk.stack)
    walk.attempt.reached = walk.reached
    note_read(scan, walk.reached)
    return status


def follow(walk: pointer[Walk]) -> cython.int:
    """Try every path from one start, until one matches. If a limit stops it, it can go on later."""
    scan = walk.scan
    insts = walk.insts
    goal = walk.attempt.goal
    here = walk.next
    while True:
        inst = here.inst
        at = here.at
        if scan.steps >= walk.next_audit:
            walk.reached = max(walk.reached, at)
            status = _audit(walk)
            if status < 0:
                walk.next = here
                return status
        scan.steps += INST_STEPS
        if inst.op == CHAR:
            here = _take_chain(walk, inst, at)
        elif inst.op == RUN:
            here = take_run(walk, inst, at)
        elif inst.op == SAVE:
            log_save(walk, slot_of(inst), at)
            here.inst = insts + inst.next
        elif inst.op == SPLIT:
            here = _choose(walk, inst, at)
        elif inst.op == ANCHOR:
            walk.saw_end |= at >= scan.end - 1 and looks_past_end(inst, scan, at)
            here.inst = insts + inst.next if holds_at(inst, scan, at) else NULL
        elif inst.op != ACCEPT:
            here = _follow_rare(walk, inst, at)
        elif inst.body:
            walk.reached = max(walk.reached, at)
            here = _leave_lookaround(walk, inst)
        elif (goal == ANYWHERE or at == goal) and not (scan.must_advance and at == scan.start):
            walk.reached = max(walk.reached, at)
            scan.match_end = at
            return FOUND
        else:
            here.inst = NULL
        if not here.inst:
            walk.reached = max(walk.reached, at)
            if walk.top:
                here = _back_up(walk)
            if not here.inst:
                return NOT_FOUND


def _audit(walk: pointer[Walk]) -> cython.int:
    """Check the limits, and make room for the next instructions. Negative if the walk must stop."""
    scan = walk.scan
    attempt = walk.attempt
    if tick(scan, 0):
        return INTERRUPTED
    if walk.saw_end and scan.open_end:
        return NEEDS_MORE
    note_read(scan, walk.reached)
    if is_over_budget(scan):
        return OVER_BUDGET
    allowed = attempt.allowance + attempt.allowance_rate * (walk.reached - walk.origin)
    if scan.steps - walk.steps_before > allowed:
        return GAVE_UP
    walk.next_audit = scan.steps + AUDIT_INSTS * INST_STEPS
    return _grow(walk) if max(walk.top, walk.logged) + AUDIT_INSTS > walk.room else 0


def _grow(walk: pointer[Walk]) -> cython.int:
    room: Py_ssize_t = min(ENTRY_GROWTH * cast(Py_ssize_t, walk.room), walk.attempt.most_entries)
    if room < walk.room + AUDIT_INSTS:
        return GAVE_UP
    stack = cast(pointer[Frame], malloc(room * (sizeof(Frame) + sizeof(Save))))
    if not stack:
        return NO_MEMORY
    log = cast(pointer[Save], stack + room)
    memcpy(stack, walk.stack, walk.top * sizeof(Frame))
    memcpy(log, walk.log, walk.logged * sizeof(Save))
    if walk.room > FEW_ENTRIES:
        free(walk.stack)
    walk.stack = stack
    walk.log = log
    walk.room = room
    return 0


def _choose(walk: pointer[Walk], split: pointer[Inst], at: Py_ssize_t) -> Place:
    """Take the first arm that can go on, and remember the rest if they can too."""
    insts = walk.insts
    code = char_facing(split, walk.scan, at)
    while not may_go_on(insts + split.next, code):
        split = insts + split.other
        if split.op != SPLIT:
            return place(split, at)
        walk.scan.steps += 1
    if may_go_on(insts + split.other, code):
        push(walk, split, at)
    return place(insts + split.next, at)


def _take_chain(walk: pointer[Walk], first: pointer[Inst], at: Py_ssize_t) -> Place:
    scan = walk.scan
    rightward: bint = first.direction == RIGHTWARD
    length = chain_of(first)
    available = min(length, walk.limit - at if rightward else at)
    taken: cython.uint = 0
    if scan.kind == 1 and rightward:
        text = cast(cython.p_uchar, scan.data) + at
        while taken < available and has_bit(first[taken].chars.mask.low, text[taken]):
            taken += 1
    else:
        while taken < available and contains(
            first[taken].chars, char_at(scan, at + taken if rightward else at - taken - 1)
        ):
            taken += 1
    scan.steps += taken // CHARS_PER_COMPARE_STEP
    end = at + cast(Py_ssize_t, taken) * first.direction
    if cast(cython.int, taken) < length:
        walk.saw_end |= rightward and end == scan.end
        walk.reached = max(walk.reached, end)
        return place(NULL, at)
    return place(walk.insts + first[length - 1].next, end)


def _follow_rare(walk: pointer[Walk], inst: pointer[Inst], at: Py_ssize_t) -> Place:
    """The instructions that most patterns lack, kept out of the loop so that it stays small."""
    onward = walk.insts + inst.next
    if inst.op == LOOK:
        return _enter_lookaround(walk, inst, at)
    if inst.op == ATOMIC:
        return _open_body(walk, inst, onward, at)
    if inst.op == COMMIT:
        _close_body(walk)
        return place(onward, at)
    if inst.op == MARK:
        log_save(walk, as_mark(inst).slot, as_mark(inst).member)
        return place(onward, at)
    if inst.op == REFERENCE:
        return follow_reference(walk, inst, at)
    if inst.op == MEMO:
        return follow_memo(walk, cast(Memo, walk.memo), inst, at)
    return follow_condition(walk, inst, at)


def _open_body(
    walk: pointer[Walk], inst: pointer[Inst], body: pointer[Inst], at: Py_ssize_t
) -> Place:
    """Go into a lookaround or an atomic group, unless it must fail on its first character."""
    if not may_go_on(body, char_facing(body, walk.scan, at)):
        return place(NULL, at)
    push(walk, inst, at).detail.outer = walk.innermost
    walk.innermost = walk.top - 1
    return place(body, at)


def _close_body(walk: pointer[Walk]) -> pointer[Frame]:
    """Drop the choices inside the innermost lookaround or atomic group, and give its frame."""
    frame = walk.stack + walk.innermost
    walk.top = walk.innermost
    walk.innermost = frame.detail.outer
    return frame


def _enter_lookaround(walk: pointer[Walk], look: pointer[Inst], at: Py_ssize_t) -> Place:
    scan = walk.scan
    body = walk.insts + look.other
    room = scan.end - at if body.direction == RIGHTWARD else at
    if room >= as_look(look).shortest or scan.open_end:
        inside = _open_body(walk, look, body, at)
        if inside.inst:
            return inside
    return place(walk.insts + look.next if as_look(look).negated else NULL, at)


def _leave_lookaround(walk: pointer[Walk], accept: pointer[Inst]) -> Place:
    """Its body has matched. Go on from where it began, or nowhere if it is negated."""
    frame = _close_body(walk)
    look = walk.insts + frame.inst
    if look.direction != accept.direction:  # so that a group's rightmost match counts
        reverse_log(walk, frame.logged)
    return place(NULL if as_look(look).negated else walk.insts + look.next, frame.at)


def _back_up(walk: pointer[Walk]) -> Place:
    """The latest choice that is still open; nowhere if there is none."""
    while walk.top:
        frame = walk.stack + walk.top - 1
        inst = walk.insts + frame.inst
        cut_log(walk, frame.logged)
        if inst.op == RUN:
            here = retry_run(walk, inst, frame)
            if here.inst:
                return here
            continue
        walk.top -= 1
        if inst.op == SPLIT:
            return place(walk.insts + inst.other, frame.at)
        if inst.op == MEMO:
            note_failure(walk, cast(Memo, walk.memo), frame)
            continue
        walk.innermost = frame.detail.outer
        if inst.op == LOOK and as_look(inst).negated:  # its body has failed, as it should
            return place(walk.insts + inst.next, frame.at)
    return place(NULL, 0)
