"""`Match`. Where the groups lie is worked out when one is first asked for."""

from __future__ import annotations

import re
from types import GenericAlias
from typing import TYPE_CHECKING, Any

import cython
from cython import Py_ssize_t, address, cast, cfunc, p_Py_ssize_t, pointer, sizeof
from cython.cimports.cpython.bytes import PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cython.cimports.cpython.number import PyIndex_Check
from cython.cimports.cpython.object import PyTypeObject
from cython.cimports.cpython.ref import Py_INCREF
from cython.cimports.cpython.tuple import PyTuple_New, PyTuple_SET_ITEM
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.thompson.api.match import PyNumber_AsSsize_t
from cython.cimports.thompson.api.output import Output, template_parts
from cython.cimports.thompson.api.sre import new_sre_match
from cython.cimports.thompson.engines.machinery import (
    Answer,
    Input,
    open_input,
    piece,
    publish,
    slot_count,
)
from cython.cimports.thompson.engines.strategy import (
    FEW_SLOTS,
    Scan,
    Strategy,
    close_scan,
    open_scan,
)

_pattern_of_re = cython.declare(object, re.Pattern)
_match_of_re = cython.declare(type, re.Match)
_ZERO = cython.declare(object, 0)
_UNSET = cython.declare(object, (-1, -1))


