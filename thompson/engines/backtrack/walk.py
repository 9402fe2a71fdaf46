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
    report_history,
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
    Frame,
    Limits,
    Point,
    Save,
    Walk,
    log_save,
    point,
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
    NEVER,
    NO_MEMORY,
    NOT_FOUND,
    OVER_BUDGET,
    REFERENCE,
    RIGHTWARD,
    RUN,
    SAVE,
    SPLIT,
    Answer,
    Engine,
    Input,
    Inst,
    Meter,
    Program,
    Starts,
    as_look,
    as_mark,
    chain_of,
    char_at,
    char_facing,
    holds_at,
    is_over_budget,
    looks_past_end,
    may_end_at,
    may_go_on,
    note_read,
    slot_count,
    slot_of,
    tick,
)
from cython.cimports.thompson.syntax.charset import contains, has_bit


class Backtracker(Engine):
    """Its owner sets the `limits` before each search."""

    def __init__(self, program: Program) -> None:
        self.counter = b"backtrack_steps"
        self.program = program

    def __str__(self) -> str:
        return "the backtracker"

    def search(
        self, input: pointer[Input], meter: pointer[Meter], starts: Starts, answer: pointer[Answer]
    ) -> cython.int:
        """It goes from one start to the next while their characters can begin a match."""
        walk = cython.declare(Walk)
        limits = address(self.limits)
        open_walk(address(walk), self.program, input, meter, answer, limits, answer.slots)
        start_attempt(address(walk), starts.first)
        while True:
            status = follow(address(walk))
            if status != NOT_FOUND or walk.resume > starts.last or walk.saw_end:
                break
            if not may_go_on(walk.insts, char_at(input, walk.resume)):
                break
            start_attempt(address(walk), walk.resume)
        status = report_walk(address(walk), status, self.program.groups)
        close_walk(address(walk))
        return status


def open_walk(
    walk: pointer[Walk],
    program: Program,
    input: pointer[Input],
    meter: pointer[Meter],
    answer: pointer[Answer],
    limits: pointer[Limits],
    latest: cython.p_Py_ssize_t,
) -> cython.void:
    walk.input = input
    walk.meter = meter
    walk.answer = answer
    walk.limits = limits
    walk.insts = program.insts
    walk.leading_run = program.leading_run
    walk.memo = NULL
    # Only a lookaround or an atomic group can depend on what follows the goal.
    walk.limit = input.goal if input.goal != ANYWHERE and program.regular else input.end
    walk.origin = NEVER
    walk.reached = 0
    walk.steps_before = meter.steps
    walk.next_audit = meter.steps + AUDIT_INSTS * INST_STEPS
    walk.recalls = program.recalls
    walk.keeps_rightmost = program.keeps_rightmost
    walk.saw_end = False
    walk.stack = walk.few_frames
    walk.log = walk.few_saves
    walk.room = FEW_ENTRIES
    walk.top = walk.logged = walk.indexed = 0
    walk.latest = latest
    walk.innermost = NO_FRAME
    if program.recalls:
        memset(latest, 0, slot_count(program.groups) * sizeof(Py_ssize_t))


def start_attempt(walk: pointer[Walk], start: Py_ssize_t) -> cython.void:
    walk.start = start
    walk.resume = start + 1
    walk.origin = min(walk.origin, start)
    walk.reached = max(walk.reached, start)
    walk.next = point(walk.insts, start)
    cut_log(walk, 0)


def report_walk(walk: pointer[Walk], status: cython.int, groups: cython.int) -> cython.int:
    """Put what it has found into the answer."""
    answer = walk.answer
    if walk.saw_end and walk.input.open_end and status in (FOUND, NOT_FOUND):
        status = NEEDS_MORE
    answer.start = walk.start
    answer.resume = walk.resume if status == NOT_FOUND else walk.start
    answer.reached = walk.reached
    note_read(walk.meter, walk.reached)
    if status == FOUND:
        answer.has_groups = True
        if groups:
            report_groups(walk, groups)
        if answer.history and not report_history(walk):
            return NO_MEMORY
    return status


def close_walk(walk: pointer[Walk]) -> cython.void:
    if walk.room > FEW_ENTRIES:
        free(walk.stack)


def follow(walk: pointer[Walk]) -> cython.int:
    """Try every path from one start, until one matches. If a limit stops it, it can go on later."""
    input = walk.input
    meter = walk.meter
    answer = walk.answer
    insts = walk.insts
    here = walk.next
    while True:
        inst = here.inst
        at = here.at
        if meter.steps >= walk.next_audit:
            walk.reached = max(walk.reached, at)
            status = _audit(walk)
            if status < 0:
                walk.next = here
                return status
        meter.steps += INST_STEPS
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
            walk.saw_end |= at >= input.end - 1 and looks_past_end(inst, input, at)
            here.inst = insts + inst.next if holds_at(inst, input, at) else NULL
        elif inst.op != ACCEPT:
            here = _follow_rare(walk, inst, at)
        elif inst.body:
            walk.reached = max(walk.reached, at)
            here = _leave_lookaround(walk, inst)
        elif may_end_at(input, at):
            walk.reached = max(walk.reached, at)
            answer.end = at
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
    input = walk.input
    meter = walk.meter
    limits = walk.limits
    if tick(meter, 0):
        return INTERRUPTED
    if walk.saw_end and input.open_end:
        return NEEDS_MORE
    note_read(meter, walk.reached)
    if is_over_budget(meter):
        return OVER_BUDGET
    allowed = limits.allowance + limits.allowance_rate * (walk.reached - walk.origin)
    if meter.steps - walk.steps_before > allowed:
        return GAVE_UP
    walk.next_audit = meter.steps + AUDIT_INSTS * INST_STEPS
    return _grow(walk) if max(walk.top, walk.logged) + AUDIT_INSTS > walk.room else 0


