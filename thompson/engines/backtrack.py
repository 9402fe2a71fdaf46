"""A backtracker on a budget.

What: depth-first search in priority order, as in `re`. An arm that cannot take the next character
is never tried, so a one-pass pattern finds its groups without a step back. A repeat of one set is a
vector scan and one frame, whatever its count, and gives back by vector too.
When: always at first, since it needs no preparation, and for as long as a DFA would be no faster.
For lookarounds, atomic groups and references, and for the groups of a match that the DFA found.
Cost: what the `Attempt` allows, in steps and in entries of 40 bytes. Past either it gives up. It
keeps no memory between attempts.
"""

from __future__ import annotations

import cython
from cython import NULL, Py_ssize_t, address, cast, pointer, sizeof
from cython.cimports.libc.stdlib import free, malloc
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.thompson.engines.backtrack import (
    AUDIT_EVERY,
    FEW_ENTRIES,
    INST_COST,
    SCAN_COST,
    Attempt,
    Frame,
    Place,
    Save,
    Walk,
    place,
    push,
)
from cython.cimports.thompson.engines.machinery.program import (
    ACCEPT,
    ANCHOR,
    CHAR,
    COMMIT,
    CONDITION,
    ENDLESS,
    GREEDY,
    LAZY,
    LOOK,
    REFERENCE,
    RUN,
    SAVE,
    SPLIT,
    Inst,
    Program,
    holds_at,
    looks_past_end,
    may_go_on,
)
from cython.cimports.thompson.engines.machinery.scan import (
    BY_VECTOR,
    FOUND,
    GAVE_UP,
    IDLE,
    INTERRUPTED,
    NEEDS_MORE,
    NO_MEMORY,
    NOT_FOUND,
    STRETCH,
    Scan,
    char_at,
    note_work,
    short_stretch,
    skip,
    skip_back,
    tick,
)
from cython.cimports.thompson.syntax.charset import Mask, Py_UNICODE_TOLOWER, contains, has_bit

from thompson.syntax.flags import UNICODE

_UNICODE = cython.declare(cython.int, UNICODE)


def backtrack(program: Program, scan: pointer[Scan], attempt: pointer[Attempt]) -> cython.int:
    """Match at `attempt.start`, or just after it, ending at `attempt.goal` unless that is -1."""
    walk = cython.declare(Walk)
    walk.attempt, walk.scan, walk.insts = attempt, scan, program.insts
    walk.leading = program.insts + program.leading if program.leading >= 0 else NULL
    walk.limit = attempt.goal if attempt.goal >= 0 and program.regular else scan.end
    walk.stack, walk.log, walk.room = walk.few_frames, walk.few_saves, FEW_ENTRIES
    walk.top = walk.logged = walk.indexed = walk.steps = walk.ticked = 0
    walk.group, walk.reached, attempt.resume = -1, attempt.start, attempt.start + 1
    if program.recalls:
        memset(scan.slots, 0, program.slot_count * sizeof(Py_ssize_t))
    walk.origin, walk.saw_end = attempt.start, False
    status = _follow(address(walk))
    while status == NOT_FOUND and attempt.resume <= attempt.last and not walk.saw_end:
        if not may_go_on(walk.insts, char_at(scan, attempt.resume)):
            break
        attempt.start, attempt.resume = attempt.resume, attempt.resume + 1
        _forget(address(walk), 0)
        status = _follow(address(walk))
    if walk.saw_end and scan.open_end and status >= GAVE_UP:
        status, scan.match_start = NEEDS_MORE, attempt.start
    if status == FOUND:
        scan.match_start, scan.resolved = attempt.start, True
        if program.slot_count > 3:
            _report(address(walk), program.slot_count)
    if walk.room > FEW_ENTRIES:
        free(walk.stack)
    attempt.steps, attempt.reached = walk.steps, walk.reached
    scan.spent, scan.furthest = scan.spent + walk.steps, max(scan.furthest, walk.reached)
    scan.patience -= walk.steps - walk.ticked
    return status