@cython.no_gc_clear
@cython.freelist(64)
@cython.cclass
class Match:
    r"""The result of a successful search, like `re.Match`.

    A `group` is given by its number or its name, and group 0 is the whole match. One that the
    pattern lacks raises `IndexError`. `match[1]` is short for `match.group(1)`.

    Attributes:
        string: The text that was searched.
        pos: The index at which the search started.
        endpos: The index at which it had to stop.
        partial: True if the text ended before the match was complete.

    Example:
        >>> found = search(r"(?P<year>\d{4})-(\d\d)", "due 2031-04")
        >>> found["year"], found.span(2), found.expand(r"\2/\1")
        ('2031', (9, 11), '04/2031')
    """

    if TYPE_CHECKING:  # the compiler has them from the .pxd
        pattern: Any
        string: Any
        pos: int
        endpos: int
        partial: bool
        offset: int
        strategy: Strategy
        slots: p_Py_ssize_t
        more_slots: bytes
        few_slots: p_Py_ssize_t  # the first two always hold the match's own span

    def __init__(self, *arguments: object) -> None:
        raise TypeError("cannot create 'thompson.Match' instances")

    @classmethod
    def __class_getitem__(cls, item: Any) -> Any:
        return GenericAlias(cls, item)

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        """So that `isinstance(match, re.Match)` holds."""
        return _match_of_re

    def group(self, group: object = 0, /, *more: object) -> Any:
        """The text of a group, or None if it took no part. With `more` groups, a tuple of texts."""
        if not more:
            return self.text_of(self.number_of(group), None)
        return tuple([self.text_of(self.number_of(each), None) for each in (group, *more)])

    def __getitem__(self, group: object) -> Any:
        return self.text_of(self.number_of(group), None)

    def groups(self, default: object = None) -> Any:
        """A tuple of the text of every group, with `default` for one that took no part."""
        count = self.strategy.groups
        return group_texts(self.string, self.span_of(1), count, default) if count else ()

    def groupdict(self, default: object = None) -> Any:
        """The text of every named group by its name, with `default` for one that took no part."""
        return {name: self.text_of(i, default) for name, i in self.strategy.tree.names.items()}

    def start(self, group: object = 0, /) -> Any:
        """The index at which a group starts, or -1 if it took no part."""
        return self.in_stream(self.span_of(self.number_of(group))[0])

    def end(self, group: object = 0, /) -> Any:
        """The index just after a group, or -1 if it took no part."""
        return self.in_stream(self.span_of(self.number_of(group))[1])

    def span(self, group: object = 0, /) -> Any:
        """Where a group starts and ends."""
        span = self.span_of(self.number_of(group))
        return self.in_stream(span[0]), self.in_stream(span[1])

    def expand(self, template: object) -> Any:
        """Fill the groups into a `template`, as `sub` does."""
        output = Output(self.strategy.is_text)
        for part in template_parts(template, self.strategy.tree):
            output.add(self.text_of(part, self.re.pattern[:0]) if type(part) is int else part)
        return output.result()

    @property
    def re(self) -> Any:
        """The pattern that matched."""
        return self.strategy.pattern if self.pattern is None else self.pattern

    @property
    def regs(self) -> Any:
        """The span of the match, and then of each group."""
        spans = PyTuple_New(self.strategy.groups + 1)
        for i in range(self.strategy.groups + 1):
            span = self.span_of(i)
            pair: object = _UNSET if span[0] < 0 else (span[0] + self.offset, span[1] + self.offset)
            Py_INCREF(pair)
            PyTuple_SET_ITEM(spans, i, pair)
        return spans

    @property
    def lastindex(self) -> Any:
        """The number of the group that closed last, or None."""
        if not self.strategy.groups:
            return None
        self.span_of(1)
        last = self.slots[slot_count(self.strategy.groups) - 1]
        return last if last > 0 else None

    @property
    def lastgroup(self) -> Any:
        """The name of the group that closed last, or None."""
        last = self.lastindex
        for name, number in self.strategy.tree.names.items():
            if number == last:
                return name
        return None

    def __repr__(self) -> str:
        partial = ", partial=True" if self.partial else ""
        return f"<thompson.Match object; span={self.span()}, match={repr(self[0])[:50]}{partial}>"

    def __copy__(self) -> Match:
        return self

    def __deepcopy__(self, memo: object) -> Match:
        return self

    def __reduce_ex__(self, protocol: object) -> Any:
        raise TypeError("cannot pickle 'thompson.Match' object")

    def take_spans(self, input: pointer[Input], scan: pointer[Scan]) -> cython.int:
        self.pos, self.endpos = input.pos, input.end
        self.few_slots[0], self.few_slots[1] = scan.answer.start, scan.answer.end
        self.slots = cython.NULL
        if not self.strategy.groups:
            return 0
        if not scan.answer.has_groups:
            # A buffer may change later, so its groups cannot wait. Nor can they outlast a timeout.
            if not scan.meter.deadline and isinstance(self.string, (str, bytes)):
                return 0
            self.strategy.resolve(input, scan)
        return self.keep_groups(address(scan.answer))

    def number_of(self, group: Any) -> Py_ssize_t:
        if group is _ZERO:
            return 0
        number: Py_ssize_t
        if type(group) is int or PyIndex_Check(group):
            number = PyNumber_AsSsize_t(group, cython.NULL)
        else:
            number = self.strategy.tree.names.get(group, -1) if self.strategy.tree.names else -1
        if not 0 <= number <= self.strategy.groups:
            raise IndexError("no such group")
        return number

    def span_of(self, number: Py_ssize_t) -> p_Py_ssize_t:
        if number == 0:
            return self.few_slots
        if not self.slots:
            self.resolve()
        return self.slots + 2 * number

    def text_of(self, number: Py_ssize_t, default: object) -> object:
        span = self.span_of(number)
        return default if span[0] < 0 else piece(self.string, span[0], span[1])

    def in_stream(self, position: Py_ssize_t) -> object:
        return position + self.offset if position >= 0 else position

    def resolve(self) -> cython.int:
        input = cython.declare(Input)
        scan = cython.declare(Scan)
        open_input(address(input), self.string, self.strategy.is_text, self.pos, self.endpos)
        open_scan(address(scan), address(input), 0)
        scan.answer.start, scan.answer.end = self.few_slots[0], self.few_slots[1]
        try:
            self.strategy.resolve(address(input), address(scan))
            with cython.critical_section(self):
                if not self.slots:  # another thread may have been quicker
                    self.keep_groups(address(scan.answer))
        finally:
            close_scan(address(scan))
        return 0

    def keep_groups(self, answer: pointer[Answer]) -> cython.int:
        """Copy every slot but the match's own two."""
        slots = self.room_for_slots()
        size = (slot_count(self.strategy.groups) - 2) * sizeof(Py_ssize_t)
        memcpy(slots + 2, answer.slots + 2, size)
        publish(address(self.slots), slots)
        return 0

    def room_for_slots(self) -> p_Py_ssize_t:
        count = slot_count(self.strategy.groups)
        if count <= FEW_SLOTS:
            return self.few_slots
        if self.more_slots is None:
            self.more_slots = PyBytes_FromStringAndSize(cython.NULL, count * sizeof(Py_ssize_t))
        return cast(p_Py_ssize_t, PyBytes_AS_STRING(self.more_slots))