def _grow(walk: pointer[Walk]) -> cython.int:
    room: Py_ssize_t = min(ENTRY_GROWTH * cast(Py_ssize_t, walk.room), walk.limits.most_entries)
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


def _choose(walk: pointer[Walk], split: pointer[Inst], at: Py_ssize_t) -> Point:
    """Take the first arm that can go on, and remember the rest if they can too."""
    insts = walk.insts
    code = char_facing(split, walk.input, at)
    while not may_go_on(insts + split.next, code):
        split = insts + split.other
        if split.op != SPLIT:
            return point(split, at)
        walk.meter.steps += 1
    if may_go_on(insts + split.other, code):
        push(walk, split, at)
    return point(insts + split.next, at)


def _take_chain(walk: pointer[Walk], first: pointer[Inst], at: Py_ssize_t) -> Point:
    input = walk.input
    meter = walk.meter
    rightward: bint = first.direction == RIGHTWARD
    length = chain_of(first)
    available = min(length, walk.limit - at if rightward else at)
    taken: cython.uint = 0
    if input.kind == 1 and rightward:
        text = cast(cython.p_uchar, input.data) + at
        while taken < available and has_bit(first[taken].chars.mask.low, text[taken]):
            taken += 1
    else:
        while taken < available and contains(
            first[taken].chars, char_at(input, at + taken if rightward else at - taken - 1)
        ):
            taken += 1
    meter.steps += taken // CHARS_PER_COMPARE_STEP
    end = at + cast(Py_ssize_t, taken) * first.direction
    if cast(cython.int, taken) < length:
        walk.saw_end |= rightward and end == input.end
        walk.reached = max(walk.reached, end)
        return point(NULL, at)
    return point(walk.insts + first[length - 1].next, end)


def _follow_rare(walk: pointer[Walk], inst: pointer[Inst], at: Py_ssize_t) -> Point:
    """The instructions that most patterns lack, kept out of the loop so that it stays small."""
    onward = walk.insts + inst.next
    if inst.op == LOOK:
        return _enter_lookaround(walk, inst, at)
    if inst.op == ATOMIC:
        return _open_body(walk, inst, onward, at)
    if inst.op == COMMIT:
        _close_body(walk)
        return point(onward, at)
    if inst.op == MARK:
        log_save(walk, as_mark(inst).slot, as_mark(inst).member)
        return point(onward, at)
    if inst.op == REFERENCE:
        return follow_reference(walk, inst, at)
    if inst.op == MEMO:
        return follow_memo(walk, cast(Memo, walk.memo), inst, at)
    return follow_condition(walk, inst, at)


def _open_body(
    walk: pointer[Walk], inst: pointer[Inst], body: pointer[Inst], at: Py_ssize_t
) -> Point:
    """Go into a lookaround or an atomic group, unless it must fail on its first character."""
    if not may_go_on(body, char_facing(body, walk.input, at)):
        return point(NULL, at)
    push(walk, inst, at).detail.outer = walk.innermost
    walk.innermost = walk.top - 1
    return point(body, at)


def _close_body(walk: pointer[Walk]) -> pointer[Frame]:
    """Drop the choices inside the innermost lookaround or atomic group, and give its frame."""
    frame = walk.stack + walk.innermost
    walk.top = walk.innermost
    walk.innermost = frame.detail.outer
    return frame


def _enter_lookaround(walk: pointer[Walk], look: pointer[Inst], at: Py_ssize_t) -> Point:
    input = walk.input
    body = walk.insts + look.other
    room = input.end - at if body.direction == RIGHTWARD else at
    if room >= as_look(look).shortest or input.open_end:
        inside = _open_body(walk, look, body, at)
        if inside.inst:
            return inside
    return point(walk.insts + look.next if as_look(look).negated else NULL, at)


def _leave_lookaround(walk: pointer[Walk], accept: pointer[Inst]) -> Point:
    """Its body has matched. Go on from where it began, or nowhere if it is negated."""
    frame = _close_body(walk)
    look = walk.insts + frame.inst
    if walk.keeps_rightmost and look.direction != accept.direction:
        reverse_log(walk, frame.logged)
    return point(NULL if as_look(look).negated else walk.insts + look.next, frame.at)


def _back_up(walk: pointer[Walk]) -> Point:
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
            return point(walk.insts + inst.other, frame.at)
        if inst.op == MEMO:
            note_failure(walk, cast(Memo, walk.memo), frame)
            continue
        walk.innermost = frame.detail.outer
        if inst.op == LOOK and as_look(inst).negated:  # its body has failed, as it should
            return point(walk.insts + inst.next, frame.at)
    return point(NULL, 0)