def next_run(program: Program, scan: pointer[Scan]) -> cython.int:
    """The first path of a search for `one_run`, by scans alone. IDLE if others must be tried."""
    insts, walk = program.insts, cython.declare(Walk)
    run = insts + 1 if insts.op == ANCHOR else insts
    walk.scan, walk.steps = scan, 0
    start = short_stretch(scan, run.chars.mask.low, address(scan.match_end))
    end: Py_ssize_t = min(scan.match_end, start + run.most)
    if start < 0:
        start = skip(
            scan, scan.start, scan.end, run.chars.mask.low, run.chars.mask.wide != 0, False
        )
        stop = scan.end if run.most == ENDLESS else min(scan.end, start + run.most)
        end = _run_end(address(walk), run, start, stop)
    scan.match_start, scan.match_end = start, end
    near_end: cython.bint = scan.open_end and end >= scan.end - 1
    if end - start >= run.least and not near_end and (run == insts or holds_at(insts, scan, start)):
        if run[1].op == ACCEPT or holds_at(run + 1, scan, end):
            return FOUND
    note_work(scan, end, walk.steps)
    scan.match_end = start
    return IDLE if start < scan.end else NOT_FOUND


def _follow(walk: pointer[Walk]) -> cython.int:
    scan, insts, goal = walk.scan, walk.insts, walk.attempt.goal
    here = place(insts, walk.attempt.start)
    fuel: cython.int = AUDIT_EVERY
    while True:
        inst, at = here.inst, here.at
        fuel -= 1
        if inst.op == CHAR:
            here = _spell(walk, inst, at)
        elif inst.op == RUN:
            here = _run(walk, inst, at)
        elif inst.op == SAVE:
            walk.log[walk.logged].slot, walk.log[walk.logged].at = (
                inst.arg,
                at if inst.least < 0 else inst.least,
            )
            walk.logged += 1
            here.inst = insts + inst.next
        elif inst.op == SPLIT:
            here = _choose(walk, inst, at)
        elif inst.op == ANCHOR:
            walk.saw_end |= at >= scan.end - 1 and looks_past_end(inst, scan, at)
            here.inst = insts + inst.next if holds_at(inst, scan, at) else NULL
        elif inst.op != ACCEPT:
            here = _enter(walk, inst, at) if inst.op < ACCEPT else _recall(walk, inst, at)
        elif inst.unit:
            walk.reached, here = max(walk.reached, at), _leave_lookaround(walk, inst)
        elif (goal < 0 or at == goal) and not (scan.must_advance and at == scan.start):
            scan.match_end, walk.reached = at, max(walk.reached, at)
            walk.steps += INST_COST * (AUDIT_EVERY - fuel)
            return FOUND
        else:
            here.inst = NULL
        if not here.inst:
            walk.reached = max(walk.reached, at)
            if walk.top:
                here = _back_up(walk)
            if not here.inst:
                walk.steps += INST_COST * (AUDIT_EVERY - fuel)
                return NOT_FOUND
        if fuel == 0:
            walk.reached = max(walk.reached, here.at)
            fuel, status = AUDIT_EVERY, _audit(walk)
            if status < 0:
                return status


def _audit(walk: pointer[Walk]) -> cython.int:
    """Charge the latest instructions, and make room for more. Negative if the walk must stop."""
    attempt = walk.attempt
    walk.steps += INST_COST * AUDIT_EVERY
    if tick(walk.scan, walk.steps - walk.ticked):
        return INTERRUPTED
    walk.ticked = walk.steps
    if walk.steps > attempt.slack + attempt.rate * (walk.reached - walk.origin):
        return GAVE_UP
    return _grow(walk) if max(walk.top, walk.logged) + AUDIT_EVERY > walk.room else 0


def _grow(walk: pointer[Walk]) -> cython.int:
    room: Py_ssize_t = min(4 * cast(Py_ssize_t, walk.room), walk.attempt.most_entries)
    if room < walk.room + AUDIT_EVERY:
        return GAVE_UP
    stack = cast(pointer[Frame], malloc(room * (sizeof(Frame) + sizeof(Save))))
    if not stack:
        return NO_MEMORY
    memcpy(stack, walk.stack, walk.top * sizeof(Frame))
    memcpy(stack + room, walk.log, walk.logged * sizeof(Save))
    if walk.room > FEW_ENTRIES:
        free(walk.stack)
    walk.stack, walk.log, walk.room = stack, cast(pointer[Save], stack + room), room
    return 0


def _choose(walk: pointer[Walk], split: pointer[Inst], at: Py_ssize_t) -> Place:
    """Take the first arm that can go on, and remember the rest if they can too."""
    insts, code = walk.insts, char_at(walk.scan, at - (split.step < 0))
    while not may_go_on(insts + split.next, code):
        split = insts + split.other
        if split.op != SPLIT:
            return place(split, at)
        walk.steps += 1
    if may_go_on(insts + split.other, code):
        push(walk, split, at, at)
    return place(insts + split.next, at)