cast(pointer[PyTypeObject], cast(cython.p_void, Match)).tp_name = b"thompson.Match"


def new_match(
    pattern: object, strategy: Strategy, string: object, input: pointer[Input], scan: pointer[Scan]
) -> Match:
    match: Match = Match.__new__(Match)
    match.pattern = pattern
    match.strategy = strategy
    match.string = string
    match.take_spans(input, scan)
    return match


def match_for(
    pattern: object, strategy: Strategy, string: object, input: pointer[Input], scan: pointer[Scan]
) -> object:
    """A match of the pattern's own kind, which under `install` is `re`'s."""
    if type(pattern) is not _pattern_of_re:
        return new_match(pattern, strategy, string, input, scan)
    if strategy.groups and not scan.answer.has_groups:
        strategy.resolve(input, scan)
    return new_sre_match(
        _match_of_re, pattern, strategy.groups, string, input, address(scan.answer)
    )


def which_member(found: Match) -> Any:
    """The number of the pattern that has matched in a union."""
    return found.span_of(found.strategy.groups)[0]


def member_match(found: Match, pattern: object, strategy: Strategy) -> Any:
    """A union's match as that pattern's own, after `which_member`."""
    own = _blank_match(pattern, strategy, found.string, found.few_slots[0], found.few_slots[1])
    own.pos, own.endpos = found.pos, found.endpos
    own.offset = found.offset
    memcpy(own.slots + 2, found.slots + 2, 2 * strategy.groups * sizeof(Py_ssize_t))
    own.slots[slot_count(strategy.groups) - 1] = found.slots[slot_count(found.strategy.groups) - 1]
    return own


def partial_match(
    pattern: object, strategy: Strategy, string: object, input: pointer[Input], start: Py_ssize_t
) -> Match:
    match = _blank_match(pattern, strategy, string, start, input.end)
    match.pos, match.endpos = input.pos, input.end
    match.partial = True
    return match


@cfunc
def _blank_match(
    pattern: object, strategy: Strategy, string: object, start: Py_ssize_t, end: Py_ssize_t
) -> Match:
    """A match in which no group took part."""
    match: Match = Match.__new__(Match)
    match.pattern = pattern
    match.strategy = strategy
    match.string = string
    match.slots = match.room_for_slots()
    memset(match.slots, -1, slot_count(strategy.groups) * sizeof(Py_ssize_t))
    match.few_slots[0], match.few_slots[1] = start, end
    return match


def group_texts(string: object, spans: p_Py_ssize_t, count: cython.int, default: object) -> object:
    texts = PyTuple_New(count)
    for i in range(count):
        if spans[2 * i] < 0:
            Py_INCREF(default)
            PyTuple_SET_ITEM(texts, i, default)
        else:
            text = piece(string, spans[2 * i], spans[2 * i + 1])
            Py_INCREF(text)
            PyTuple_SET_ITEM(texts, i, text)
    return texts
