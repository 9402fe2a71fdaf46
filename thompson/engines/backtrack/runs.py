"""Repeats of one set. Each takes one frame, which holds the end in hand and the last one to try."""

from __future__ import annotations

import cython
from cython import NULL, Py_ssize_t, address, bint, pointer
from cython.cimports.thompson.engines.backtrack.groups import first_after
from cython.cimports.thompson.engines.backtrack.runs import NO_END, WIDE_CHAR_STEPS
from cython.cimports.thompson.engines.backtrack.walk import Frame, Place, Walk, place, push
from cython.cimports.thompson.engines.machinery import (
    ANCHOR,
    CHAR,
    ENDLESS,
    FOUND,
    LAZY,
    LEFTWARD,
    NARROW,
    NOT_BEHIND,
    NOT_FOUND,
    POSSESSIVE,
    RIGHTWARD,
    STOPPED,
    Inst,
    Program,
    Scan,
    as_run,
    chain_of,
    char_at,
    char_facing,
    holds_at,
    note_read,
    short_stretch,
    skip,
    skip_back,
    test_of,
    tick,
)
from cython.cimports.thompson.syntax.charset import (
    LOW_WORDS,
    Mask,
    Members,
    contains,
    fill_all,
    may_have,
    restrict,
)


def find_single_run(program: Program, scan: pointer[Scan]) -> cython.int:
    """Search for a `single_run` by scans alone. STOPPED if its first stretch is no match."""
    run = address(program.single_run)
    members = address(run.chars.mask)
    start = short_stretch(scan, members.low, address(scan.match_end))
    end: Py_ssize_t = min(scan.match_end, start + run.most)
    if start < 0:
        start = skip(scan, scan.start, scan.end, members.low, members.wide != 0, False)
        stop = scan.end if run.most == ENDLESS else min(scan.end, start + run.most)
        end = stretch_end(scan, run.chars, RIGHTWARD, start, stop)
    note_read(scan, end)
    scan.match_start, scan.match_end = start, end
    may_change: bint = scan.open_end and end >= scan.end - 1
    if (
        end - start >= run.least
        and not may_change
        and (not run.anchor_before or holds_at(run.anchor_before, scan, start))
        and (not run.anchor_after or holds_at(run.anchor_after, scan, end))
    ):
        return FOUND
    scan.resume = start
    return STOPPED if start < scan.end else NOT_FOUND


def take_run(walk: pointer[Walk], run: pointer[Inst], at: Py_ssize_t) -> Place:
    """Take the most that it can, or the least if it is lazy, and leave one frame for the rest."""
    scan = walk.scan
    counts = as_run(run)
    direction: cython.int = run.direction
    lazy: bint = counts.manner == LAZY
    room = walk.limit - at if direction == RIGHTWARD else at
    if room < counts.least:
        if scan.open_end and direction == RIGHTWARD:
            walk.saw_end |= stretch_end(scan, run.chars, direction, at, walk.limit) == scan.end
        return place(NULL, at)
    has_room_for_most: bint = counts.most != ENDLESS and room >= counts.most
    nearest = at + direction * counts.least
    furthest = at + direction * (counts.most if has_room_for_most else room)
    end = stretch_end(scan, run.chars, direction, at, nearest if lazy else furthest)
    if end == scan.end and direction == RIGHTWARD and not lazy:
        walk.saw_end |= not has_room_for_most
    if run == walk.leading_run and at == walk.attempt.start:
        walk.attempt.resume = end + (not lazy or end == at)
    if (end - nearest) * direction < 0:
        walk.reached = max(walk.reached, end)
        return place(NULL, at)
    last_end = furthest if lazy else nearest
    if lazy and scan.open_end and direction == RIGHTWARD and not has_room_for_most:
        last_end += 1  # so that it comes to ask for a character past the end
    if end != last_end and counts.manner != POSSESSIVE:
        push(walk, run, end).detail.last_end = last_end
    return place(walk.insts + run.next, end)