def _spell(walk: pointer[Walk], first: pointer[Inst], at: Py_ssize_t) -> Place:
    """Take a chain of characters."""
    scan = walk.scan
    count = min(first.least, walk.limit - at if first.step > 0 else at)
    i: cython.int = 0
    if scan.kind == 1 and first.step > 0:
        text = cast(cython.p_uchar, scan.data) + at
        while i < count and has_bit(first[i].chars.mask.low, text[i]):
            i += 1
    else:
        while i < count and contains(
            first[i].chars, char_at(scan, at + i if first.step > 0 else at - i - 1)
        ):
            i += 1
    walk.steps += i // 2
    if i < first.least:
        walk.saw_end |= first.step > 0 and at + i == scan.end
        walk.reached = max(walk.reached, at + i * first.step)
        return place(NULL, at)
    return place(walk.insts + first[count - 1].next, at + count * first.step)


def _run(walk: pointer[Walk], run: pointer[Inst], at: Py_ssize_t) -> Place:
    """Take the most that it can, or the least if it is lazy, and leave one frame for the rest."""
    room = walk.limit - at if run.step > 0 else at
    if room < run.least:
        if walk.scan.open_end and run.step > 0:
            walk.saw_end |= _run_end(walk, run, at, walk.limit) == walk.scan.end
        return place(NULL, at)
    fewest = at + run.step * run.least
    furthest = at + run.step * (room if run.most == ENDLESS else min(room, run.most))
    end = _run_end(walk, run, at, fewest if run.arg == LAZY else furthest)
    if end == walk.scan.end and run.step > 0 and run.arg != LAZY:
        walk.saw_end |= run.most == ENDLESS or room < run.most
    if run == walk.leading and at == walk.attempt.start:
        walk.attempt.resume = end + (run.arg != LAZY or end == at)
    if (end - fewest) * run.step < 0:
        walk.reached = max(walk.reached, end)
        return place(NULL, at)
    last = furthest if run.arg == LAZY else fewest
    if run.arg == LAZY and walk.scan.open_end and run.step > 0 and room < run.most:
        last += 1  # so that it comes to ask for a character past the end
    if end != last and run.arg <= GREEDY:
        push(walk, run, end, last)
    return place(walk.insts + run.next, end)


def _run_end(
    walk: pointer[Walk], run: pointer[Inst], at: Py_ssize_t, stop: Py_ssize_t
) -> Py_ssize_t:
    scan, chars = walk.scan, run.chars
    if chars.everything:
        return stop
    while at != stop:
        code = char_at(scan, at - (run.step < 0))
        if not contains(chars, code):
            break
        at += run.step
        if at != stop and (code < 256 or chars.all_wide):
            before = at
            if run.step > 0:
                at = skip(scan, at, stop, chars.mask.low, chars.all_wide, True)
            else:
                at = skip_back(scan, at, stop, chars.mask.low, chars.all_wide, True)
            walk.steps += SCAN_COST + ((at - before) * run.step >> BY_VECTOR)
            if scan.kind == 1:
                break
        else:
            walk.steps += 2
            if at % STRETCH == 0 and tick(scan, 2 * STRETCH):
                break
    return at


def _give_back(walk: pointer[Walk], run: pointer[Inst], frame: pointer[Frame]) -> Py_ssize_t:
    """The next shorter end after which the pattern may go on, or else the shortest."""
    at, following = frame.at - run.step, walk.insts + run.next
    if at == frame.last or run.step < 0 or may_go_on(following, char_at(walk.scan, at)):
        return at
    first = address(following.first)
    at = skip_back(walk.scan, at, frame.last + 1, first.low, first.wide != 0, False) - 1
    walk.steps += SCAN_COST + ((frame.at - at) >> BY_VECTOR)
    return at


def _take_more(walk: pointer[Walk], run: pointer[Inst], frame: pointer[Frame]) -> Py_ssize_t:
    """The next longer end after which the pattern may go on, or else the longest; -1 for none."""
    if not contains(run.chars, char_at(walk.scan, frame.at - (run.step < 0))):
        walk.saw_end |= run.step > 0 and frame.at == walk.scan.end
        return -1
    at, first = frame.at + run.step, address(walk.insts[run.next].first)
    if run.step > 0 and at != frame.last:
        passed = cython.declare(Mask)
        for word in range(4):
            passed.low[word] = run.chars.mask.low[word] & ~first.low[word]
        at = skip(
            walk.scan,
            at,
            min(frame.last, walk.limit),
            passed.low,
            run.chars.all_wide and not first.wide,
            True,
        )
        walk.steps += SCAN_COST + ((at - frame.at) >> BY_VECTOR)
        if run == walk.leading and walk.top == 1:
            walk.attempt.resume = max(walk.attempt.resume, at - run.least)
    return at


