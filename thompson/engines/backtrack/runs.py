"""Repeats of one set. Each takes one frame, which holds the end in hand and the last one to try."""

from __future__ import annotations

import cython
from cython import NULL, Py_ssize_t, address, bint, cfunc, pointer
from cython.cimports.thompson.engines.backtrack.groups import first_after
from cython.cimports.thompson.engines.backtrack.runs import NO_END, WIDE_CHAR_STEPS
from cython.cimports.thompson.engines.backtrack.walk import (
    INST_STEPS,
    Frame,
    Point,
    Walk,
    point,
    push,
)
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
    Answer,
    Engine,
    Input,
    Inst,
    Meter,
    Program,
    Sieve,
    SingleRun,
    Starts,
    as_run,
    chain_of,
    char_at,
    char_facing,
    holds_at,
    note_read,
    short_stretch,
    sift,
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


class RunSearch(Engine):
    """For a program that has a `single_run`, and an input with many starts."""

    has_sieve: bool
    sieve: Sieve

    def __init__(self, program: Program) -> None:
        self.counter = b"single_run_steps"
        self.program = program

    def __str__(self) -> str:
        return "vector scans for one run of characters"

    def search(
        self, input: pointer[Input], meter: pointer[Meter], starts: Starts, answer: pointer[Answer]
    ) -> cython.int:
        """STOPPED if a stretch of its characters is long enough, and yet no match."""
        run: pointer[SingleRun] = address(self.program.single_run)
        at = starts.first
        meter.steps += 1
        while True:
            _next_stretch(self, input, meter, at, answer)
            start = answer.resume = answer.start
            end = answer.end
            note_read(meter, end)
            if input.open_end and end >= input.end - 1:
                answer.resume = at if self.has_sieve else start
                return STOPPED
            if end - start >= run.least:
                break
            if end >= input.end:
                return NOT_FOUND
            if not self.has_sieve or tick(meter, INST_STEPS):
                return STOPPED
            at = end + 1
        if run.edges_hold and not self.has_sieve and at < start and end - start < run.most:
            return FOUND
        if run.anchor_before and not holds_at(run.anchor_before, input, start):
            return STOPPED
        return FOUND if not run.anchor_after or holds_at(run.anchor_after, input, end) else STOPPED


@cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _next_stretch(
    search: RunSearch,
    input: pointer[Input],
    meter: pointer[Meter],
    at: Py_ssize_t,
    answer: pointer[Answer],
) -> cython.void:
    """Of the run's characters, up to its greatest count. It may be empty."""
    run: pointer[SingleRun] = address(search.program.single_run)
    members: pointer[Mask] = address(run.chars.mask)
    start = at
    if search.has_sieve:
        stop = input.end - search.sieve.width + 1
        start = sift(input, meter, at, stop, address(search.sieve)) if at < stop else stop
        start = start if start < stop else input.end
    elif run.most > 1 or not may_have(members, char_at(input, at)):
        if input.kind == 1 or char_at(input, at - 1) < NARROW:  # else the next is likely wide too
            answer.start = short_stretch(input, meter, at, members, address(answer.end))
            if answer.start >= 0:
                answer.end = min(answer.end, answer.start + run.most)
                return
        start = skip(input, meter, at, input.end, members.low, members.wide != 0, False)
    stop = input.end if run.most == ENDLESS else min(input.end, start + run.most)
    answer.start = start
    answer.end = stretch_end(input, meter, run.chars, RIGHTWARD, start, stop)


def take_run(walk: pointer[Walk], run: pointer[Inst], at: Py_ssize_t) -> Point:
    """Take the most that it can, or the least if it is lazy, and leave one frame for the rest."""
    input = walk.input
    meter = walk.meter
    counts = as_run(run)
    direction: cython.int = run.direction
    lazy: bint = counts.manner == LAZY
    room = walk.limit - at if direction == RIGHTWARD else at
    if room < counts.least:
        if input.open_end and direction == RIGHTWARD:
            walk.saw_end |= (
                stretch_end(input, meter, run.chars, direction, at, walk.limit) == input.end
            )
        return point(NULL, at)
    has_room_for_most: bint = counts.most != ENDLESS and room >= counts.most
    nearest = at + direction * counts.least
    furthest = at + direction * (counts.most if has_room_for_most else room)
    end = stretch_end(input, meter, run.chars, direction, at, nearest if lazy else furthest)
    if end == input.end and direction == RIGHTWARD and not lazy:
        walk.saw_end |= not has_room_for_most
    if run == walk.leading_run and at == walk.start:
        walk.resume = end + (not lazy or end == at)
    if (end - nearest) * direction < 0:
        walk.reached = max(walk.reached, end)
        return point(NULL, at)
    last_end = furthest if lazy else nearest
    if lazy and input.open_end and direction == RIGHTWARD and not has_room_for_most:
        last_end += 1  # so that it comes to ask for a character past the end
    if end != last_end and counts.manner != POSSESSIVE:
        push(walk, run, end).detail.last_end = last_end
    return point(walk.insts + run.next, end)