def retry_run(walk: pointer[Walk], run: pointer[Inst], frame: pointer[Frame]) -> Place:
    """Go on from the run's next end, if it has one. Its frame is dropped with its last end."""
    lazy: bint = as_run(run).manner == LAZY
    frame.at = _take_more(walk, run, frame) if lazy else _give_back(walk, run, frame)
    if frame.at == NO_END or frame.at == frame.detail.last_end:
        walk.top -= 1
    return place(NULL if frame.at == NO_END else walk.insts + run.next, frame.at)


def stretch_end(
    scan: pointer[Scan],
    chars: pointer[Members],
    direction: cython.int,
    at: Py_ssize_t,
    stop: Py_ssize_t,
) -> Py_ssize_t:
    """Where the members of a set end, on the way from `at` to `stop`."""
    if chars.everything:
        return stop
    while at != stop:
        code = char_at(scan, at - (direction == LEFTWARD))
        if not contains(chars, code):
            break
        at += direction
        if at != stop and (code < NARROW or chars.all_wide):
            if direction == RIGHTWARD:
                at = skip(scan, at, stop, chars.mask.low, chars.all_wide, True)
            else:
                at = skip_back(scan, at, stop, chars.mask.low, chars.all_wide, True)
            if scan.kind == 1 or scan.interrupted:
                break
        elif tick(scan, WIDE_CHAR_STEPS):
            break
    return at


def _give_back(walk: pointer[Walk], run: pointer[Inst], frame: pointer[Frame]) -> Py_ssize_t:
    """The next shorter end after which the pattern may go on, or else the shortest."""
    at = frame.at - run.direction
    shortest = frame.detail.last_end
    if at == shortest or run.direction == LEFTWARD:
        return at
    room = cython.declare(Mask)
    first = first_after(walk, run, address(room))
    if may_have(first, char_at(walk.scan, at)):
        return at
    return skip_back(walk.scan, at, shortest + 1, first.low, first.wide != 0, False) - 1


def _take_more(walk: pointer[Walk], run: pointer[Inst], frame: pointer[Frame]) -> Py_ssize_t:
    """The next longer end after which the pattern may go on, or else the longest, or NO_END."""
    scan = walk.scan
    if not contains(run.chars, char_facing(run, scan, frame.at)):
        walk.saw_end |= run.direction == RIGHTWARD and frame.at == scan.end
        return NO_END
    at = frame.at + run.direction
    if run.direction == LEFTWARD or at == frame.detail.last_end:
        return at
    at = _next_lazy_end(walk, run, at, min(frame.detail.last_end, walk.limit))
    if run == walk.leading_run and walk.top == 1:
        walk.attempt.resume = max(walk.attempt.resume, at - as_run(run).least)
    return at


def _next_lazy_end(
    walk: pointer[Walk], run: pointer[Inst], at: Py_ssize_t, stop: Py_ssize_t
) -> Py_ssize_t:
    """It looks for whichever character should be rarest: before the end, at it, or after it."""
    scan = walk.scan
    following = walk.insts + run.next
    room = cython.declare(Mask)
    if at >= stop:
        return at
    looks_behind: bint = following.op == ANCHOR and test_of(following) == NOT_BEHIND
    if looks_behind and following.chars.negated:  # as in `(?m).*?^`
        fill_all(address(room))
        restrict(address(room), following.chars, False)
        past = lazy_end(scan, run, address(room), at - 1, stop - 1)
        return past + contains(run.chars, char_at(scan, past))
    starts_widely: bint = following.op == CHAR and following.chars.negated  # as in `.*?[^\\]"`
    if starts_widely and chain_of(following) > 1 and contains(run.chars, char_at(scan, at)):
        return lazy_end(scan, run, address(following[1].chars.mask), at + 1, stop) - 1
    return lazy_end(scan, run, first_after(walk, run, address(room)), at, stop)


def lazy_end(
    scan: pointer[Scan], run: pointer[Inst], first: pointer[Mask], at: Py_ssize_t, stop: Py_ssize_t
) -> Py_ssize_t:
    """Go past the run's members at which what follows, which has `first`, cannot start."""
    passed = cython.declare(Mask)
    for word in range(LOW_WORDS):
        passed.low[word] = run.chars.mask.low[word] & ~first.low[word]
    return skip(scan, at, stop, passed.low, run.chars.all_wide and not first.wide, True)