def _enter(walk: pointer[Walk], inst: pointer[Inst], at: Py_ssize_t) -> Place:
    """Open a lookaround or an atomic group, or commit to one."""
    if inst.op == COMMIT:
        walk.top, walk.group = walk.group, walk.stack[walk.group].last
        return place(walk.insts + inst.next, at)
    body = walk.insts + (inst.other if inst.op == LOOK else inst.next)
    too_long: cython.bint = inst.op == LOOK and inst.least > (
        walk.scan.end - at if body.step > 0 else at
    )
    if (too_long and not walk.scan.open_end) or not may_go_on(
        body, char_at(walk.scan, at - (body.step < 0))
    ):
        return place(walk.insts + inst.next if inst.op == LOOK and inst.arg else NULL, at)
    push(walk, inst, at, walk.group)
    walk.group = walk.top - 1
    return place(body, at)


def _leave_lookaround(walk: pointer[Walk], accept: pointer[Inst]) -> Place:
    """Its body has matched. Go on from where it began, or nowhere if it is negated."""
    frame = walk.stack + walk.group
    walk.top, walk.group = walk.group, frame.last
    look = walk.insts + frame.inst
    if look.step != accept.step:  # put its saves in the pattern's order, so the rightmost counts
        first, last = frame.logged, walk.logged - 1
        _forget(walk, first)
        walk.logged = last + 1
        while first < last:
            walk.log[first], walk.log[last] = walk.log[last], walk.log[first]
            first, last = first + 1, last - 1
    return place(NULL if look.arg else walk.insts + look.next, frame.at)


def _recall(walk: pointer[Walk], inst: pointer[Inst], at: Py_ssize_t) -> Place:
    """Pass a conditional or a reference, or go nowhere."""
    scan, log, latest = walk.scan, walk.log, walk.scan.slots
    for i in range(walk.indexed, walk.logged):
        log[i].earlier, latest[log[i].slot] = latest[log[i].slot], i + 1
    walk.indexed = walk.logged
    opened, closed = latest[2 * inst.arg], latest[2 * inst.arg + 1]
    length: Py_ssize_t = log[closed - 1].at - log[opened - 1].at if opened and closed else -1
    onward = walk.insts + (inst.other if length < (inst.op == REFERENCE) else inst.next)
    if inst.op == CONDITION:
        return place(onward, at)
    first = at if inst.step > 0 else at - length
    same: Py_ssize_t = 0
    if length > 0 and first >= 0 and first + length <= walk.limit:
        source = log[opened - 1].at
        while same < length:
            one, other = char_at(scan, source + same), char_at(scan, first + same)
            if one != other and _lower(one, inst.least) != _lower(other, inst.least):
                break
            same += 1
    walk.saw_end |= length > 0 and first + length > scan.end
    walk.steps += same // 2
    return place(onward if same == length else NULL, at + inst.step * length)


def _back_up(walk: pointer[Walk]) -> Place:
    """The latest choice that is still open; nowhere if there is none."""
    while walk.top:
        frame = walk.stack + walk.top - 1
        inst = walk.insts + frame.inst
        _forget(walk, frame.logged)
        if inst.op == RUN:
            at = (
                _take_more(walk, inst, frame) if inst.arg == LAZY else _give_back(walk, inst, frame)
            )
            frame.at = at
            walk.top -= at < 0 or at == frame.last
            if at >= 0:
                return place(walk.insts + inst.next, at)
            continue
        walk.top -= 1
        if inst.op == SPLIT:
            return place(walk.insts + inst.other, frame.at)
        walk.group = frame.last
        if inst.op == LOOK and inst.arg:  # its body has failed, as it should
            return place(walk.insts + inst.next, frame.at)
    return place(NULL, 0)


def _forget(walk: pointer[Walk], kept: cython.int) -> cython.void:
    """Cut the log back."""
    walk.logged = kept
    while walk.indexed > kept:
        walk.indexed -= 1
        walk.scan.slots[walk.log[walk.indexed].slot] = walk.log[walk.indexed].earlier


def _report(walk: pointer[Walk], slot_count: cython.int) -> cython.void:
    log, slots = walk.log, walk.scan.slots
    memset(slots, -1, slot_count * sizeof(Py_ssize_t))
    for i in range(walk.logged):
        slots[log[i].slot] = log[i].at
        if log[i].slot & 1:
            slots[slot_count - 1] = log[i].slot >> 1


def _lower(code: cython.int, fold: cython.int) -> cython.int:
    return Py_UNICODE_TOLOWER(code) if fold == _UNICODE or (fold and code < 128) else code