def retry_run(walk: pointer[Walk], run: pointer[Inst], frame: pointer[Frame]) -> Point:
    """Go on from the run's next end, if it has one. Its frame is dropped with its last end."""
    lazy: bint = as_run(run).manner == LAZY
    frame.at = _take_more(walk, run, frame) if lazy else _give_back(walk, run, frame)
    if frame.at == NO_END or frame.at == frame.detail.last_end:
        walk.top -= 1
    return point(NULL if frame.at == NO_END else walk.insts + run.next, frame.at)


def stretch_end(
    input: pointer[Input],
    meter: pointer[Meter],
    chars: pointer[Members],
    direction: cython.int,
    at: Py_ssize_t,
    stop: Py_ssize_t,
) -> Py_ssize_t:
    """Where the members of a set end, on the way from `at` to `stop`."""
    if chars.everything:
        return stop
    while at != stop:
        code = char_at(input, at - (direction == LEFTWARD))
        if not contains(chars, code):
            break
        at += direction
        if at != stop and (code < NARROW or chars.all_wide):
            if direction == RIGHTWARD:
                at = skip(input, meter, at, stop, chars.mask.low, chars.all_wide, True)
            else:
                at = skip_back(input, meter, at, stop, chars.mask.low, chars.all_wide, True)
            if input.kind == 1 or meter.interrupted:
                break
        elif tick(meter, WIDE_CHAR_STEPS):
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
    if may_have(first, char_at(walk.input, at)):
        return at
    return (
        skip_back(walk.input, walk.meter, at, shortest + 1, first.low, first.wide != 0, False) - 1
    )


def _take_more(walk: pointer[Walk], run: pointer[Inst], frame: pointer[Frame]) -> Py_ssize_t:
    """The next longer end after which the pattern may go on, or else the longest, or NO_END."""
    input = walk.input
    if not contains(run.chars, char_facing(run, input, frame.at)):
        walk.saw_end |= run.direction == RIGHTWARD and frame.at == input.end
        return NO_END
    at = frame.at + run.direction
    if run.direction == LEFTWARD or at == frame.detail.last_end:
        return at
    at = _next_lazy_end(walk, run, at, min(frame.detail.last_end, walk.limit))
    if run == walk.leading_run and walk.top == 1:
        walk.resume = max(walk.resume, at - as_run(run).least)
    return at


def _next_lazy_end(
    walk: pointer[Walk], run: pointer[Inst], at: Py_ssize_t, stop: Py_ssize_t
) -> Py_ssize_t:
    """It looks for whichever character should be rarest: before the end, at it, or after it."""
    input = walk.input
    meter = walk.meter
    following = walk.insts + run.next
    room = cython.declare(Mask)
    if at >= stop:
        return at
    looks_behind: bint = following.op == ANCHOR and test_of(following) == NOT_BEHIND
    if looks_behind and following.chars.negated:  # as in `(?m).*?^`
        fill_all(address(room))
        restrict(address(room), following.chars, False)
        past = lazy_end(input, meter, run, address(room), at - 1, stop - 1)
        return past + contains(run.chars, char_at(input, past))
    starts_widely: bint = following.op == CHAR and following.chars.negated  # as in `.*?[^\\]"`
    if starts_widely and chain_of(following) > 1 and contains(run.chars, char_at(input, at)):
        return lazy_end(input, meter, run, address(following[1].chars.mask), at + 1, stop) - 1
    return lazy_end(input, meter, run, first_after(walk, run, address(room)), at, stop)


def lazy_end(
    input: pointer[Input],
    meter: pointer[Meter],
    run: pointer[Inst],
    first: pointer[Mask],
    at: Py_ssize_t,
    stop: Py_ssize_t,
) -> Py_ssize_t:
    """Go past the run's members at which what follows, which has `first`, cannot start."""
    passed = cython.declare(Mask)
    for word in range(LOW_WORDS):
        passed.low[word] = run.chars.mask.low[word] & ~first.low[word]
    return skip(input, meter, at, stop, passed.low, run.chars.all_wide and not first.wide, True)
