"""Groups. A path appends its saves to a log, and going back cuts the log short.

References and conditionals need a group's latest span. For them alone the log is indexed by slot.
"""

from __future__ import annotations

import cython
from cython import NULL, Py_ssize_t, address, bint, cast, pointer, sizeof
from cython.cimports.libc.string import memcmp, memset
from cython.cimports.thompson.engines.backtrack.groups import COMPARED_BYTES, Span
from cython.cimports.thompson.engines.backtrack.walk import (
    CHARS_PER_COMPARE_STEP,
    Point,
    Walk,
    point,
)
from cython.cimports.thompson.engines.machinery import (
    NARROW,
    REFERENCE,
    RIGHTWARD,
    SAVE,
    STRETCH,
    History,
    Input,
    Inst,
    Meter,
    as_recall,
    char_at,
    closes_group,
    group_of,
    slot_count,
    slot_of,
    tick,
)
from cython.cimports.thompson.syntax.charset import (
    Mask,
    Py_UNICODE_TOLOWER,
    Word,
    add_bit,
    are_case_pair,
    fill_none,
)

from thompson.syntax.casefold import BY_TABLE
from thompson.syntax.flags import UNICODE

_UNICODE = cython.declare(cython.int, UNICODE)
_BY_TABLE = cython.declare(cython.int, BY_TABLE)
_LAST_ASCII = cython.declare(cython.int, 0x7F)
_CASE_BIT = cython.declare(cython.int, 0x20)


def cut_log(walk: pointer[Walk], kept: cython.int) -> cython.void:
    walk.logged = kept
    while walk.indexed > kept:
        walk.indexed -= 1
        walk.latest[walk.log[walk.indexed].slot] = walk.log[walk.indexed].earlier


def reverse_log(walk: pointer[Walk], first: cython.int) -> cython.void:
    """Turn round the entries from `first` on."""
    count = walk.logged
    cut_log(walk, first)  # which takes them out of the index
    walk.logged = count
    last = count - 1
    while first < last:
        walk.log[first], walk.log[last] = walk.log[last], walk.log[first]
        first += 1
        last -= 1


def report_groups(walk: pointer[Walk], groups: cython.int) -> cython.void:
    """Play the log into the answer's slots."""
    log = walk.log
    slots = walk.answer.slots
    lastindex = slot_count(groups) - 1
    memset(slots, -1, slot_count(groups) * sizeof(Py_ssize_t))
    for i in range(walk.logged):
        slots[log[i].slot] = log[i].value
        if closes_group(log[i].slot):
            slots[lastindex] = group_of(log[i].slot)


def report_history(walk: pointer[Walk]) -> bint:
    """False if there is no memory."""
    history = walk.answer.history
    cast(History, history).count = 0
    for i in range(walk.logged):
        if not cast(History, history).add(walk.log[i].slot, walk.log[i].value):
            return False
    return True


def follow_condition(walk: pointer[Walk], inst: pointer[Inst], at: Py_ssize_t) -> Point:
    has_matched: bint = _span_of(walk, as_recall(inst).group).length >= 0
    return point(walk.insts + (inst.next if has_matched else inst.other), at)


def follow_reference(walk: pointer[Walk], inst: pointer[Inst], at: Py_ssize_t) -> Point:
    span = _span_of(walk, as_recall(inst).group)
    if span.length <= 0:
        return point(walk.insts + inst.other if span.length == 0 else NULL, at)
    first = at if inst.direction == RIGHTWARD else at - span.length
    walk.saw_end |= first + span.length > walk.input.end
    if first < 0 or first + span.length > walk.limit:
        return point(NULL, at)
    fold = as_recall(inst).fold
    if not fold and char_at(walk.input, span.start) != char_at(walk.input, first):
        return point(NULL, at)
    if not _same_text(walk.input, walk.meter, span.start, first, span.length, fold):
        return point(NULL, at)
    return point(walk.insts + inst.next, at + inst.direction * span.length)


def first_after(walk: pointer[Walk], run: pointer[Inst], room: pointer[Mask]) -> pointer[Mask]:
    """The characters with which the pattern can go on after a run that has taken some.

    Before a reference that is just its group's first character, which is written into `room`.
    """
    following = walk.insts + run.next
    if not walk.recalls:
        return address(following.first)
    reference = walk.insts + following.next if following.op == SAVE else following
    if reference.op != REFERENCE:
        return address(following.first)
    recall = as_recall(reference)
    span = _span_of(walk, recall.group)
    is_closing: bint = following != reference and slot_of(following) == 2 * recall.group + 1
    if not is_closing and span.length <= 0:
        return address(following.first)
    code = char_at(walk.input, span.start)
    if code < 0 or (recall.fold and code > _LAST_ASCII):
        return address(following.first)
    fill_none(room)
    room.wide = ~cast(Word, 0) if recall.fold or code >= NARROW else 0
    if code < NARROW:
        add_bit(room.low, code)
    if recall.fold:
        add_bit(room.low, code ^ _CASE_BIT)
    return room


def index_log(walk: pointer[Walk]) -> cython.void:
    log = walk.log
    latest = walk.latest
    for i in range(walk.indexed, walk.logged):
        log[i].earlier = latest[log[i].slot]
        latest[log[i].slot] = i + 1
    walk.indexed = walk.logged


def latest_save(walk: pointer[Walk], slot: cython.int) -> Py_ssize_t:
    """A slot's value, or -1, once the log is indexed."""
    return walk.log[walk.latest[slot] - 1].value if walk.latest[slot] else -1


def _span_of(walk: pointer[Walk], group: cython.int) -> Span:
    index_log(walk)
    span = cython.declare(Span)
    span.start = latest_save(walk, 2 * group)
    span.length = latest_save(walk, 2 * group + 1) - span.start if span.start >= 0 else -1
    return span


def _same_text(
    input: pointer[Input],
    meter: pointer[Meter],
    one: Py_ssize_t,
    other: Py_ssize_t,
    length: Py_ssize_t,
    fold: cython.int,
) -> bint:
    text = cast(cython.p_char, input.data)
    block: Py_ssize_t = COMPARED_BYTES >> input.kind // 2  # characters
    same: Py_ssize_t = 0
    while True:
        counted = same
        stop = min(length, same + STRETCH)
        while same + block <= stop and not memcmp(
            text + (one + same) * input.kind, text + (other + same) * input.kind, COMPARED_BYTES
        ):
            same += block
        meter.steps += (same - counted) // block
        counted = same
        while same < stop:
            left, right = char_at(input, one + same), char_at(input, other + same)
            if left != right and not _differ_only_in_case(left, right, fold):
                break
            same += 1
        meter.steps += (same - counted) // CHARS_PER_COMPARE_STEP
        if same < stop or same == length or tick(meter, 0):
            return same == length


def _differ_only_in_case(one: cython.int, other: cython.int, fold: cython.int) -> bint:
    if fold == _BY_TABLE:
        return are_case_pair(one, other)
    return _folded(one, fold) == _folded(other, fold)


def _folded(code: cython.int, fold: cython.int) -> cython.int:
    if code > _LAST_ASCII:
        return Py_UNICODE_TOLOWER(code) if fold == _UNICODE else code
    return code | _CASE_BIT if fold and ord("A") <= code <= ord("Z") else code
